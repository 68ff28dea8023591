//! What a facet asks of a name or a value.

use crate::text::{Span, Spanned};
use crate::xml::PatternLimit;

/// Text as the author means it, with entities resolved. Its span covers exactly the value.
pub(crate) type Literal = Spanned<String>;

impl Literal {
    pub fn number(&self) -> Option<f64> {
        self.value.trim().parse().ok()
    }
}

/// A `simpleValue` or an `xs:restriction`.
#[derive(Clone, Debug)]
pub(crate) enum Constraint {
    Simple(Literal),
    Restriction(Box<Restriction>),
    /// Several restrictions of which one must hold, as IDS 0.9.x allows.
    AnyOf(Vec<Restriction>),
}

impl Constraint {
    pub fn restrictions(&self) -> &[Restriction] {
        match self {
            Self::Simple(_) => &[],
            Self::Restriction(restriction) => std::slice::from_ref(restriction),
            Self::AnyOf(restrictions) => restrictions,
        }
    }

    /// The values that it spells out: the simple one, or those of its enumerations.
    pub fn values(&self) -> impl Iterator<Item = &Literal> {
        let simple = if let Self::Simple(value) = self { Some(value) } else { None };
        simple.into_iter().chain(self.restrictions().iter().flat_map(|restriction| &restriction.enumeration))
    }

    pub fn values_and_bounds(&self) -> impl Iterator<Item = &Literal> {
        self.values().chain(self.restrictions().iter().flat_map(Restriction::bounds))
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Literal> {
        self.restrictions().iter().flat_map(|restriction| &restriction.patterns)
    }

    /// The simple value, or the first restriction.
    pub fn span(&self) -> Span {
        match self {
            Self::Simple(value) => value.span,
            _ => self.restrictions().first().map(|restriction| restriction.span).unwrap_or_default(),
        }
    }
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
    pub pattern_limit: PatternLimit,
    pub limits: Vec<(Limit, Literal)>,
}

impl Restriction {
    /// The limits on the value itself, not on its length or digits.
    pub fn bounds(&self) -> impl Iterator<Item = &Literal> {
        use Limit::{MaxExclusive, MaxInclusive, MinExclusive, MinInclusive};
        let is_bound = |limit| matches!(limit, MinInclusive | MinExclusive | MaxInclusive | MaxExclusive);
        self.limits.iter().filter(move |(limit, _)| is_bound(*limit)).map(|(_, bound)| bound)
    }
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
