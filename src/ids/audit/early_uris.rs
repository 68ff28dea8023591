//! A `uri` in an applicability, which only the draft of IDS 1.1 allows.

use super::RuleInput;
use crate::text::{Diagnostic, Fix, Span};
use crate::xml::{Document, Element};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for element in context.specification.applicability.iter().map(|facet| context.element(facet)) {
        let Some(span) = early_uri(element) else { continue };
        let message = "IDS 1.0 allows uri only in requirements, so other tools may reject the file; remove it";
        let fix = Fix::offer("Remove uri", element.remove_attribute("uri").into_iter().collect());
        found.push(Diagnostic::new(context.officially_rejected(), "early-uri", span, message).with_fixes([fix]));
    }
}

/// Whether the XSD objects to what this rule reports.
pub(in crate::ids) fn is_about_early_uri(found: &Diagnostic, document: &Document) -> bool {
    found.code == "xsd-unknown-attribute"
        && document.slice(found.span) == "uri"
        && document.element_at(found.span.start).and_then(early_uri).is_some()
}

fn early_uri(facet: Element) -> Option<Span> {
    let is_in_place =
        matches!(facet.name(), "classification" | "property" | "material") && facet.parent()?.name() == "applicability";
    let mut heads = facet.attributes().map(|attribute| attribute.head());
    heads.find(|&head| is_in_place && facet.document().slice(head) == "uri")
}
