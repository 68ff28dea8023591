//! Simple values that are typed as a comparison or a list, which IDS takes letter by letter.

use super::RuleInput;
use crate::ids::Constraint;
use crate::ids::sketch::shorthand::pattern;
use crate::text::{Diagnostic, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some(Constraint::Simple(value)) = site.value() else { continue };
        if value.value.contains(['<', '>', '≤', '≥', '|'])
            && pattern!(r"^\s*([<>]=?|[≤≥])\s*-?[0-9]|\S \| \S").is_match(&value.value)
        {
            let message = format!(
                "only the very text {} matches this; a limit or a list needs a restriction",
                words::quoted(&value.value)
            );
            found.push(Diagnostic::warning("shorthand", value.span, message));
        }
    }
}
