//! The four things that a result can be, and how many there are of each.

use serde::Serialize;

use super::{SpecificationReport, Status};
use crate::ids::Cardinality;
use crate::text::words;

/// A status, with the passes set apart for which nothing was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Grade {
    Passed,
    Failed,
    MatchedNothing,
    Invalid,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Totals {
    passed: usize,
    failed: usize,
    matched_nothing: usize,
    invalid: usize,
}

impl Grade {
    pub fn of(status: Status, cardinality: Cardinality, applicable: usize) -> Self {
        match status {
            Status::Pass if cardinality == Cardinality::Optional && applicable == 0 => Self::MatchedNothing,
            Status::Pass => Self::Passed,
            Status::Fail => Self::Failed,
            Status::Invalid => Self::Invalid,
        }
    }
}

impl Totals {
    pub fn of<'a>(results: impl IntoIterator<Item = &'a SpecificationReport>) -> Self {
        let mut totals = Self::default();
        for result in results {
            *match result.grade {
                Grade::Passed => &mut totals.passed,
                Grade::Failed => &mut totals.failed,
                Grade::MatchedNothing => &mut totals.matched_nothing,
                Grade::Invalid => &mut totals.invalid,
            } += 1;
        }
        totals
    }

    /// "158 specifications: 1 passed, 9 failed, 148 matched nothing"
    pub fn words(self, noun: &str) -> String {
        let Self { passed, failed, matched_nothing, invalid } = self;
        let all = words::count(passed + failed + matched_nothing + invalid, noun);
        let rare =
            [(matched_nothing, "matched nothing"), (invalid, "invalid")].into_iter().filter(|&(count, _)| count > 0);
        rare.fold(format!("{all}: {passed} passed, {failed} failed"), |text, (count, what)| {
            format!("{text}, {count} {what}")
        })
    }
}
