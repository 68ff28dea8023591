//! Classes whose subtypes the author may expect to be included.

use super::{AuditedFile, RuleInput};
use crate::ids::rewrite::Expansion;
use crate::text::{Diagnostic, Fix, Severity, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some(entity) = site.entity() else { continue };
        if entity.with_subtypes {
            continue;
        }
        // Whoever lists several classes has chosen among them, and in a requirement a subtype fails for all to see.
        let deserves_hint = entity.name.values().count() == 1
            && context.element(site.facet).ancestors().any(|outer| outer.name() == "applicability");
        for name in entity.name.values() {
            let Some(expansion) = Expansion::of(name, site) else { continue };
            let (class, subtypes) = (&name.value, words::list(&expansion.subtypes, "or", 3));
            let diagnostic = if expansion.is_abstract {
                let message =
                    format!("{class} is abstract and matches no object; name its subtypes, such as {subtypes}");
                Diagnostic::warning("abstract-class", name.span, message)
            } else if deserves_hint {
                let message = format!("{class} does not include its subtypes, so no {subtypes} is selected");
                Diagnostic::new(Severity::Hint, "has-subtypes", name.span, message)
            } else {
                continue;
            };
            let edit = expansion.edit(context.root.document());
            found.push(diagnostic.with_fixes(edit.map(|edit| Fix::offer(expansion.title(), vec![edit]))));
        }
    }
}

/// Keeps the first hint on each class.
pub(super) fn hint_once(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    let mut hinted = rustc_hash::FxHashSet::default();
    found.retain(|one| one.code != "has-subtypes" || hinted.insert(file.root.document().slice(one.span)));
}
