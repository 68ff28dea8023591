//! Calls of functions and procedures, and entity constructors.

use super::{Checker, Wanted};
use crate::express::builtins::{self, Builtin};
use crate::express::model::{Found, Ty};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId};
use crate::text::words;

impl<'w> Checker<'w> {
    pub(super) fn call(&mut self, node: Node<'w>) -> Ty {
        let Some(callee) = node.field(Field::Callee) else { return Ty::Unknown };
        let arguments = node.child(Kind::Arguments).into_iter().flat_map(Node::parts);
        let types: Vec<Ty> = arguments.map(|argument| self.expression(argument)).collect();
        let wanted = if node.kind() == Kind::CallStatement { Wanted::Procedure } else { Wanted::Function };
        if let Some(builtin) = builtins::find(callee.key()) {
            return self.builtin(callee, builtin, &wanted, types);
        }
        let Some(item) = self.item(callee, &wanted) else { return Ty::Unknown };
        if self.reader.item(item).kind == DefinitionKind::Entity {
            self.constructor(callee, item, types.len());
            return Ty::Named(item);
        }
        if let Some(declaration) = self.reader.node(item) {
            let groups = declaration.child(Kind::Parameters).into_iter().flat_map(Node::parts);
            self.argument_count(callee, groups.flat_map(|group| group.fields(Field::Name)).count(), types.len());
        }
        self.reader.declared_type(item)
    }

    fn builtin(&mut self, callee: Node<'w>, builtin: &Builtin, wanted: &Wanted, arguments: Vec<Ty>) -> Ty {
        self.expect(callee.into(), wanted, Found::Yes(()));
        if builtin.result.is_none() != matches!(wanted, Wanted::Procedure) {
            let found = if builtin.result.is_none() { "procedure" } else { "function" };
            self.error(
                "express-wrong-kind",
                callee.span(),
                format!("expected {}, but {} is a {found}", wanted.noun(), builtin.name),
            );
        }
        self.argument_count(callee, builtin.parameters.len(), arguments.len());
        match (builtin.name, &arguments[..]) {
            ("NVL", [value, _]) => value.clone(),
            _ => Ty::simple(builtin.result.unwrap_or_default()),
        }
    }

    /// A constructor takes the entity's own attributes. Published schemas also give all inherited ones.
    fn constructor(&mut self, callee: Node<'w>, entity: ItemId, given: usize) {
        let own = self.reader.own_attributes(entity).filter(|attribute| attribute.is_explicit()).count();
        let all = || self.reader.attributes(entity).into_iter().filter(|attribute| attribute.is_explicit()).count();
        if given != own && self.reader.lineage(entity).is_complete && given != all() {
            let message =
                format!("{} has {} of its own, but gets {given}", callee.text(), words::count(own, "attribute"));
            self.warning("express-constructor-arguments", callee.span(), message);
        }
    }

    fn argument_count(&mut self, callee: Node<'w>, taken: usize, given: usize) {
        if taken != given {
            let message = format!("{} takes {}, but gets {given}", callee.text(), words::count(taken, "argument"));
            self.error("express-argument-count", callee.span(), message);
        }
    }
}
