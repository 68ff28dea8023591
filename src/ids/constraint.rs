//! What a facet asks of a name or a value.

use crate::text::{Span, Spanned};

/// Text as the author means it, with entities resolved. Its span covers exactly the value.
pub(crate) type Literal = Spanned<String>;

/// A `simpleValue` or an `xs:restriction`.
#[derive(Clone, Debug)]
pub(crate) enum Constraint {
    Simple(Literal),
    Restriction(Box<Restriction>),
    /// Several restrictions of which one must hold, as IDS 0.9.x allows.
    AnyOf(Vec<Restriction>),
}

/// An `xs:restriction`. Every kind of part that it has must hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Restriction {
    pub span: Span,
    /// The local name of `base`, such as `double`.
    pub base: Option<Literal>,
    /// Alternatives.
    pub enumeration: Vec<Literal>,
    /// Alternatives, in the XSD dialect.
    pub patterns: Vec<Literal>,
    pub limits: Vec<(Limit, Literal)>,
}

/// A part of a restriction that bounds a number or a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Limit {
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
    Length,
    MinLength,
    MaxLength,
    TotalDigits,
    FractionDigits,
}
