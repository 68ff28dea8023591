//! Classes that no listed IFC version has, or that are not in upper case.

use super::RuleInput;
use super::spelling::{self, Vocabulary};
use crate::ids::scope::Classes;
use crate::text::Diagnostic;

const CLASSES: Vocabulary = Vocabulary {
    code: "unknown-class",
    noun: "class",
    knows: |schema, name| Classes::look_up(schema, name).is_some(),
    names: |schema| Classes::names(schema).collect(),
};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some(entity) = site.entity() else { continue };
        found.extend(entity.name.values().filter_map(|name| CLASSES.check(name, site.listed, context)));
        if site.named.is_empty()
            && let Some((span, wording)) = spelling::sound_patterns(&entity.name)
        {
            let versions = spelling::versions(site.listed.iter(), "or");
            let message =
                format!("no class of {versions} is {wording}; a pattern must match the whole upper-case name");
            found.push(Diagnostic::error(CLASSES.code, span, message));
        }
    }
}
