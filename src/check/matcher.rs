//! A constraint compiled for testing names and values.

use std::cmp::Ordering;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::look_alike;
use super::phrase::LISTED;
use crate::ids::{self, Constraint, Limit, Literal, Restriction};
use crate::ifc::{Datum, Model, Moment, Read, Scalar};
use crate::text::words;
use crate::xml::Pattern;

/// Whether a real is `wanted` within the tolerance of IDS. The last factor keeps the very edge in, despite rounding.
pub(super) fn nearly_equal(found: f64, wanted: f64) -> bool {
    (found - wanted).abs() <= (wanted.abs() * 1e-6 + 1e-6) * (1.0 + 1e-9)
}

pub(super) struct Matcher<'a> {
    constraint: &'a Constraint,
    /// Alternatives.
    rules: Vec<CompiledRestriction<'a>>,
    wording: OnceLock<String>,
    /// Its values, by how they look.
    looks: OnceLock<FxHashMap<String, &'a str>>,
}

/// Every part that it has must hold.
#[derive(Default)]
struct CompiledRestriction<'a> {
    values: Option<Values<'a>>,
    /// A pattern that does not compile is left out, and so matches nothing.
    patterns: Option<Vec<Pattern>>,
    limits: Vec<Bound>,
}

/// The allowed values, read as each type of data.
struct Values<'a> {
    texts: FxHashSet<&'a str>,
    integers: Vec<i64>,
    reals: Vec<f64>,
    /// Only under a base that is a date, time or duration. A simple value is text.
    moments: Vec<Moment>,
}

struct Bound {
    limit: Limit,
    number: Option<f64>,
    moment: Option<Moment>,
}

impl<'a> Matcher<'a> {
    pub fn new(constraint: &'a Constraint) -> Self {
        let rules = match constraint {
            Constraint::Simple(value) => {
                vec![CompiledRestriction {
                    values: Some(Values::new(std::slice::from_ref(value), false)),
                    ..CompiledRestriction::default()
                }]
            }
            _ => constraint.restrictions().iter().map(CompiledRestriction::new).collect(),
        };
        Self { constraint, rules, wording: OnceLock::new(), looks: OnceLock::new() }
    }

    /// The one text that matches, for a simple value.
    pub fn simple(&self) -> Option<&'a str> {
        match self.constraint {
            Constraint::Simple(value) => Some(&value.value),
            _ => None,
        }
    }

    /// Whether it bounds a value from below or above.
    pub fn is_range(&self) -> bool {
        self.rules.iter().flat_map(|rule| &rule.limits).any(Bound::is_on_value)
    }

    /// Whether every number below one that matches does too.
    pub fn is_only_a_maximum(&self) -> bool {
        let is_maximum = |bound: &Bound| {
            matches!(bound.limit, Limit::MaxInclusive | Limit::MaxExclusive)
                || bound.limit == Limit::MinInclusive && bound.number <= Some(0.0)
        };
        self.rules
            .iter()
            .all(|rule| rule.values.is_none() && rule.patterns.is_none() && rule.limits.iter().all(is_maximum))
    }

    /// Whether it bounds a value on a side on which a range is open.
    pub fn needs_bound(&self, is_open_below: bool, is_open_above: bool) -> bool {
        let needs = |bound: &Bound| match bound.limit {
            Limit::MinInclusive | Limit::MinExclusive => is_open_below,
            Limit::MaxInclusive | Limit::MaxExclusive => is_open_above,
            _ => false,
        };
        self.rules.iter().flat_map(|rule| &rule.limits).any(needs)
    }

    /// For a value of a model.
    #[inline]
    pub fn admits(&self, model: &Model, datum: &Datum<'_>) -> Read<bool> {
        let value = model.in_si(datum)?;
        if self.rules.iter().any(CompiledRestriction::reads_moments) {
            model.require_moment(datum)?;
        }
        Ok(self.matches(&value))
    }

    /// How a text differs from an allowed value that looks the same.
    pub fn hidden_difference(&self, found: &str) -> Option<String> {
        let by_looks = || self.constraint.values().map(|one| (look_alike::looks(&one.value), &*one.value)).collect();
        let looks = Some(self.looks.get_or_init(by_looks)).filter(|looks| !looks.is_empty())?;
        look_alike::difference(found, looks.get(&look_alike::looks(found))?)
    }

    pub fn matches(&self, value: &Scalar<'_>) -> bool {
        self.rules.iter().any(|rule| rule.matches(value))
    }

    pub fn matches_text(&self, text: &str) -> bool {
        self.simple().map_or_else(|| self.matches(&Scalar::Text(text.into())), |simple| simple == text)
    }

    /// For a class, given in upper case and as declared. Values may be in any case.
    pub fn matches_class(&self, upper: &str, declared: &str) -> bool {
        let mut values = self.constraint.values().map(|literal| literal.value.as_str());
        let as_written = values.find(|text| text.trim().eq_ignore_ascii_case(upper));
        [Some(upper), Some(declared), as_written].into_iter().flatten().any(|name| self.matches_text(name))
    }

    /// What is expected, in words.
    pub fn wording(&self) -> &str {
        self.wording.get_or_init(|| ids::wording::constraint(self.constraint))
    }

    /// A simple name as it is, and any other as `noun` with its constraint.
    pub fn name_or(&self, noun: &str) -> String {
        let patterns = self.constraint.patterns().map(|pattern| words::quoted(&pattern.value));
        match (self.simple(), self.rules.as_slice()) {
            (Some(name), _) => name.to_owned(),
            (_, [CompiledRestriction { values: Some(_), .. }]) => format!("{noun} {}", self.wording()),
            (_, [CompiledRestriction { limits, .. }]) if limits.is_empty() => {
                format!("{noun} matching {}", words::list(patterns, "or", LISTED))
            }
            _ => format!("{noun} ({})", self.wording()),
        }
    }
}

