//! Bounds that leave no value between them.

use super::RuleInput;
use crate::ids::{Constraint, Limit, Literal};
use crate::text::Diagnostic;

type RangeEnd = (Limit, Literal);

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let constraints = context.sites.iter().flat_map(|site| site.facet.constraints());
    for restriction in constraints.flat_map(Constraint::restrictions) {
        if let Some((low, high)) = clash(&restriction.limits, &restriction.limits) {
            let message =
                format!("nothing lies between the lower bound {} and the upper bound {}", low.value, high.value);
            found.push(Diagnostic::warning("empty-range", high.span, message));
        }
    }
}

/// A lower bound among `lows` and an upper one among `highs` that nothing meets together.
pub(super) fn clash<'a>(lows: &'a [RangeEnd], highs: &'a [RangeEnd]) -> Option<(&'a Literal, &'a Literal)> {
    let mut pairs = lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high)));
    pairs.find(|(low, high)| excludes(low, high)).map(|(low, high)| (&low.1, &high.1))
}

fn excludes((lower, low): &RangeEnd, (upper, high): &RangeEnd) -> bool {
    use Limit::{Length, MaxExclusive, MaxInclusive, MaxLength, MinExclusive, MinInclusive, MinLength};
    let (Some(low), Some(high)) = (low.number(), high.number()) else { return false };
    match (lower, upper) {
        (MinInclusive, MaxInclusive) | (MinLength | Length, MaxLength | Length) => low > high,
        (MinInclusive | MinExclusive, MaxInclusive | MaxExclusive) => low >= high,
        _ => false,
    }
}
