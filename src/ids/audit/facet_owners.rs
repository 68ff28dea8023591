//! Facets that no object of their classes can have.

use super::RuleInput;
use crate::ids::scope::Classes;
use crate::ids::{Cardinality, FacetKind, Relation};
use crate::ifc::{ClassId, Schema};
use crate::text::Diagnostic;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in context.sites.iter().filter(|site| site.facet.cardinality == Cardinality::Required) {
        let (what, can_have): (_, fn(&Schema, ClassId) -> bool) = match &site.facet.kind {
            FacetKind::Property(_) => ("have properties", is_root_or_resource),
            FacetKind::Classification(_) => ("be classified", is_root_or_resource),
            FacetKind::Material(_) => ("have a material", is_root),
            FacetKind::PartOf(part_of) if !matches!(part_of.relation, Relation::Other(_)) => {
                ("be part of anything", is_root)
            }
            _ => continue,
        };
        if matches!(&site.subject, Classes::Only(classes) if !classes.is_empty())
            && !site.subject.iter(site.listed).any(|(schema, class)| can_have(schema, class))
        {
            let message = format!("{} cannot {what}, so no object meets this facet", site.subject.wording(site.listed));
            found.push(Diagnostic::error("impossible-facet", site.facet.head, message));
        }
    }
}

fn is_root(schema: &Schema, class: ClassId) -> bool {
    schema.class("IfcRoot").is_some_and(|root| schema.is_a(class, root))
}

/// Materials, profiles and other resources are classified through external references.
fn is_root_or_resource(schema: &Schema, class: ClassId) -> bool {
    is_root(schema, class)
        || schema.ancestors(class).any(|above| matches!(schema.name(above), "IfcMaterial" | "IfcProfileDef"))
        || schema.inverse_attributes(class).any(|inverse| inverse.name.starts_with("HasExternalReference"))
}
