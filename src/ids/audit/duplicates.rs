//! Enumeration values that come twice.

use rustc_hash::FxHashSet;

use super::RuleInput;
use crate::ids::Constraint;
use crate::text::{Diagnostic, Fix, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let mut seen = FxHashSet::default();
    let constraints = context.sites.iter().flat_map(|site| site.facet.constraints());
    for restriction in constraints.flat_map(Constraint::restrictions) {
        seen.clear();
        // As written, since lowering adds the 1.0 spelling of a draft's boolean in the same place.
        let mut end = 0;
        for value in restriction.enumeration.iter().take_while(|v| std::mem::replace(&mut end, v.span.end) < v.span.end)
        {
            if !seen.insert(&value.value) {
                let element = context.element_at(value.span.start);
                let safe = element.children().next().is_none();
                let fix = Fix { safe, ..Fix::offer("Remove the duplicate", vec![element.remove()]) };
                let message = format!("{} is in this enumeration already", words::quoted(&value.value));
                found.push(Diagnostic::warning("duplicate-value", value.span, message).with_fixes([fix]));
            }
        }
    }
}
