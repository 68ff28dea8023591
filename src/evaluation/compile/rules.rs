//! WHERE, UNIQUE and global rules, with what is needed to explain and to remember their results.

use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};

use rayon::prelude::*;

use super::Compiler;
use crate::evaluation::code::{Expr, Formula, Qualifier, RuleKind, SchemaRule};
use crate::express::World;
use crate::express::model::Unit;
use crate::express::syntax::{Field, Kind, Node, code_tokens};
use crate::text::Span;

/// How many values explain a broken rule.
const WITNESSES: usize = 6;

fn is_rules(node: &Node<'_>) -> bool {
    matches!(node.kind(), Kind::WhereClause | Kind::UniqueClause)
}

/// Of all that a rule's result may depend on besides itself.
pub(super) fn fingerprint_of_the_rest(world: &World) -> u64 {
    let of_unit = |unit: &std::sync::Arc<Unit>| {
        let mut hasher = DefaultHasher::new();
        let items = unit.node(0).into_iter().flat_map(Node::children).filter(|item| item.kind() != Kind::Rule);
        items.flat_map(Node::children).filter(|part| !is_rules(part)).for_each(|part| part.text().hash(&mut hasher));
        unit.node(0).is_none().then(|| unit.slice(unit.code_span())).hash(&mut hasher);
        Some(hasher.finish()).filter(|_| unit.node(0).is_none_or(|root| root.child(Kind::Rule).is_none()))
    };
    let hashes: Vec<u64> = world.files.par_iter().flat_map(|file| &file.units).filter_map(of_unit).collect();
    hash(hashes)
}

fn hash(value: impl Hash) -> u64 {
    std::hash::BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl Compiler<'_> {
    /// Those that an entity, a type or a global rule declares.
    pub fn rules(self, owner: Node<'_>, rest: u64) -> Vec<SchemaRule> {
        let numbered = owner.children().filter(is_rules).flat_map(|clause| (1..).zip(clause.parts()));
        numbered.map(|(number, node)| self.fresh().rule(owner, node, number, rest)).collect()
    }

    fn rule(mut self, owner: Node<'_>, node: Node<'_>, number: usize, rest: u64) -> SchemaRule {
        let (world, label) = (self.reader.world, node.field(Field::Label));
        let parts = Vec::from_iter(node.parts().filter(|part| part.role() != Field::Label));
        let kind = match (self.entity_number(self.item), self.type_number(self.item)) {
            (Some(entity), _) if node.kind() == Kind::UniqueRule => RuleKind::Unique(entity),
            (Some(entity), _) => RuleKind::Entity(entity),
            (_, Some(ty)) => RuleKind::Type(ty),
            _ => RuleKind::Global,
        };
        let mut shared = Vec::new();
        if kind == RuleKind::Global {
            self.body(owner);
            shared.extend(owner.children().filter(|part| !is_rules(part)).map(Node::text));
        }
        let mut witnesses = Vec::new();
        parts.iter().for_each(|&part| self.find_witnesses(part, &mut witnesses));
        let first_word =
            code_tokens(node.text()).next().map_or(Span::at(0), |token| token.span()).shifted(node.span().start);
        SchemaRule {
            name: format!(
                "{}.{}",
                world.name(self.item),
                label.map_or_else(|| number.to_string(), |label| label.text().into())
            ),
            text: Vec::from_iter(parts.iter().map(|part| on_one_line(part.text()))).join(", "),
            place: (self.item.unit.file, world.placed(self.item.unit, first_word)),
            kind,
            fingerprint: hash((rest, world.name(self.item), node.kind() == Kind::UniqueRule, node.text(), shared)),
            conditions: parts.into_iter().map(|part| self.condition(part)).collect(),
            witnesses,
            body: self.algorithm,
        }
    }

    fn condition(&mut self, node: Node<'_>) -> Expr {
        let inherited = || {
            let (entity, key) =
                self.root_in(self.resolve(node.field(Field::Entity)?)?.0, node.field(Field::Attribute)?.key())?;
            Some(Expr(Formula::Path(Expr(Formula::Itself).into(), vec![Qualifier::Attribute((Some(entity), key))])))
        };
        (node.kind() == Kind::InheritedAttribute)
            .then(inherited)
            .flatten()
            .unwrap_or_else(|| self.expression(Some(node)))
    }

    /// Attributes, counts and other results, below the operators and the calls that only say yes or no.
    fn find_witnesses(&mut self, node: Node<'_>, found: &mut Vec<(String, Expr)>) {
        let callee = node.field(Field::Callee);
        let is_transparent = match node.kind() {
            Kind::Call => callee.is_some_and(|name| {
                self.resolve(name).is_some() || ["EXISTS", "TYPEOF"].contains(&&*name.text().to_ascii_uppercase())
            }),
            Kind::Identifier | Kind::Itself | Kind::QualifiedExpression | Kind::InheritedAttribute | Kind::Query => {
                false
            }
            _ => true,
        };
        if is_transparent {
            let inner = node.parts().filter(|part| part.role() != Field::Callee);
            return inner.for_each(|part| self.find_witnesses(part, found));
        }
        // The members that a query finds say more than their number.
        let mut arguments = node.child(Kind::Arguments).into_iter().flat_map(Node::parts);
        let node = arguments.next().filter(|first| first.kind() == Kind::Query).unwrap_or(node);
        let text = if node.kind() == Kind::Query { "the query".into() } else { on_one_line(node.text()) };
        let is_new = node.kind() == Kind::Query || found.iter().all(|(known, _)| !known.eq_ignore_ascii_case(&text));
        if found.len() < WITNESSES && is_new {
            found.extend(
                Some((text, self.condition(node))).filter(|(_, value)| !matches!(value.0, Formula::Literal(_))),
            );
        }
    }
}

/// Without remarks.
fn on_one_line(code: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in code_tokens(code) {
        line.extend([if token.span().start > end && end > 0 { " " } else { "" }, token.text]);
        end = token.span().end;
    }
    line
}
