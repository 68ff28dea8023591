//! Simple types: what an attribute's value or an element's text may be.

use std::sync::Arc;

use super::Builtin;
use crate::text::words;
use crate::xml::{Pattern, is_space};

#[derive(Debug)]
pub(crate) enum SimpleType {
    Builtin(Builtin),
    List(Arc<SimpleType>),
    Union(Vec<Arc<SimpleType>>),
    Restricted(Box<Restricted>),
}

#[derive(Debug)]
pub(crate) struct Restricted {
    pub(super) base: Arc<SimpleType>,
    pub(super) choices: Vec<Choice>,
    /// Alternatives, each with its source.
    pub(super) patterns: Vec<(String, Pattern)>,
    pub(super) bounds: Vec<(&'static LimitFacet, f64)>,
    /// The type's own words for what its patterns accept.
    pub(super) description: Option<String>,
}

/// A value of an enumeration.
#[derive(Debug)]
pub(crate) struct Choice {
    pub value: String,
    pub documentation: Option<String>,
}

/// A facet that bounds a number or a length.
#[derive(Debug)]
pub(super) struct LimitFacet {
    pub name: &'static str,
    wording: &'static str,
    holds: fn(&f64, &f64) -> bool,
}

pub(super) static BOUNDS: [LimitFacet; 7] = [
    LimitFacet { name: "minInclusive", wording: "at least", holds: f64::ge },
    LimitFacet { name: "minExclusive", wording: "more than", holds: f64::gt },
    LimitFacet { name: "maxInclusive", wording: "at most", holds: f64::le },
    LimitFacet { name: "maxExclusive", wording: "less than", holds: f64::lt },
    LimitFacet { name: "length", wording: "a length of", holds: f64::eq },
    LimitFacet { name: "minLength", wording: "a length of at least", holds: f64::ge },
    LimitFacet { name: "maxLength", wording: "a length of at most", holds: f64::le },
];

/// The part of a value that does not fit, and what was expected there.
pub(super) struct Misfit<'a> {
    pub part: &'a str,
    pub expected: String,
}

impl SimpleType {
    /// The values that it, or an item of it, enumerates.
    pub fn choices(&self) -> Vec<&Choice> {
        match self {
            Self::Builtin(_) => Vec::new(),
            Self::List(item) => item.choices(),
            Self::Union(members) => members.iter().flat_map(|member| member.choices()).collect(),
            Self::Restricted(restricted) if restricted.choices.is_empty() => restricted.base.choices(),
            Self::Restricted(restricted) => restricted.choices.iter().collect(),
        }
    }

    /// Whether a value is a list of items with spaces between.
    pub fn is_list(&self) -> bool {
        matches!(self.unrestricted(), Self::List(_))
    }

    pub fn accepts(&self, value: &str) -> bool {
        self.check(value).is_ok()
    }

    pub(super) fn accepts_all(&self) -> bool {
        matches!(self, Self::Builtin(Builtin::String | Builtin::Token))
    }

    pub(super) fn unrestricted(&self) -> &Self {
        match self {
            Self::Restricted(restricted) => restricted.base.unrestricted(),
            _ => self,
        }
    }

    pub(super) fn check<'a>(&self, value: &'a str) -> Result<(), Misfit<'a>> {
        let keeps_space = matches!(self.unrestricted(), Self::Builtin(Builtin::String) | Self::Union(_));
        let value = if keeps_space { value } else { value.trim_matches(is_space) };
        let expected = match self {
            Self::Builtin(builtin) => (!builtin.accepts(value)).then(|| builtin.description()),
            Self::List(item) => return value.split_ascii_whitespace().try_for_each(|part| item.check(part)),
            Self::Union(members) => {
                let expected = members.iter().map(|member| member.check(value).err().map(|misfit| misfit.expected));
                expected.collect::<Option<Vec<_>>>().map(|expected| expected.join(", or "))
            }
            Self::Restricted(restricted) => {
                restricted.base.check(value)?;
                restricted.unmet(value)
            }
        };
        expected.map_or(Ok(()), |expected| Err(Misfit { part: value, expected }))
    }
}

impl Restricted {
    pub(super) fn new(base: Arc<SimpleType>) -> Self {
        Self { base, choices: Vec::new(), patterns: Vec::new(), bounds: Vec::new(), description: None }
    }

    /// What was expected, if `value` is not that.
    fn unmet(&self, value: &str) -> Option<String> {
        if !self.choices.is_empty() && !self.choices.iter().any(|choice| choice.value == value) {
            return Some(words::list(self.choices.iter().map(|choice| format!("\"{}\"", choice.value)), "or", 8));
        }
        if !self.patterns.is_empty() && !self.patterns.iter().any(|(_, pattern)| pattern.is_match(value)) {
            let sources = words::list(self.patterns.iter().map(|(source, _)| source), "or", 3);
            return Some(self.description.clone().unwrap_or_else(|| format!("a match for {sources}")));
        }
        let measure = |bound: &LimitFacet| match bound.name.ends_with("clusive") {
            true => value.parse().unwrap_or(f64::NAN),
            false if self.base.is_list() => value.split_ascii_whitespace().count() as f64,
            false => value.chars().count() as f64,
        };
        let (bound, limit) = self.bounds.iter().find(|(bound, limit)| !(bound.holds)(&measure(bound), limit))?;
        Some(format!("{} {limit}", bound.wording))
    }
}
