//! Cardinalities under which a facet or a specification asks for nothing, or for what IDS rules out.

use super::RuleInput;
use crate::ids::{Cardinality, Dialect, Facet, FacetKind};
use crate::text::{Diagnostic, Fix};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    // These agreements came with the word `cardinality`.
    if context.dialect == Dialect::Draft {
        return;
    }
    let specification = context.specification;
    if specification.cardinality == Cardinality::Optional && specification.requirements.is_empty() {
        let message = "an optional specification without requirements cannot fail; add one, or set minOccurs to 1";
        found.push(Diagnostic::new(context.officially_rejected(), "cannot-fail", specification.head, message));
    }
    found.extend(specification.requirements.iter().filter_map(|facet| match facet.cardinality {
        Cardinality::Required => None,
        Cardinality::Optional => check_optional(facet, context),
        Cardinality::Prohibited => check_prohibited(facet, context),
    }));
}

fn check_optional(facet: &Facet, context: &RuleInput) -> Option<Diagnostic> {
    let lacking = match &facet.kind {
        _ if facet.nested().next().is_some() || facet.is_unique() => return None,
        FacetKind::Property(property) if property.data_type.is_none() && property.value.is_none() => "a dataType",
        FacetKind::Attribute(attribute) if attribute.value.is_none() => "a value",
        FacetKind::Classification(classification) if classification.value.is_none() => "a value",
        FacetKind::Material(material) if material.value.is_none() => "a value",
        FacetKind::Measure(measure) if measure.value.is_none() && measure.rank.is_none() => "a value",
        _ => return None,
    };
    let element = context.element(facet);
    let message =
        format!("an optional {} without {lacking} asks for nothing; add one, or make it required", element.name());
    let fix = Fix::offer("Make it required", vec![element.set_attribute("cardinality", "required")]);
    let span = element.attribute("cardinality")?.span;
    Some(Diagnostic::new(context.officially_rejected(), "cannot-fail", span, message).with_fixes([fix]))
}

fn check_prohibited(facet: &Facet, context: &RuleInput) -> Option<Diagnostic> {
    let FacetKind::Property(property) = &facet.kind else { return None };
    let detail = property.value.as_ref().map(|_| "value").or(property.data_type.as_ref().map(|_| "dataType"))?;
    let element = context.element(facet);
    let message = format!(
        "IDS does not allow a {detail} on a prohibited property; prohibit the whole property, or state what is allowed"
    );
    let edits = element.remove_attribute("dataType").into_iter().chain(element.child("value").map(|v| v.remove()));
    let fix = Fix::offer("Prohibit the whole property", edits.collect());
    let span = element.attribute("cardinality")?.span;
    Some(Diagnostic::new(context.officially_rejected(), "prohibited-detail", span, message).with_fixes([fix]))
}
