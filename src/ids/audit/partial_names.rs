//! Names that only some of the listed IFC versions have.

use super::{RuleInput, spelling};
use crate::ids::scope::{Classes, Site};
use crate::ids::{Attribute, Constraint, FacetKind, Literal, Property};
use crate::ifc::Schema;
use crate::text::Diagnostic;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in context.sites.iter().filter(|site| site.listed.versions.len() > 1) {
        // A list of classes may have one for each version.
        if let Some(name) = site.entity().and_then(|entity| entity.name.values().next()) {
            found.extend(check_name(name, site, |schema| has_any(&site.named, schema, site)));
        }
        found.extend(match &site.facet.kind {
            FacetKind::Attribute(attribute @ Attribute { name: Constraint::Simple(name), .. }) => {
                check_name(name, site, |schema| {
                    let mut members = site.subject.members_named(&attribute.name, site.listed);
                    members.any(|member| member.schema.version() == schema.version())
                })
            }
            FacetKind::Property(Property { data_type: Some(name), .. }) => {
                check_name(name, site, |schema| schema.data_type(&name.value).is_some())
            }
            _ => None,
        });
    }
}

/// Versions without the facet's classes are left out, since those have their own warning.
pub(super) fn check_name(name: &Literal, site: &Site, has_it: impl Fn(&Schema) -> bool) -> Option<Diagnostic> {
    let relevant = || site.listed.iter().filter(|schema| has_any(&site.subject, schema, site));
    if relevant().all(&has_it) || !relevant().any(&has_it) {
        return None;
    }
    let lacking = spelling::versions(relevant().filter(|schema| !has_it(schema)), "and");
    let message = format!(
        "{} is missing from {lacking}, which ifcVersion lists; drop that version, or give it its own specification",
        name.value
    );
    Some(Diagnostic::warning("partial-name", name.span, message))
}

fn has_any(classes: &Classes, schema: &Schema, site: &Site) -> bool {
    matches!(classes, Classes::Any) || classes.iter(site.listed).any(|(of, _)| of.version() == schema.version())
}
