//! Two requirements on one attribute or property that no object can meet together.

use rustc_hash::FxHashMap;

use super::{RuleInput, ranges};
use crate::ids::{Attribute, Cardinality, Constraint, Facet, FacetKind, Literal, Property, wording};
use crate::text::Diagnostic;

/// How many earlier requirements on the same name each is compared with.
const MAX_RIVALS: usize = 16;

#[derive(Clone, Copy)]
struct Demand<'a> {
    cardinality: Cardinality,
    data_type: Option<&'a str>,
    value: Option<&'a Constraint>,
}

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let mut earlier = FxHashMap::<_, smallvec::SmallVec<[Demand; 1]>>::default();
    for facet in &context.specification.requirements {
        let Some((key @ (_, name), demand)) = demand(facet) else { continue };
        let rivals = earlier.entry(key).or_default();
        if let Some(conflict) = rivals.iter().take(MAX_RIVALS).find_map(|&rival| conflict(rival, demand)) {
            let message = format!("this contradicts an earlier requirement: {name} {conflict}");
            found.push(Diagnostic::warning("contradiction", facet.head, message));
        }
        rivals.push(demand);
    }
}

/// The set and name that a facet is about, and what it asks.
fn demand(facet: &Facet) -> Option<((Option<&str>, &str), Demand<'_>)> {
    let (key, data_type, value) = match &facet.kind {
        FacetKind::Attribute(Attribute { name: Constraint::Simple(name), value, nested, .. }) if nested.is_empty() => {
            ((None, &*name.value), None, value)
        }
        FacetKind::Property(Property {
            set: Constraint::Simple(set),
            name: Constraint::Simple(name),
            data_type,
            value,
            ..
        }) => ((Some(&*set.value), &*name.value), data_type.as_ref().map(|name| &*name.value), value),
        _ => return None,
    };
    Some((key, Demand { cardinality: facet.cardinality, data_type, value: value.as_ref() }))
}

fn conflict(first: Demand, second: Demand) -> Option<String> {
    use Cardinality::{Optional, Prohibited, Required};
    let prohibits = |ban: Demand, wish: Demand| {
        ban.data_type.is_none_or(|banned| Some(banned) == wish.data_type)
            && ban.value.is_none_or(|banned| wish.value.is_some_and(|wished| includes(banned, wished)))
    };
    match (first.cardinality, second.cardinality) {
        (Required, Prohibited) if prohibits(second, first) => Some("is both required and prohibited".into()),
        (Prohibited, Required) if prohibits(first, second) => Some("is both prohibited and required".into()),
        (Required, Required | Optional) | (Optional, Required) => {
            let (a, b) = first.value.zip(second.value).filter(|(a, b)| are_disjoint(a, b))?;
            let (a, b) = (wording::constraint(a), wording::constraint(b));
            Some(format!("must be {a} and also {b}; for alternatives use one enumeration"))
        }
        _ => None,
    }
}

fn includes(outer: &Constraint, inner: &Constraint) -> bool {
    is_list(outer) && is_list(inner) && inner.values().all(|a| outer.values().any(|b| are_equal(a, b)))
}

fn are_disjoint(a: &Constraint, b: &Constraint) -> bool {
    match (a.restrictions(), b.restrictions()) {
        _ if is_list(a) && is_list(b) => !a.values().any(|a| b.values().any(|b| are_equal(a, b))),
        ([a], [b]) => ranges::clash(&a.limits, &b.limits).or(ranges::clash(&b.limits, &a.limits)).is_some(),
        _ => false,
    }
}

/// Whether it is nothing but values that are spelt out.
fn is_list(constraint: &Constraint) -> bool {
    constraint.values().next().is_some()
        && constraint.restrictions().iter().all(|part| part.patterns.is_empty() && part.limits.is_empty())
}

fn are_equal(a: &Literal, b: &Literal) -> bool {
    a.value == b.value || a.number().is_some_and(|a| Some(a) == b.number())
}
