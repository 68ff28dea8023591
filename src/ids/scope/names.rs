//! Which IFC names a constraint admits.

use crate::ids::{Constraint, Literal};
use crate::xml::Pattern;

/// A constraint made ready to try on many names. Spelt-out names match in any case.
pub(crate) struct Names<'a>(Vec<Alternative<'a>>);

struct Alternative<'a> {
    values: &'a [Literal],
    /// `None` stands for a pattern with an error, which matches nothing.
    patterns: Vec<Option<Pattern>>,
}

impl<'a> Names<'a> {
    pub fn new(constraint: &'a Constraint) -> Self {
        if let Constraint::Simple(name) = constraint {
            return Self(vec![Alternative { values: std::slice::from_ref(name), patterns: Vec::new() }]);
        }
        let alternatives = constraint.restrictions().iter().map(|restriction| Alternative {
            values: &restriction.enumeration,
            patterns: restriction
                .patterns
                .iter()
                .map(|pattern| Pattern::within(&pattern.value, restriction.pattern_limit).ok())
                .collect(),
        });
        Self(alternatives.collect())
    }

    /// Whether only names that the constraint spells out can match.
    pub fn are_spelt_out(&self) -> bool {
        self.0.iter().all(|alternative| !alternative.values.is_empty())
    }

    pub fn admits(&self, name: &str) -> bool {
        self.0.iter().any(|Alternative { values, patterns }| {
            (values.is_empty() || values.iter().any(|value| value.value.eq_ignore_ascii_case(name)))
                && (patterns.is_empty() || patterns.iter().flatten().any(|pattern| pattern.is_match(name)))
        })
    }
}
