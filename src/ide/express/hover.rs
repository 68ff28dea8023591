//! Hover: a declaration as code, an entity with its inherited attributes, and the tagged remarks.

use super::navigation::meanings;
use super::{Context, one_line, remarks};
use crate::express::builtins::{self, Builtin};
use crate::express::model::{DeclaredAttribute, Reader};
use crate::express::syntax::{Field, Kind, Node, TokenKind, code_tokens};
use crate::express::{Definition, DefinitionKind, ItemId, Key, World};
use crate::ide::{Hover, cards};
use crate::text::markdown::{code_block, escape};

/// How many of a name's possible meanings are shown.
const MEANINGS: usize = 3;
/// The most bytes of a declaration on one line.
const LENGTH: usize = 600;

pub(crate) fn hover(context: Context<'_>, offset: usize) -> Option<Hover> {
    let world = context.world;
    let (unit, inside) = context.unit_at(offset);
    if let Some(span) = super::renameable(context, offset) {
        let cards: Vec<_> =
            meanings(context, offset).into_iter().take(MEANINGS).map(|found| card(world, found)).collect();
        return Some(Hover { span, markdown: cards.join("\n\n---\n\n") });
    }
    let word = code_tokens(&world.unit(unit).text)
        .find(|token| token.kind == TokenKind::Word && token.span().touches(inside))?;
    let builtin = builtins::find(Key::of(word.text))?;
    let markdown = format!("{}\n\n{}", code_block("express", &builtin_head(builtin)), escape(builtin.summary));
    Some(Hover { span: world.placed(unit, word.span()), markdown })
}

pub(super) fn builtin_head(builtin: &Builtin) -> String {
    let parameters =
        if builtin.parameters.is_empty() { String::new() } else { format!("({})", builtin.parameters.join("; ")) };
    format!("{}{parameters}{}", builtin.name, builtin.result.map(|result| format!(" : {result}")).unwrap_or_default())
}

fn card(world: &World, definition: Definition) -> String {
    let item = world.item_defined(definition);
    let entity = item.filter(|_| definition.kind == DefinitionKind::Entity);
    let code = entity.map_or_else(|| summary(world, definition), |entity| entity_code(world, entity));
    let subtypes = entity
        .and_then(|id| cards::listed("Subtypes", Reader::new(world).derived(id).iter().map(|&one| world.name(one))));
    let paragraphs = remarks::documentation(world, definition).into_iter().flat_map(|text| {
        let text = text.replace("\r\n", "\n");
        text.split("\n\n").map(|paragraph| Some(escape(paragraph.trim()))).collect::<Vec<_>>()
    });
    cards::joined(
        [Some(code_block("express", &code)), Some(origin(world, definition)), subtypes].into_iter().chain(paragraphs),
    )
}

/// "Attribute of part", "Entity of shop".
fn origin(world: &World, definition: Definition) -> String {
    let holds = |&id: &ItemId| {
        world.definition(id) != definition && world.node(id).is_some_and(|node| node.span().contains(definition.span))
    };
    let outer = world.items_of(definition.unit).filter(holds).last().map(|id| world.definition(id));
    let schema = world.schema_definition(world.schema_of(definition.unit)).filter(|&schema| schema != definition);
    let owner = outer.or(schema).map(|owner| format!(" of {}", escape(world.spelling(owner)))).unwrap_or_default();
    let (first, rest) = definition.kind.noun().split_at(1);
    format!("{}{rest}{owner}", first.to_uppercase())
}

/// The node that declares a name.
pub(super) fn declaring_node(world: &World, definition: Definition) -> Option<Node<'_>> {
    let is_around = |node: &Node<'_>| node.span().contains(definition.span) && node.span() != definition.span;
    let mut around = world.unit(definition.unit).node(0)?.descendants().filter(is_around);
    around.rfind(|node| !matches!(node.kind(), Kind::Redeclaration | Kind::InheritedAttribute | Kind::Members))
}

/// A declaration on one line: its head, where it has a body.
pub(super) fn summary(world: &World, definition: Definition) -> String {
    let unit = world.unit(definition.unit);
    let Some(node) = declaring_node(world, definition).filter(|_| definition.kind != DefinitionKind::EnumerationItem)
    else {
        let keyword = if definition.kind == DefinitionKind::Schema { "SCHEMA " } else { "" };
        return format!("{keyword}{}", world.spelling(definition));
    };
    let is_head = |part: &Node<'_>| {
        matches!(part.role(), Field::Name | Field::Type | Field::Source | Field::Entity)
            || matches!(part.kind(), Kind::Parameters | Kind::Members | Kind::SupertypeClause | Kind::SubtypeClause)
    };
    let has_body =
        world.item_defined(definition).is_some() && node.kind() != Kind::Constant || node.child(Kind::Block).is_some();
    let end = node.parts().filter(is_head).last().filter(|_| has_body).unwrap_or(node).span().end;
    let line = one_line(&unit.text[node.span().start..end]);
    let line = line.trim_end_matches(';');
    if line.len() > LENGTH { format!("{} ...", &line[..line.floor_char_boundary(LENGTH)]) } else { line.to_owned() }
}

/// The head, then the explicit attributes in the order of a STEP instance, then the derived and inverse ones.
fn entity_code(world: &World, entity: ItemId) -> String {
    let reader = Reader::new(world);
    let all = reader.attributes(entity);
    let line = |attribute: &DeclaredAttribute<'_>| {
        let is_same = |other: &&DeclaredAttribute<'_>| {
            reader.attribute_definition(**other) == reader.attribute_definition(*attribute)
        };
        let narrowest = all.iter().rfind(is_same).unwrap_or(attribute);
        let name = world.unit(attribute.owner.unit).slice(attribute.member.name.span);
        let ty = narrowest.node.field(Field::Type).map(|ty| one_line(ty.text())).unwrap_or_default();
        let is_overridden = attribute.is_explicit() && narrowest.node.kind() == Kind::DerivedAttribute;
        let notes =
            [(attribute.owner != entity).then(|| world.name(attribute.owner)), is_overridden.then_some("now derived")];
        let notes = Some(notes.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|notes| !notes.is_empty());
        let optional = if narrowest.is_optional() { "OPTIONAL " } else { "" };
        format!("\n  {name} : {optional}{ty};{}", notes.map(|notes| format!(" -- {notes}")).unwrap_or_default())
    };
    let mut code = summary(world, world.definition(entity)) + ";";
    for (heading, kind) in
        [("", Kind::ExplicitAttribute), ("\nDERIVE", Kind::DerivedAttribute), ("\nINVERSE", Kind::InverseAttribute)]
    {
        let lines: String =
            all.iter().filter(|one| one.node.kind() == kind && one.member.redeclares.is_none()).map(line).collect();
        code.extend((!lines.is_empty()).then(|| heading.to_owned() + &lines));
    }
    code
}
