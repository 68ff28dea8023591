//! Simple values and restrictions.

use super::{child, is, look_up, owned};
use crate::ids::{Constraint, Limit, Literal, Restriction};
use crate::xml::Element;

const LIMITS: &[(&str, Limit)] = &[
    ("minInclusive", Limit::MinInclusive),
    ("minExclusive", Limit::MinExclusive),
    ("maxInclusive", Limit::MaxInclusive),
    ("maxExclusive", Limit::MaxExclusive),
    ("length", Limit::Length),
    ("minLength", Limit::MinLength),
    ("maxLength", Limit::MaxLength),
    ("totalDigits", Limit::TotalDigits),
    ("fractionDigits", Limit::FractionDigits),
];

/// The constraint in the child `name` of a facet.
pub(super) fn constraint(facet: Element, name: &str) -> Option<Constraint> {
    let holder = child(facet, name)?;
    // Bare text is an XSD error, but can only mean a simple value.
    if let Some(simple) = child(holder, "simpleValue").or_else(|| holder.first_text().map(|_| holder)) {
        return Some(Constraint::Simple(owned(simple.text())));
    }
    let mut restrictions: Vec<_> = holder.children().filter(|part| is(*part, "restriction")).map(restriction).collect();
    match restrictions.len() {
        0 | 1 => restrictions.pop().map(|only| Constraint::Restriction(Box::new(only))),
        _ => Some(Constraint::AnyOf(restrictions)),
    }
}

fn restriction(element: Element) -> Restriction {
    let base = element.attribute("base").map(|base| Literal {
        value: base.value.trim().rsplit(':').next().unwrap_or_default().into(),
        span: base.span,
    });
    let mut restriction = Restriction { span: element.span(), base, ..Restriction::default() };
    for part in element.children() {
        let Some(value) = part.attribute("value").map(owned) else { continue };
        if is(part, "enumeration") {
            restriction.enumeration.push(value);
        } else if is(part, "pattern") {
            restriction.patterns.push(value);
        } else if let Some(limit) = look_up(part.name(), LIMITS) {
            restriction.limits.push((limit, value));
        }
    }
    restriction
}
