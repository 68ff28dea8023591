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
        self.limits.iter().filter(|(limit, _)| limit.is_bound()).map(|(_, bound)| bound)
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

impl Limit {
    pub const TAGS: [(&str, Self); 9] = [
        ("minInclusive", Self::MinInclusive),
        ("minExclusive", Self::MinExclusive),
        ("maxInclusive", Self::MaxInclusive),
        ("maxExclusive", Self::MaxExclusive),
        ("length", Self::Length),
        ("minLength", Self::MinLength),
        ("maxLength", Self::MaxLength),
        ("totalDigits", Self::TotalDigits),
        ("fractionDigits", Self::FractionDigits),
    ];

    pub fn tag(self) -> &'static str {
        Self::TAGS[self as usize].0
    }

    pub fn of_tag(tag: &str) -> Option<Self> {
        Self::TAGS.into_iter().find(|(known, _)| *known == tag).map(|(_, limit)| limit)
    }

    /// Whether it limits the value itself, not its length or digits.
    pub fn is_bound(self) -> bool {
        matches!(self, Self::MinInclusive | Self::MinExclusive | Self::MaxInclusive | Self::MaxExclusive)
    }

    pub fn is_length(self) -> bool {
        matches!(self, Self::Length | Self::MinLength | Self::MaxLength)
    }
}
