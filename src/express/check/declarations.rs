//! Types, constants and algorithms, with the scopes that they open.

use rustc_hash::FxHashSet;

use super::{Checker, Variable, Wanted};
use crate::express::model::{Name, Ty, Underlying};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId};

impl<'w> Checker<'w> {
    /// Walks the items that are declared directly in an algorithm, or in none.
    pub(super) fn items_in(&mut self, outer: Option<usize>) {
        let (world, place) = (self.reader.world, self.place);
        for id in world.items_of(self.id).filter(|&id| world.item(id).outer == outer) {
            self.place = id;
            let item = self.reader.item(id);
            self.declare(item.name, item.kind);
            if outer.is_none() && world.schema(world.schema_of(self.id)).items.get(&item.name.key) != Some(&id) {
                self.duplicate(item.name, "this schema");
            }
            self.reader.node(id).into_iter().for_each(|node| self.declaration(node));
        }
        self.place = place;
    }

    fn declaration(&mut self, node: Node<'w>) {
        match node.kind() {
            Kind::Entity => self.entity(node),
            Kind::Type => self.type_declaration(node),
            Kind::SubtypeConstraint => self.subtype_constraint(node),
            Kind::Constant => self.type_and_value(node),
            _ => self.algorithm(node),
        }
    }

