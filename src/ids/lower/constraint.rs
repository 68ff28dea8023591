//! Simple values and restrictions.

use super::{Reading, child, is, look_up, owned};
use crate::ids::{Constraint, Dialect, Limit, Literal, Restriction};
use crate::xml::Element;

/// The constraint in the child `name` of a facet.
pub(super) fn constraint(facet: Element, name: &str, reading: Reading) -> Option<Constraint> {
    let holder = child(facet, name)?;
    // Bare text is an XSD error, but can only mean a simple value.
    if let Some(simple) = child(holder, "simpleValue")
        .or_else(|| holder.first_text().filter(|_| holder.children().next().is_none()).map(|_| holder))
    {
        return Some(Constraint::Simple(owned(simple.text())));
    }
    let mut restrictions: Vec<_> =
        holder.children().filter(|part| is(*part, "restriction")).map(|part| restriction(part, reading)).collect();
    match restrictions.len() {
        0 | 1 => restrictions.pop().map(|only| Constraint::Restriction(Box::new(only))),
        _ => Some(Constraint::AnyOf(restrictions)),
    }
}

/// The `value` of an attribute or property. The drafts wrote TRUE and FALSE, so there each gets its 1.0 spelling too.
pub(super) fn value(facet: Element, reading: Reading) -> Option<Constraint> {
    let mut value = constraint(facet, "value", reading)?;
    let respelt = |old: &Literal| {
        let word =
            ["true", "false"].into_iter().find(|word| old.value.eq_ignore_ascii_case(word) && old.value != *word)?;
        Some(Literal { value: word.into(), span: old.span })
    };
    let added: Vec<_> = value.values().take_while(|_| reading.dialect == Dialect::Draft).filter_map(respelt).collect();
    match &mut value {
        Constraint::Simple(only) if !added.is_empty() => {
            let enumeration = [vec![only.clone()], added].concat();
            value = Constraint::Restriction(Box::new(Restriction {
                span: only.span,
                enumeration,
                ..Restriction::default()
            }));
        }
        Constraint::Restriction(restriction) => restriction.enumeration.extend(added),
        _ => {}
    }
    Some(value)
}

fn restriction(element: Element, reading: Reading) -> Restriction {
    let base = element.attribute("base").map(|base| Literal {
        value: base.value.trim().rsplit(':').next().unwrap_or_default().into(),
        span: base.span,
    });
    let mut restriction =
        Restriction { span: element.span(), base, pattern_limit: reading.pattern_limit, ..Restriction::default() };
    for part in element.children() {
        let Some(value) = part.attribute("value").map(owned) else { continue };
        if is(part, "enumeration") {
            restriction.enumeration.push(value);
        } else if is(part, "pattern") {
            restriction.patterns.push(value);
        } else if let Some(limit) = look_up(part.name(), &Limit::TAGS) {
            restriction.limits.push((limit, value));
        }
    }
    restriction
}
