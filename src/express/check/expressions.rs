//! Resolves the names in an expression and infers its type.

use super::{Checker, Wanted};
use crate::express::model::{Found, Name, Ty, Underlying};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{Definition, DefinitionKind, ItemId, builtins};

impl<'w> Checker<'w> {
    pub(super) fn expressions(&mut self, nodes: impl Iterator<Item = Node<'w>>) {
        nodes.for_each(|node| _ = self.expression(node));
    }

    /// The type of a node's `value`.
    pub(super) fn value_of(&mut self, node: Node<'w>) -> Ty {
        node.field(Field::Value).map_or(Ty::Unknown, |value| self.expression(value))
    }

    pub(super) fn expression(&mut self, node: Node<'w>) -> Ty {
        match node.kind() {
            Kind::Identifier => self.name(node.into()),
            Kind::Itself => self.itself(node),
            Kind::Call => self.call(node),
            Kind::QualifiedExpression => self.qualified(node),
            Kind::ParenthesizedExpression => node.parts().next().map_or(Ty::Unknown, |inner| self.expression(inner)),
            Kind::BinaryExpression => self.chain(node),
            Kind::Query => {
                let source = node.field(Field::Source).map_or(Ty::Unknown, |source| self.expression(source));
                let member = self.reader.member_type(&source);
                self.with_variable(node.field(Field::Name), member, |checker| _ = checker.value_of(node));
                source
            }
            Kind::String => {
                self.qualified_name(&[node]);
                Ty::Simple("STRING")
            }
            _ => {
                self.expressions(node.parts());
                Ty::Unknown
            }
        }
    }

    fn itself(&mut self, node: Node<'w>) -> Ty {
        let ty = self.own_type();
        if ty == Ty::Unknown {
            self.error("express-unknown-name", node.span(), "SELF has a meaning only in an entity or a type".into());
        }
        ty
    }

    /// A bare name: a variable, an attribute, an item of the schema or of an enumeration, or a built-in constant.
    fn name(&mut self, name: Name) -> Ty {
        let found = self.meaning(name);
        let Some((definition, ty)) = self.expect(name, &Wanted::Value, found) else { return Ty::Unknown };
        definition.into_iter().for_each(|definition| self.mention(name, definition));
        ty
    }

    fn meaning(&mut self, name: Name) -> Found<(Option<Definition>, Ty)> {
        if let Some(variable) = self.variables.iter().rfind(|variable| variable.key == name.key) {
            return Found::Yes((Some(variable.definition), variable.ty.clone()));
        }
        let attribute = self.own_attribute(name);
        if let Found::Yes(attribute) = attribute {
            self.mention_attribute(name, attribute);
            return Found::Yes((None, self.reader.attribute_type(attribute)));
        }
        if builtins::find(name.key).is_some_and(|builtin| builtin.parameters.is_empty()) {
            return Found::Yes((None, Ty::Simple("REAL")));
        }
        let found = self.look_up(name.key);
        let item = found.known().map(|item| (Some(self.reader.world.definition(item)), self.item_as_value(item)));
        // An enumeration item wins over an entity or type of its name, which is rarely a value.
        let is_value = item
            .as_ref()
            .is_some_and(|(definition, ty)| *ty != Ty::Unknown || definition.is_some_and(|d| !d.kind.is_type()));
        let meaning = if is_value { item } else { self.enumeration_item(name).or(item) };
        meaning.map_or(Found::absent(found == Found::Maybe || matches!(attribute, Found::Maybe)), Found::Yes)
    }

    fn item_as_value(&self, item: ItemId) -> Ty {
        match self.reader.item(item).kind {
            DefinitionKind::Constant | DefinitionKind::Function => self.reader.declared_type(item),
            // In a rule, an entity stands for all its instances.
            DefinitionKind::Entity if self.reader.item(self.place).kind == DefinitionKind::Rule => {
                Ty::aggregate_of(Ty::Named(item))
            }
            _ => Ty::Unknown,
        }
    }

    /// An item without its enumeration's name. Any enumeration that may have come in with an import counts.
    fn enumeration_item(&mut self, name: Name) -> Option<(Option<Definition>, Ty)> {
        let (world, schema) = (self.reader.world, self.reader.world.schema_of(self.id));
        let mut owners = self.reader.owners(name.key).to_vec();
        owners.retain(|&owner| self.reader.item(owner).kind == DefinitionKind::Type);
        if world.schema(schema).imports.is_empty() || owners.iter().any(|owner| world.schema_of(owner.unit) == schema) {
            owners.retain(|owner| world.schema_of(owner.unit) == schema);
        }
        for &owner in &owners {
            let (item, kind) = (world.item(owner), DefinitionKind::EnumerationItem);
            self.look_up(item.name.key);
            self.mention(name, Definition { unit: owner.unit, span: item.member(name.key)?.name.span, kind });
        }
        (!owners.is_empty()).then_some((None, Ty::Unknown))
    }