impl<'a> CompiledRestriction<'a> {
    fn new(restriction: &'a Restriction) -> Self {
        let Restriction { base, enumeration, patterns, limits, .. } = restriction;
        let is_temporal =
            base.as_ref().is_some_and(|base| ["date", "dateTime", "time", "duration"].contains(&&*base.value));
        let compiled = || {
            patterns
                .iter()
                .filter_map(|pattern| Pattern::within(&pattern.value, restriction.pattern_limit).ok())
                .collect()
        };
        let bound = |(limit, text): &(Limit, Literal)| Bound {
            limit: *limit,
            number: real(&text.value),
            moment: Moment::parse(text.value.trim()),
        };
        Self {
            values: (!enumeration.is_empty()).then(|| Values::new(enumeration, is_temporal)),
            patterns: (!patterns.is_empty()).then(compiled),
            limits: limits.iter().map(bound).collect(),
        }
    }

    fn reads_moments(&self) -> bool {
        self.limits.iter().any(|bound| bound.moment.is_some())
            || self.values.as_ref().is_some_and(|all| !all.moments.is_empty())
    }

    fn matches(&self, value: &Scalar<'_>) -> bool {
        let fits = |pattern: &Pattern| matches!(value, Scalar::Text(text) if pattern.is_match(text));
        !matches!(value, Scalar::Opaque(_))
            && self.values.as_ref().is_none_or(|values| values.contains(value))
            && self.limits.iter().all(|bound| bound.admits(value))
            && self.patterns.as_ref().is_none_or(|patterns| patterns.iter().any(fits))
    }
}

impl<'a> Values<'a> {
    fn new(literals: &'a [Literal], is_temporal: bool) -> Self {
        let texts = literals.iter().map(|literal| literal.value.as_str());
        Self {
            integers: texts.clone().filter_map(|text| text.trim().parse().ok()).collect(),
            reals: texts.clone().filter_map(real).collect(),
            moments: texts.clone().filter(|_| is_temporal).filter_map(|text| Moment::parse(text.trim())).collect(),
            texts: texts.collect(),
        }
    }

    fn contains(&self, value: &Scalar<'_>) -> bool {
        match value {
            Scalar::Text(text) if self.moments.is_empty() => self.texts.contains(text.as_ref()),
            Scalar::Text(text) => Moment::parse(text).is_some_and(|moment| self.moments.contains(&moment)),
            Scalar::Integer(number) => self.integers.contains(number),
            Scalar::Real(number) => self.reals.iter().any(|&wanted| nearly_equal(*number, wanted)),
            Scalar::Boolean(truth) => {
                let spellings = if *truth { ["true", "1"] } else { ["false", "0"] };
                self.texts.iter().any(|text| spellings.contains(&text.trim()))
            }
            Scalar::Opaque(_) => false,
        }
    }
}

impl Bound {
    fn is_on_value(&self) -> bool {
        matches!(self.limit, Limit::MinInclusive | Limit::MinExclusive | Limit::MaxInclusive | Limit::MaxExclusive)
    }

    fn admits(&self, value: &Scalar<'_>) -> bool {
        self.compare(value).is_some_and(match self.limit {
            Limit::MinInclusive | Limit::MinLength => Ordering::is_ge,
            Limit::MinExclusive => Ordering::is_gt,
            Limit::MaxInclusive | Limit::MaxLength | Limit::TotalDigits | Limit::FractionDigits => Ordering::is_le,
            Limit::MaxExclusive => Ordering::is_lt,
            Limit::Length => Ordering::is_eq,
        })
    }

    /// How the side of the value that is limited compares to the bound, if the value has such a side.
    fn compare(&self, value: &Scalar<'_>) -> Option<Ordering> {
        let found = match (self.limit, value) {
            (Limit::Length | Limit::MinLength | Limit::MaxLength, Scalar::Text(text)) => text.chars().count() as f64,
            (Limit::TotalDigits, _) => digits(value.number()?).0 as f64,
            (Limit::FractionDigits, _) => digits(value.number()?).1 as f64,
            _ if !self.is_on_value() => return None,
            (_, Scalar::Text(text)) if self.number.is_none() => return Moment::parse(text)?.order(self.moment?),
            (_, Scalar::Text(text)) => real(text).filter(|number| number.is_finite())?,
            _ => value.number()?,
        };
        found.partial_cmp(&self.number?)
    }
}

/// An `xs:double`. Rust would also read words such as "infinity".
fn real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite() || text.trim().ends_with("INF"))
}

/// How many digits a number has in all, and after the point.
fn digits(number: f64) -> (usize, usize) {
    let text = number.abs().to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    (whole.trim_start_matches('0').len() + fraction.len(), fraction.len())
}
