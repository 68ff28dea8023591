//! Classes that no listed IFC version has, or that are not in upper case.

use super::spelling::{self, Vocabulary};
use super::{RuleInput, patterns};
use crate::ids::scope::Classes;
use crate::text::{Diagnostic, Severity};

const CLASSES: Vocabulary = Vocabulary {
    code: "unknown-class",
    noun: "class",
    knows: |schema, name| Classes::look_up(schema, name).is_some(),
    names: |schema| Classes::names(schema).collect(),
    synonyms: &[
        ("ROOM", "SPACE"),
        ("STOREY", "BUILDINGSTOREY"),
        ("LEVEL", "BUILDINGSTOREY"),
        ("FLOOR", "SLAB"),
        ("CEILING", "COVERING"),
        ("FOUNDATION", "FOOTING"),
        ("OPENING", "OPENINGELEMENT"),
    ],
};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some(entity) = site.entity() else { continue };
        found.extend(entity.name.values().filter_map(|name| CLASSES.check(name, site.listed, context)));
        if site.named.is_empty()
            && let Some((span, wording)) = spelling::sound_patterns(&entity.name)
        {
            if let Some(mut anchored) = entity.name.patterns().find_map(patterns::anchors) {
                // No class has ^ or $ in its name, so they can only be meant as anchors.
                anchored.fixes.iter_mut().for_each(|fix| fix.safe = true);
                found.push(Diagnostic { severity: Severity::Error, ..anchored });
                continue;
            }
            let versions = spelling::versions(site.listed.iter(), "or");
            let message =
                format!("no class of {versions} is {wording}; a pattern must match the whole upper-case name");
            found.push(Diagnostic::error(CLASSES.code, span, message));
        }
    }
}
