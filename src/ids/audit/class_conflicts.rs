//! An `entity` that no object in its place can meet.

use super::RuleInput;
use crate::ids::FacetKind;
use crate::text::Diagnostic;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some(entity) = site.entity() else { continue };
        let is_part_of = matches!(site.facet.kind, FacetKind::PartOf(_));
        let possible = if is_part_of { &site.reach } else { &site.subject };
        if !possible.excludes(&site.named) {
            continue;
        }
        let (named, possible) = (site.named.wording(site.listed), possible.wording(site.listed));
        let span = entity.name.span();
        found.push(if is_part_of || site.outer.is_some_and(|outer| !matches!(outer.kind, FacetKind::AnyOf(_))) {
            let way = if is_part_of { "relation" } else { context.element(site.outer.unwrap_or(site.facet)).name() };
            Diagnostic::error("unreachable-class", span, format!("this {way} leads to {possible}, never to {named}"))
        } else {
            let message = format!("no object is both {possible} and {named}; a class does not include its subtypes");
            Diagnostic::error("conflicting-classes", span, message)
        });
    }
}
