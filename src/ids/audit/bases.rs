//! Restrictions whose base is text for a number or a boolean, or the other way round.

use super::RuleInput;
use crate::text::{Diagnostic, Edit, Fix};
use crate::xml::Builtin;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        for restriction in site.value().map_or(&[][..], |value| value.restrictions()) {
            let Some((written, right)) = restriction.base.as_ref().and_then(|base| Some((base, site.base()?))) else {
                continue;
            };
            let is_wrong = match Builtin::named(&written.value) {
                Some(Builtin::String) => right != "string",
                base => right == "string" && base.is_some_and(Builtin::is_number),
            };
            // A value that does not fit is the mistake that is reported.
            let fits = |ty: Builtin| restriction.enumeration.iter().all(|value| ty.accepts(value.value.trim()));
            if is_wrong && restriction.patterns.is_empty() && Builtin::named(right).is_some_and(fits) {
                let right = context.element_at(written.span.start).qualified(right);
                let message = format!("the base {} does not fit the data type; expected {right}", written.value);
                let fix = Fix::offer(format!("Change to {right}"), vec![Edit::replace(written.span, right)]);
                let diagnostic = Diagnostic::new(context.officially_rejected(), "wrong-base", written.span, message);
                found.push(diagnostic.with_fixes([Fix { safe: restriction.limits.is_empty(), ..fix }]));
            }
        }
    }
}
