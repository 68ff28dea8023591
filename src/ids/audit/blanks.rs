//! Names and values that are empty, or have blanks round them.

use super::RuleInput;
use crate::ids::Literal;
use crate::text::{Diagnostic, Edit, Fix, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        for constraint in site.facet.constraints() {
            found.extend(constraint.values().filter_map(|value| stray_space(value, context)));
            let mut texts = constraint.values().chain(constraint.patterns());
            // buildingSMART reads an empty predefined type as none.
            if let Some(first) = texts.next().filter(|first| first.value.is_empty() && site.entity().is_none())
                && texts.all(|text| text.value.is_empty())
            {
                let message = "this is empty, and empty text meets no facet; fill it in, or use the pattern .+ for any";
                found.push(Diagnostic::new(context.officially_rejected(), "empty-value", first.span, message));
            }
        }
    }
}

fn stray_space(value: &Literal, context: &RuleInput) -> Option<Diagnostic> {
    let trimmed = value.value.trim();
    if trimmed.len() == value.value.len() || trimmed.is_empty() {
        return None;
    }
    let written = context.root.document().slice(value.span);
    // A line break comes from an editor's layout. A space may be in the model too.
    let safe = written.contains('\n') && !written.trim().contains('\n');
    let fix = Fix { safe, ..Fix::offer("Remove the blanks", vec![Edit::replace(value.span, written.trim())]) };
    let message = format!("the blanks round {} count, so that text alone does not match", words::quoted(trimmed));
    Some(Diagnostic::warning("stray-space", value.span, message).with_fixes((written != written.trim()).then_some(fix)))
}
