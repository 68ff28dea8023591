//! Plain declarations, from which a schema is built.

use std::fmt;

pub(crate) use crate::evaluation::dictionary::Simple;

/// An entity with only the attributes that it declares itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct EntityDeclaration {
    pub name: String,
    pub supertype: Option<String>,
    pub is_abstract: bool,
    pub explicit: Vec<Attribute>,
    /// Naming an inherited explicit attribute here redeclares it as derived.
    pub derived: Vec<String>,
    pub inverse: Vec<Inverse>,
}

/// An attribute that has a position in a STEP instance.
#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub ty: Type,
    pub optional: bool,
    /// Whether the class at hand redeclares it as derived, so that its instances hold `*`.
    pub derived: bool,
}

/// The instances whose `attribute` refers to this one.
#[derive(Clone, Debug)]
pub(crate) struct Inverse {
    pub name: String,
    /// Their class, or an aggregate of it.
    pub ty: Type,
    pub attribute: String,
}

/// A `TYPE` declaration.
#[derive(Clone, Debug)]
pub(crate) struct TypeDeclaration {
    pub name: String,
    pub kind: TypeKind,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeKind {
    Defined(Type),
    Enumeration(Vec<String>),
    Select(Vec<String>),
}

/// The type of an attribute or of a defined type. It displays as EXPRESS.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Simple(Simple),
    /// An entity or a `TYPE`.
    Named(String),
    Aggregate {
        kind: AggregateKind,
        lower: u32,
        upper: Option<u32>,
        member: Box<Type>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
}

impl Type {
    /// The name of the entity or `TYPE` inside any aggregates.
    pub fn innermost_name(&self) -> Option<&str> {
        match self {
            Self::Simple(_) => None,
            Self::Named(name) => Some(name),
            Self::Aggregate { member, .. } => member.innermost_name(),
        }
    }
}

impl AggregateKind {
    pub const ALL: [Self; 4] = [Self::Array, Self::Bag, Self::List, Self::Set];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Array => "ARRAY",
            Self::Bag => "BAG",
            Self::List => "LIST",
            Self::Set => "SET",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simple(simple) => f.write_str(simple.keyword()),
            Self::Named(name) => f.write_str(name),
            Self::Aggregate { kind, lower, upper, member } => {
                let upper = upper.map_or("?".to_owned(), |upper| upper.to_string());
                write!(f, "{} [{lower}:{upper}] OF {member}", kind.keyword())
            }
        }
    }
}
