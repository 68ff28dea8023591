//! What a name must be in its place: the candidates for completion and for "did you mean", and the message without one.

use super::Checker;
use crate::express::model::{DeclaredAttribute, Name, SchemaId, Ty, Underlying};
use crate::express::{Definition, DefinitionKind, ItemId, builtins};
use crate::text::Diagnostic;

pub(super) enum Wanted {
    /// An entity or a type.
    Type,
    Entity,
    Value,
    /// A function, or an entity to construct.
    Function,
    Procedure,
    Schema,
    Export {
        schema: SchemaId,
        by_use: bool,
    },
    AttributeOf(Ty),
    ItemOf(ItemId),
}

/// A name that may stand in some place.
#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub name: String,
    /// None for a built-in.
    pub definition: Option<Definition>,
}

impl Wanted {
    pub fn admits(&self, kind: DefinitionKind) -> bool {
        match self {
            Self::Type => kind.is_type(),
            Self::Entity => kind == DefinitionKind::Entity,
            Self::Value => kind.is_type() || matches!(kind, DefinitionKind::Constant | DefinitionKind::Function),
            Self::Function => matches!(kind, DefinitionKind::Function | DefinitionKind::Entity),
            Self::Procedure => kind == DefinitionKind::Procedure,
            Self::Export { by_use, .. } => kind.can_be_imported(*by_use),
            Self::Schema | Self::AttributeOf(_) | Self::ItemOf(_) => false,
        }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Type | Self::Export { by_use: true, .. } => "an entity or a type",
            Self::Entity => "an entity",
            Self::Value => "a value",
            Self::Function => "a function or an entity",
            Self::Procedure => "a procedure",
            Self::Schema => "a schema",
            Self::Export { .. } => "an entity, type, constant, function or procedure",
            Self::AttributeOf(_) => "an attribute",
            Self::ItemOf(_) => "an enumeration item",
        }
    }
}

impl Checker<'_> {
    pub(super) fn absence(&self, name: Name, wanted: &Wanted) -> Diagnostic {
        let (world, text) = (self.reader.world, self.text(name));
        let unknown = |message| Diagnostic::error("express-unknown-name", name.span, message);
        match wanted {
            Wanted::Type => unknown(format!("there is no entity or type {text} in this schema")),
            Wanted::Entity => unknown(format!("there is no entity {text} in this schema")),
            Wanted::Function => unknown(format!("there is no function or entity {text} in this schema")),
            Wanted::Procedure => unknown(format!("there is no procedure {text} in this schema")),
            Wanted::Value => unknown(format!("{text} is not declared here")),
            Wanted::ItemOf(enumeration) => unknown(format!("{} has no item {text}", world.name(*enumeration))),
            Wanted::Schema => {
                Diagnostic::error("express-unknown-schema", name.span, format!("no schema {text} was found"))
            }
            Wanted::Export { schema, .. } => {
                let source = world.schema_definition(*schema).map_or("", |definition| world.spelling(definition));
                Diagnostic::error(
                    "express-unknown-import",
                    name.span,
                    format!("{source} neither declares nor uses {text}"),
                )
            }
            Wanted::AttributeOf(ty) => {
                let owner = self.reader.describe(ty);
                let message = match self.reader.shape(ty) {
                    Underlying::Select(_) => format!("no member of {owner} has an attribute {text}"),
                    _ => format!("{owner} has no attribute {text}"),
                };
                Diagnostic::error("express-unknown-attribute", name.span, message)
            }
        }
    }

    /// The nearest first.
    pub(super) fn candidates(&self, wanted: &Wanted) -> Vec<Offer> {
        let (reader, world) = (&self.reader, self.reader.world);
        let schema = world.schema_of(self.id);
        match wanted {
            Wanted::Schema => self
                .offered(world.schemas().filter(|&other| other != schema).filter_map(|s| world.schema_definition(s))),
            Wanted::Export { schema, .. } => self.visible_items(*schema, true, wanted),
            Wanted::AttributeOf(ty) => self.attributes_offered(ty),
            Wanted::ItemOf(enumeration) => {
                self.offered(reader.enumeration_items(*enumeration).0.into_iter().map(|item| item.1))
            }
            Wanted::Value => {
                let mut offers = self.offered(self.variables.iter().rev().map(|variable| variable.definition));
                offers.extend(self.attributes_offered(&self.own_type()));
                offers.extend(self.declared(wanted));
                let types =
                    reader.visible(schema, false).into_iter().map(|visible| reader.shape(&Ty::Named(visible.item)));
                let enumerations =
                    types.filter_map(|shape| if let Underlying::Enumeration(id) = shape { Some(id) } else { None });
                offers.extend(enumerations.flat_map(|id| self.candidates(&Wanted::ItemOf(id))));
                offers
            }
            // A statement that starts with a name may become an assignment.
            Wanted::Procedure if self.cursor.is_some() => {
                let variables = self.offered(self.variables.iter().rev().map(|variable| variable.definition));
                variables.into_iter().chain(self.declared(wanted)).collect()
            }
            _ => self.declared(wanted),
        }
    }

    /// The items and built-ins that fit.
    fn declared(&self, wanted: &Wanted) -> Vec<Offer> {
        let world = self.reader.world;
        let is_visible = |&id: &ItemId| self.reader.resolve_in(self.place, world.item(id).name.key).known() == Some(id);
        let nested = world.items_of(self.id).filter(|&id| world.item(id).outer.is_some()).filter(is_visible);
        let mut offers = self.offered(nested.map(|id| world.definition(id)).filter(|found| wanted.admits(found.kind)));
        let kind = |builtin: &builtins::Builtin| {
            builtin.result.map_or(DefinitionKind::Procedure, |_| DefinitionKind::Function)
        };
        let fitting = builtins::ALL.iter().filter(|builtin| wanted.admits(kind(builtin)));
        offers.extend(fitting.map(|builtin| Offer { name: builtin.name.to_owned(), definition: None }));
        offers.extend(self.visible_items(world.schema_of(self.id), false, wanted));
        offers
    }

    fn visible_items(&self, schema: SchemaId, exports_only: bool, wanted: &Wanted) -> Vec<Offer> {
        let world = self.reader.world;
        let mut fitting = self.reader.visible(schema, exports_only);
        fitting.retain(|visible| wanted.admits(world.item(visible.item).kind));
        fitting.sort_by_key(|visible| visible.name);
        fitting
            .iter()
            .map(|one| Offer { name: one.name.to_owned(), definition: Some(world.definition(one.item)) })
            .collect()
    }

    fn attributes_offered(&self, ty: &Ty) -> Vec<Offer> {
        let attributes = self.reader.entities_of(ty).0.into_iter().flat_map(|entity| self.reader.attributes(entity));
        let place = |one: DeclaredAttribute<'_>| Definition {
            unit: one.owner.unit,
            span: one.member.name.span,
            kind: DefinitionKind::Attribute,
        };
        self.offered(attributes.rev().map(place))
    }

    fn offered(&self, definitions: impl Iterator<Item = Definition>) -> Vec<Offer> {
        let offer = |definition| Offer {
            name: self.reader.world.spelling(definition).to_owned(),
            definition: Some(definition),
        };
        definitions.map(offer).collect()
    }
}
