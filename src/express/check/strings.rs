//! Strings such as `'SCHEMA.ENTITY.ATTRIBUTE'`, which `TYPEOF` and `USEDIN` compare and no compiler looks into.

use super::{Checker, Mention};
use crate::express::model::{Found, SchemaId};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{Definition, DefinitionKind, ItemId, Key};
use crate::text::{Diagnostic, Span, words};

/// One of the names between the dots.
#[derive(Default)]
struct Part {
    text: String,
    /// Where it is written, in one string or in several. Empty where it comes from a constant.
    spans: Vec<Span>,
}

impl<'w> Checker<'w> {
    /// Checks the strings that a chain adds up. Returns whether they are dealt with.
    pub(super) fn folded_strings(&mut self, chain: Node<'w>) -> bool {
        if chain.child(Kind::String).is_none()
            || !chain.children().all(|child| child.kind() != Kind::Token || child.is("+"))
        {
            return false;
        }
        // With an operand that is not constant, the name is not known.
        let operands: Vec<Node<'w>> = chain.parts().collect();
        self.qualified_name(&operands);
        true
    }

    /// The text of a string, or of a constant that is one.
    fn constant_text(&self, node: Node<'w>) -> Option<&'w str> {
        let literal = match node.kind() {
            Kind::Identifier if self.variables.iter().all(|variable| variable.key != node.key()) => {
                self.reader.node(self.reader.resolve_in(self.place, node.key()).known()?)?.field(Field::Value)?
            }
            _ => node,
        };
        (literal.kind() == Kind::String).then(|| &literal.text()[1..literal.text().len() - 1])
    }

    /// The names that the constant operands at the start spell, and whether those are all the operands.
    fn parts(&self, operands: &[Node<'w>]) -> (Vec<Part>, bool) {
        let mut parts = vec![Part::default()];
        for &operand in operands {
            let Some(text) = self.constant_text(operand) else { return (parts, false) };
            let mut start = operand.span().start + 1;
            for (index, piece) in text.split('.').enumerate() {
                parts.extend((index > 0).then(Part::default));
                if let Some(part) = parts.last_mut().filter(|_| !piece.is_empty()) {
                    part.text += piece;
                    part.spans.extend((operand.kind() == Kind::String).then(|| Span::new(start, start + piece.len())));
                }
                start += piece.len() + 1;
            }
        }
        (parts, true)
    }

    pub(super) fn qualified_name(&mut self, operands: &[Node<'w>]) {
        let (mut parts, is_whole) = self.parts(operands);
        let is_name =
            |part: &Part| !part.text.is_empty() && part.text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        if !(2..=3).contains(&parts.len()) {
            return;
        }
        // A name that goes on at run time, or that is a pattern, is known only up to its last dot.
        if !is_whole || !parts.last().is_some_and(is_name) {
            parts.pop();
        }
        let Some((first, rest)) = parts.split_first().filter(|_| parts.iter().all(is_name)) else { return };
        let Some(schema) = self.named_schema(first, rest.first()) else { return };
        if let Some(entity) = rest.first().and_then(|part| self.named_item(schema, part)) {
            rest.get(1).into_iter().for_each(|part| self.named_attribute(entity, part));
        }
    }

    fn named_schema(&mut self, part: &Part, item: Option<&Part>) -> Option<SchemaId> {
        let world = self.reader.world;
        let own = world.schema_of(self.id);
        let own_name = world.spelling(world.schema_definition(own)?);
        // A file without imports stands alone, whatever lies beside it.
        let others =
            || world.schema_named(Key::of(&part.text), self.id.file).filter(|_| !world.schema(own).imports.is_empty());
        let schema = if own_name.eq_ignore_ascii_case(&part.text) { Some(own) } else { others() };
        match schema {
            Some(schema) => self.mention_in_string(part, world.schema_definition(schema)?),
            None => {
                let named = self.reader.resolve(own, Key::of(&item?.text)).known()?;
                // TYPEOF gives upper case. Any other text with a dot in it may be a file name.
                let is_qualified = !part.text.contains(char::is_lowercase) && world.item(named).kind.is_type();
                let is_near = world.schema(own).imports.is_empty() && words::closest(&part.text, [own_name]).is_some();
                if is_near || (is_qualified && world.schema_of(named.unit) == own) {
                    self.names_nothing(part, format!("this schema is not called {}", part.text), Some(own_name));
                }
            }
        }
        schema
    }

    fn named_item(&mut self, schema: SchemaId, part: &Part) -> Option<ItemId> {
        let (world, key) = (self.reader.world, Key::of(&part.text));
        let found = self.reader.resolve(schema, key);
        if let Some(item) = found.known() {
            self.look_up(key);
            self.mention_in_string(part, world.definition(item));
        } else if found == Found::No {
            let types =
                || self.reader.visible(schema, false).into_iter().filter(|one| world.item(one.item).kind.is_type());
            let similar = self.similar(&part.text, || types().map(|visible| visible.name));
            let message =
                format!("{} has no entity or type {}", world.spelling(world.schema_definition(schema)?), part.text);
            self.names_nothing(part, message, similar);
        }
        found.known().filter(|&item| self.reader.item(item).kind == DefinitionKind::Entity)
    }

    fn named_attribute(&mut self, entity: ItemId, part: &Part) {
        let world = self.reader.world;
        match self.reader.attribute(entity, Key::of(&part.text)) {
            Found::Yes(attribute) => self.mention_in_string(part, self.reader.attribute_definition(attribute)),
            Found::Maybe => {}
            Found::No => {
                let attributes = self.reader.attributes(entity).into_iter();
                let names = attributes.map(|one| world.unit(one.owner.unit).slice(one.member.name.span));
                let similar = self.similar(&part.text, || names);
                self.names_nothing(part, format!("{} has no attribute {}", world.name(entity), part.text), similar);
            }
        }
    }

    /// What a test for a type that does not exist guards is never run, so its unknown attributes are one mistake.
    /// `from` is the number of diagnostics before the test.
    pub(super) fn report_dead_branch_once(&mut self, from: usize) {
        let (mut is_dead, mut is_reported) = (false, false);
        let mut found = self.diagnostics.split_off(from);
        found.retain(|one| {
            is_dead |= one.code == "express-unknown-string-name";
            !(is_dead && one.code == "express-unknown-attribute" && std::mem::replace(&mut is_reported, true))
        });
        self.diagnostics.append(&mut found);
    }

    fn mention_in_string(&mut self, part: &Part, definition: Definition) {
        if let Some((mentions, (&span, rest))) = self.mentions.as_mut().zip(part.spans.split_first()) {
            mentions.push(Mention { span, key: Key::of(&part.text), definition, in_string: Some(rest.to_vec()) });
        }
    }

    fn names_nothing(&mut self, part: &Part, cause: String, similar: Option<&'w str>) {
        let Some((first, last)) = part.spans.first().zip(part.spans.last()).filter(|_| self.mentions.is_none()) else {
            return;
        };
        let message = format!("this string names nothing: {cause}");
        let diagnostic = Diagnostic::warning("express-unknown-string-name", Span::new(first.start, last.end), message);
        self.suggest(diagnostic, similar.map(str::to_ascii_uppercase));
    }
}