    /// Operands with operators between them. Only taking members away keeps the type known.
    fn chain(&mut self, node: Node<'w>) -> Ty {
        let from = self.diagnostics.len();
        let folded = self.folded_strings(node);
        let mut operands = node.parts().filter(|operand| !(folded && operand.kind() == Kind::String));
        let first = operands.next().map_or(Ty::Unknown, |first| self.expression(first));
        self.expressions(operands);
        // `NOT test OR rest` is how a rule says "if".
        let is_negated = || {
            let start = node.text().trim_start_matches(|c: char| c == '(' || c.is_whitespace());
            start
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .is_some_and(|word| word.eq_ignore_ascii_case("NOT"))
        };
        if node.has("AND") || node.has("OR") && is_negated() {
            self.report_dead_branch_once(from);
        }
        let only_removes = node.children().all(|child| child.kind() != Kind::Token || child.is("-"));
        if only_removes && matches!(self.reader.shape(&first), Underlying::Aggregate(_)) { first } else { Ty::Unknown }
    }

    fn qualified(&mut self, node: Node<'w>) -> Ty {
        let mut parts = node.parts().peekable();
        let Some(first) = parts.next() else { return Ty::Unknown };
        let enumeration =
            parts.peek().and_then(|next| next.field(Field::Attribute)).and_then(|_| self.enumeration(first));
        if let Some(enumeration) = enumeration {
            parts
                .next()
                .and_then(|next| next.field(Field::Attribute))
                .into_iter()
                .for_each(|item| self.item_of(enumeration, item.into()));
            return Ty::Named(enumeration);
        }
        let start = self.expression(first);
        parts.fold(start, |ty, qualifier| self.qualifier(&ty, qualifier))
    }

    /// The enumeration that a name before a dot means, unless a variable or attribute hides it.
    fn enumeration(&mut self, node: Node<'w>) -> Option<ItemId> {
        let name = Name::from(node);
        let is_hidden = self.variables.iter().any(|variable| variable.key == name.key)
            || self.own_attribute(name).known().is_some();
        if node.kind() != Kind::Identifier || is_hidden {
            return None;
        }
        let item =
            self.look_up(name.key).known().filter(|&item| self.reader.item(item).kind == DefinitionKind::Type)?;
        let Underlying::Enumeration(enumeration) = self.reader.shape(&Ty::Named(item)) else { return None };
        self.item(name, &Wanted::Value).map(|_| enumeration)
    }

    fn item_of(&mut self, enumeration: ItemId, name: Name) {
        let (items, is_open) = self.reader.enumeration_items(enumeration);
        let absent =
            Found::absent(is_open && !self.reader.owners(name.key).is_empty() || self.reader.is_doubtful(name.key));
        let found = items.into_iter().find(|(key, _)| *key == name.key).map_or(absent, |(_, item)| Found::Yes(item));
        self.expect(name, &Wanted::ItemOf(enumeration), found).into_iter().for_each(|item| self.mention(name, item));
    }

    fn qualifier(&mut self, ty: &Ty, qualifier: Node<'w>) -> Ty {
        if let Some(name) = qualifier.field(Field::Attribute) {
            return self.access(ty, name.into());
        }
        if let Some(name) = qualifier.field(Field::Entity) {
            return self.item(name, &Wanted::Entity).map_or(Ty::Unknown, Ty::Named);
        }
        self.expressions(qualifier.parts());
        if qualifier.parts().count() == 1 { self.reader.member_type(ty) } else { ty.clone() }
    }

    /// `value.name`
    fn access(&mut self, ty: &Ty, name: Name) -> Ty {
        let (entities, is_open) = self.reader.entities_of(ty);
        let found = match self.reader.possible_attributes(&entities, name.key) {
            Found::No if is_open => Found::Maybe,
            found if entities.is_empty() => found.known().map_or(Found::No, |_| Found::absent(is_open)),
            found => found,
        };
        let Some(attributes) = self.expect(name, &Wanted::AttributeOf(ty.clone()), found) else {
            self.guess_attribute(name);
            return Ty::Unknown;
        };
        attributes.iter().for_each(|&attribute| self.mention_attribute(name, attribute));
        let mut types = attributes.iter().map(|&attribute| self.reader.attribute_type(attribute));
        let first = types.next().unwrap_or_default();
        if !is_open && types.all(|other| other == first) { first } else { Ty::Unknown }
    }

    /// On a value of unknown type, a name may mean any attribute that has it. Renaming must know of those.
    fn guess_attribute(&mut self, name: Name) {
        if self.mentions.is_none() {
            return;
        }
        let (world, schema) = (self.reader.world, self.reader.world.schema_of(self.id));
        let may_be_seen =
            |owner: &&ItemId| world.schema_of(owner.unit) == schema || !world.schema(schema).imports.is_empty();
        for &owner in self.reader.owners(name.key).iter().filter(may_be_seen) {
            let attribute = self.reader.attribute(owner, name.key).known();
            attribute
                .filter(|_| world.item(owner).kind == DefinitionKind::Entity)
                .into_iter()
                .for_each(|one| self.mention_attribute(name, one));
        }
    }
}
