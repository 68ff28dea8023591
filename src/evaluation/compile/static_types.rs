//! What an expression is declared as. That decides which attribute a name means where an instance has two.

use super::Compiler;
use crate::express::model::{Ty, Underlying};
use crate::express::syntax::{Field, Kind, Node};
use crate::express::{DefinitionKind, ItemId};

impl Compiler<'_> {
    pub fn type_of(&self, node: Node<'_>) -> Ty {
        let (reader, mut parts) = (self.reader, node.parts());
        let found = match node.kind() {
            Kind::Itself => Some(Ty::Named(self.item)),
            Kind::Identifier => self.type_of_name(node),
            Kind::ParenthesizedExpression => parts.next().map(|inner| self.type_of(inner)),
            Kind::QualifiedExpression => {
                parts.next().map(|head| parts.fold(self.type_of(head), |ty, part| self.type_after(&ty, part)))
            }
            Kind::Query => node.field(Field::Source).map(|source| self.type_of(source)),
            Kind::Call => {
                let callee = node.field(Field::Callee).and_then(|callee| self.resolve(callee));
                callee
                    .filter(|(_, kind, _)| *kind == DefinitionKind::Function)
                    .map(|(item, ..)| reader.declared_type(item))
            }
            _ => None,
        };
        found.unwrap_or(Ty::Unknown)
    }

    fn type_of_name(&self, name: Node<'_>) -> Option<Ty> {
        if let Some((_, variable)) = self.names.iter().rfind(|(known, _)| *known == name.key()) {
            return self.types.get(variable).cloned();
        }
        let attribute =
            self.entity_number(self.item).and_then(|_| self.reader.attribute(self.item, name.key()).known());
        let extent = || self.resolve(name).filter(|(_, kind, _)| *kind == DefinitionKind::Entity);
        let extent = || extent().map(|(entity, ..)| Ty::aggregate_of(Ty::Named(entity)));
        attribute.map(|attribute| self.reader.attribute_type(attribute)).or_else(extent)
    }

    pub fn type_after(&self, ty: &Ty, qualifier: Node<'_>) -> Ty {
        let found = || match qualifier.kind() {
            Kind::GroupQualifier => Some(Ty::Named(self.resolve(qualifier.field(Field::Entity)?)?.0)),
            Kind::AttributeQualifier => {
                let attribute = self.reader.attribute(self.entity_of(ty)?, qualifier.field(Field::Attribute)?.key());
                Some(self.reader.attribute_type(attribute.known()?))
            }
            _ => Some(self.reader.member_type(ty)),
        };
        found().unwrap_or(Ty::Unknown)
    }

    pub fn entity_of(&self, ty: &Ty) -> Option<ItemId> {
        if let Underlying::Entity(entity) = self.reader.shape(ty) { Some(entity) } else { None }
    }
}
