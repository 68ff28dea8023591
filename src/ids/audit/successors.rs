//! Adds the new name, and its fix, to a finding about a name that a listed IFC version has renamed.

use super::RuleInput;
use crate::ids::scope::{Classes, Site};
use crate::ids::{FacetKind, Literal, rewrite};
use crate::ifc::{NameKind, Schema};
use crate::text::{Diagnostic, Edit, Fix};

const CODES: &[&str] = &[
    "partial-name",
    "reserved-set-name",
    "unknown-attribute",
    "unknown-class",
    "unknown-data-type",
    "unknown-property",
];

pub(super) fn offer(context: &RuleInput, diagnostics: &mut [Diagnostic]) {
    for found in diagnostics.iter_mut().filter(|found| CODES.contains(&found.code)) {
        let Some(site) = context.sites.iter().rfind(|site| site.facet.span.contains(found.span)) else { continue };
        let mut named = terms(site).into_iter().filter(|(_, name)| name.span == found.span);
        if let Some((name, (to, new))) = named.find_map(|(term, name)| Some((name, successor(term, name, site)?))) {
            let fault = found.message.split("; ").next().unwrap_or_default();
            found.message = format!("{fault}; {} has {new} in its place", to.version().name());
            let rename = Fix::offer(format!("Change to {new}"), vec![Edit::replace(name.span, &new)]);
            let is_listable = found.code == "partial-name" && site.entity().is_some();
            let both = accept_both(name, &new, context).filter(|_| is_listable);
            found.fixes = [rename].into_iter().chain(both).collect();
        }
    }
}

/// The IFC names that a facet spells out, each in every way that it can be read.
fn terms<'a>(site: &Site<'a>) -> Vec<(NameKind<'a>, &'a Literal)> {
    let mut terms: Vec<_> =
        site.entity().into_iter().flat_map(|e| e.name.values()).map(|name| (NameKind::Class, name)).collect();
    match &site.facet.kind {
        FacetKind::Attribute(attribute) if !matches!(site.subject, Classes::Any) => {
            for (schema, class) in site.subject.iter(site.listed) {
                terms.extend(
                    attribute.name.values().map(|name| (NameKind::Attribute { class: schema.name(class) }, name)),
                );
            }
        }
        FacetKind::Property(property) => {
            terms.extend(property.data_type.iter().map(|name| (NameKind::DataType, name)));
            for set in property.set.values() {
                terms.push((NameKind::Set, set));
                terms.extend(property.name.values().map(|name| (NameKind::Property { set: &set.value }, name)));
            }
        }
        _ => {}
    }
    terms
}

/// A listed version that lacks a name of another version, and what it has instead, as IDS writes it.
fn successor<'a>(term: NameKind, name: &Literal, site: &Site<'a>) -> Option<(&'a Schema, String)> {
    let written = |name: &str| {
        if matches!(term, NameKind::Class | NameKind::DataType) { name.to_ascii_uppercase() } else { name.into() }
    };
    let sources = site
        .listed
        .all()
        .iter()
        .filter(|from| term.spelling(&name.value, from).is_some_and(|own| written(own) == name.value));
    let mut ways = sources.flat_map(|from| site.listed.iter().map(move |to| (from, to)));
    ways.find_map(|(from, to)| {
        Some((to, written(term.successor(&name.value, from.version(), to)?))).filter(|(_, new)| *new != name.value)
    })
}

/// Lists the new class beside the old, so that every listed version is served.
fn accept_both(name: &Literal, new: &str, context: &RuleInput) -> Option<Fix> {
    let edit = rewrite::enumerate(context.root.document(), name, &[&name.value, new])?;
    Some(Fix::offer(format!("Accept {new} too"), vec![edit]))
}