    pub(super) fn own_name(&self) -> &'w str {
        self.reader.world.name(self.place)
    }

    /// The type of `SELF`.
    pub(super) fn own_type(&self) -> Ty {
        if self.reader.item(self.place).kind.is_type() { Ty::Named(self.place) } else { Ty::Unknown }
    }

    pub(super) fn type_and_value(&mut self, node: Node<'w>) {
        self.type_reference(node.field(Field::Type));
        self.value_of(node);
    }

    pub(super) fn type_reference(&mut self, node: Option<Node<'w>>) {
        let Some(node) = node else { return };
        if node.kind() == Kind::Identifier {
            self.item(node, &Wanted::Type);
        }
        for size in node.parts().filter(|part| matches!(part.kind(), Kind::Bounds | Kind::Width)) {
            self.expressions(size.parts());
        }
        self.type_reference(node.field(Field::Type));
    }

    fn type_declaration(&mut self, node: Node<'w>) {
        let Some(ty) = node.field(Field::Type) else { return };
        let members = ty.child(Kind::Members).into_iter().flat_map(Node::identifiers).map(Name::from);
        match ty.kind() {
            Kind::EnumerationType => {
                self.no_duplicates(members.clone(), self.own_name());
                members.for_each(|item| _ = self.declare(item, DefinitionKind::EnumerationItem));
            }
            Kind::SelectType => {
                self.no_repeats(members.clone());
                members.for_each(|member| _ = self.item(member, &Wanted::Type));
            }
            _ => self.type_reference(Some(ty)),
        }
        ty.fields(Field::Base).for_each(|base| self.extension(base, ty.kind()));
        self.type_cycle();
        self.labelled_rules(node);
    }

    fn extension(&mut self, base: Node<'w>, kind: Kind) {
        let Some(declaration) = self.item(base, &Wanted::Type).and_then(|item| self.reader.node(item)) else { return };
        if !declaration.field(Field::Type).is_some_and(|ty| ty.kind() == kind && ty.has("EXTENSIBLE")) {
            let wanted = if kind == Kind::SelectType { "SELECT" } else { "ENUMERATION" };
            self.error("express-wrong-kind", base.span(), format!("{} is no EXTENSIBLE {wanted}", base.text()));
        }
    }

    /// A type may hold itself in an aggregate, but cannot be itself.
    fn type_cycle(&mut self) {
        let reader = &self.reader;
        let next = |id: ItemId| -> Vec<ItemId> {
            let defined = if let Ty::Named(named) = reader.declared_type(id) { Some(named) } else { None };
            let all = reader.select_members(id).into_iter().chain(reader.bases(id)).chain([defined]).flatten();
            all.filter(|&other| reader.item(other).kind == DefinitionKind::Type).collect()
        };
        if let Some(way) = self.way_back(next) {
            let is_select = matches!(self.reader.shape(&self.own_type()), Underlying::Select(_));
            let message =
                format!("{} {} itself: {way}", self.own_name(), if is_select { "includes" } else { "is defined by" });
            self.error("express-cycle", self.reader.item(self.place).name.span, message);
        }
    }

    /// "a -> b -> a", if following `next` leads from the current item back to it.
    pub(super) fn way_back(&self, next: impl Fn(ItemId) -> Vec<ItemId>) -> Option<String> {
        let (mut reached, mut seen, mut from) = (vec![(self.place, None)], FxHashSet::default(), 0);
        while !seen.contains(&self.place) {
            let steps = next(reached.get(from)?.0).into_iter().filter(|&id| seen.insert(id));
            reached.extend(steps.map(|id| (id, Some(from))));
            from += 1;
        }
        let last = reached.iter().rfind(|(id, _)| *id == self.place);
        let way = std::iter::successors(last, |(_, from)| reached.get((*from)?));
        let mut names: Vec<&str> = way.map(|(id, _)| self.reader.world.name(*id)).collect();
        names.reverse();
        if names.len() > 8 {
            names.splice(4..names.len() - 2, ["..."]);
        }
        Some(names.join(" -> "))
    }

    /// The `UNIQUE` and `WHERE` rules of a declaration.
    pub(super) fn labelled_rules(&mut self, owner: Node<'w>) {
        let clauses = owner.parts().filter(|part| matches!(part.kind(), Kind::UniqueClause | Kind::WhereClause));
        let labels = clauses.clone().flat_map(Node::parts).filter_map(|rule| rule.field(Field::Label)).map(Name::from);
        self.no_repeats(labels.clone());
        labels.for_each(|label| _ = self.declare(label, DefinitionKind::Label));
        for rule in clauses.flat_map(Node::parts) {
            match rule.kind() {
                Kind::UniqueRule => self.unique_rule(rule),
                _ => _ = self.value_of(rule),
            }
        }
    }

    fn algorithm(&mut self, node: Node<'w>) {
        let (world, outer_variables) = (self.reader.world, self.variables.len());
        let groups =
            node.parts().filter(|part| matches!(part.kind(), Kind::Parameters | Kind::Locals)).flat_map(Node::parts);
        let nested =
            world.items_of(self.id).map(|id| world.item(id)).filter(|item| item.outer == Some(self.place.index));
        let variables = groups.clone().flat_map(|group| group.fields(Field::Name)).map(Name::from);
        self.no_duplicates(
            variables.chain(nested.map(|item| item.name)).collect::<Vec<_>>().into_iter(),
            self.own_name(),
        );

        // Bounds and initial values may name any parameter, so all are declared first.
        for group in groups.clone() {
            let kind =
                if group.kind() == Kind::Parameter { DefinitionKind::Parameter } else { DefinitionKind::Variable };
            let ty = self.reader.type_at(self.place, group.field(Field::Type));
            group.fields(Field::Name).for_each(|name| self.variable(name, kind, ty.clone()));
        }
        groups.for_each(|group| self.type_and_value(group));
        self.type_reference(node.field(Field::Type));
        node.child(Kind::Members)
            .into_iter()
            .flat_map(Node::identifiers)
            .for_each(|name| _ = self.item(name, &Wanted::Entity));
        self.items_in(Some(self.place.index));
        self.body(node);
        self.labelled_rules(node);
        self.variables.truncate(outer_variables);
    }

    pub(super) fn variable(&mut self, name: Node<'w>, kind: DefinitionKind, ty: Ty) {
        let definition = self.declare(name.into(), kind);
        self.variables.push(Variable { key: name.key(), definition, ty });
    }

    /// Runs `inside` with the variable that a query, an alias or a loop declares.
    pub(super) fn with_variable(&mut self, name: Option<Node<'w>>, ty: Ty, inside: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        name.into_iter().for_each(|name| self.variable(name, DefinitionKind::Variable, ty.clone()));
        inside(self);
        self.variables.truncate(outer);
    }
}
