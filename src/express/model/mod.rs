//! What the files of a workspace declare, and what their names and types mean.

mod entities;
mod file;
mod item;
mod names;
mod reader;
mod types;
mod unit;
mod world;

pub(crate) use entities::DeclaredAttribute;
pub(crate) use file::File;
pub(crate) use item::{Item, Member, Name};
pub(crate) use names::Found;
pub(crate) use reader::Reader;
pub(crate) use types::{Aggregate, Ty, Underlying};
pub(crate) use unit::{Interface, Unit};
pub(crate) use world::{ItemId, SchemaId, UnitId, World};

use crate::text::Span;

/// The place where a name is declared, which is also its identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Definition {
    pub unit: UnitId,
    /// The name, in its unit.
    pub span: Span,
    pub kind: DefinitionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DefinitionKind {
    Schema,
    Entity,
    Type,
    Constant,
    Function,
    Procedure,
    Rule,
    SubtypeConstraint,
    Attribute,
    EnumerationItem,
    Parameter,
    Variable,
    Label,
}

impl DefinitionKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Schema => "schema",
            Self::Entity => "entity",
            Self::Type => "type",
            Self::Constant => "constant",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Rule => "rule",
            Self::SubtypeConstraint => "subtype constraint",
            Self::Attribute => "attribute",
            Self::EnumerationItem => "enumeration item",
            Self::Parameter => "parameter",
            Self::Variable => "variable",
            Self::Label => "label",
        }
    }

    /// Whether it can be the type of something, and so can be named in a `USE`.
    pub fn is_type(self) -> bool {
        matches!(self, Self::Entity | Self::Type)
    }

    /// Whether a `USE`, or else a `REFERENCE`, can bring it into another schema.
    pub fn can_be_imported(self, by_use: bool) -> bool {
        self.is_type() || !by_use && matches!(self, Self::Constant | Self::Function | Self::Procedure)
    }
}
