//! The structure of a file: outline, folding, selection ranges and the colours of names.

use rayon::prelude::*;

use super::navigation::is_declaration;
use super::{Context, one_line};
use crate::express::syntax::{Field, Kind, Node, TokenKind, UnitKind, tokens};
use crate::express::{self, DefinitionKind, ItemId, SchemaId, UnitId, World};
use crate::ide::{Colour, Fold, Symbol, SymbolKind};
use crate::text::Span;

pub(super) fn symbol_kind(kind: DefinitionKind) -> SymbolKind {
    match kind {
        DefinitionKind::Schema => SymbolKind::Schema,
        DefinitionKind::Entity => SymbolKind::Entity,
        DefinitionKind::Type => SymbolKind::Type,
        DefinitionKind::Constant => SymbolKind::Constant,
        DefinitionKind::Function | DefinitionKind::Procedure => SymbolKind::Function,
        DefinitionKind::Rule | DefinitionKind::SubtypeConstraint | DefinitionKind::Label => SymbolKind::Rule,
        DefinitionKind::Attribute => SymbolKind::Attribute,
        DefinitionKind::EnumerationItem => SymbolKind::EnumerationItem,
        DefinitionKind::Parameter => SymbolKind::Parameter,
        DefinitionKind::Variable => SymbolKind::Variable,
    }
}

pub(crate) fn symbols(context: Context<'_>) -> Vec<Symbol> {
    let world = context.world;
    let of_schema = |schema: SchemaId| {
        let children = world.schema_units(schema).flat_map(|unit| items(world, unit, None)).collect();
        let Some(name) = world.schema_definition(schema) else { return children };
        let (span, head) = (schema_span(world, schema), world.placed(name.unit, name.span));
        vec![Symbol { name: world.spelling(name).into(), detail: None, kind: SymbolKind::Schema, span, head, children }]
    };
    own_schemas(context).flat_map(of_schema).collect()
}

fn own_schemas(context: Context<'_>) -> impl Iterator<Item = SchemaId> {
    context.world.schemas().filter(move |&schema| context.world.schema(schema).head.file == context.file)
}

fn schema_span(world: &World, schema: SchemaId) -> Span {
    let (head, last) = (world.schema(schema).head, world.schema_units(schema).last());
    let end = last.map_or(0, |last| world.placed(last, world.unit(last).code_span()).end);
    Span::new(world.placed(head, Span::at(0)).start, end)
}

fn items(world: &World, unit: UnitId, outer: Option<usize>) -> Vec<Symbol> {
    let symbol = |id: ItemId| {
        let item = world.item(id);
        let mut children = items(world, unit, Some(id.index));
        children.extend(members(world, id));
        Symbol {
            name: world.name(id).into(),
            detail: None,
            kind: symbol_kind(item.kind),
            span: world.placed(unit, world.node(id).map_or_else(|| world.unit(unit).code_span(), Node::span)),
            head: world.placed(unit, item.name.span),
            children,
        }
    };
    world.items_of(unit).filter(|&id| world.item(id).outer == outer).map(symbol).collect()
}

fn members(world: &World, id: ItemId) -> impl Iterator<Item = Symbol> {
    let (unit, item) = (world.unit(id.unit), world.item(id));
    item.members.iter().filter_map(move |member| {
        let node = unit.node(member.node)?;
        Some(Symbol {
            name: unit.slice(member.name.span).into(),
            detail: node.field(Field::Type).map(|ty| one_line(ty.text())),
            kind: if item.kind == DefinitionKind::Entity { SymbolKind::Attribute } else { SymbolKind::EnumerationItem },
            span: world.placed(id.unit, node.span()),
            head: world.placed(id.unit, member.name.span),
            children: Vec::new(),
        })
    })
}

pub(crate) fn folds(context: Context<'_>) -> Vec<Fold> {
    let world = context.world;
    let named =
        own_schemas(context).filter(|&schema| world.unit(world.schema(schema).head).kind == UnitKind::SchemaHead);
    let mut spans: Vec<Span> = named.map(|schema| schema_span(world, schema)).collect();
    let has_end = |node: &Node<'_>| {
        node.children()
            .last()
            .is_some_and(|last| last.kind() == Kind::Token && last.text().to_ascii_uppercase().starts_with("END"))
    };
    for unit in world.units(context.file) {
        let nodes = world.unit(unit).node(0).into_iter().flat_map(Node::descendants);
        spans.extend(nodes.filter(has_end).map(|node| world.placed(unit, node.span())));
    }
    let remarks = tokens(context.content().text()).filter(|token| token.kind == TokenKind::Remark);
    let remarks = remarks.map(|remark| Fold { span: remark.span(), is_comment: true });
    spans.into_iter().map(|span| Fold { span, is_comment: false }).chain(remarks).collect()
}

/// Ever larger spans round an offset.
pub(crate) fn selections(context: Context<'_>, offset: usize) -> Vec<Span> {
    let (world, (unit, inside)) = (context.world, context.unit_at(offset));
    let first = world.unit(unit).node(0);
    let around =
        std::iter::successors(first, |node| node.children().find(|child| child.span().touches(inside))).skip(1);
    let mut spans: Vec<Span> = around.map(|node| world.placed(unit, node.span())).collect();
    spans.reverse();
    spans.extend(Some(schema_span(world, world.schema_of(unit))).filter(|span| span.touches(offset)));
    spans.dedup();
    spans
}

/// What each name in the units that touch `range` is, in the order of the text.
pub(crate) fn colours(context: Context<'_>, range: Span) -> Vec<Colour> {
    let (world, file) = (context.world, context.file);
    let in_unit = |index: usize| {
        let unit = UnitId { file, index };
        let mut mentions = express::mentions(world, unit);
        mentions.retain(|mention| mention.in_string.is_none());
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by_key(|mention| mention.span);
        mentions.into_iter().map(move |mention| Colour {
            span: world.placed(unit, mention.span),
            kind: symbol_kind(mention.definition.kind),
            is_declaration: is_declaration(unit, &mention),
        })
    };
    (context.content().unit_at(range.start)..=context.content().unit_at(range.end))
        .into_par_iter()
        .flat_map_iter(in_unit)
        .collect()
}
