//! Measures and routes that no object of their classes can have, or that lack a part.

use super::RuleInput;
use crate::ids::scope::{Classes, Site};
use crate::ids::{Facet, FacetKind};
use crate::ifc::Measure;
use crate::text::{Diagnostic, Edit, Fix, Spanned, words};
use crate::xml::Element;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        match &site.facet.kind {
            FacetKind::Measure(measure) => found.extend(check_measure(&measure.name, &site.subject, site)),
            FacetKind::PartOf(part_of) => {
                let related = site.reach.intersection(&site.named);
                for total in part_of.totals() {
                    found.extend(total.measure().and_then(|measure| check_measure(measure, &related, site)));
                    found.extend(total.per.as_ref().and_then(|per| check_measure(per, &site.subject, site)));
                }
                found.extend(
                    context
                        .element(site.facet)
                        .children()
                        .filter(|child| child.name() == "total")
                        .filter_map(check_total),
                );
            }
            FacetKind::Route(route) if route.nested.is_empty() => {
                found.push(empty(
                    site.facet,
                    "a route needs facets that say where it leads, such as an <entity> IFCDOOR",
                ));
            }
            FacetKind::Route(_) if site.subject.excludes(&site.reach) => {
                let message =
                    format!("a route starts in a space or at an element, not at {}", site.subject.wording(site.listed));
                found.push(Diagnostic::error("impossible-facet", site.facet.head, message));
            }
            FacetKind::AnyOf(facets) if facets.is_empty() => {
                found.push(empty(site.facet, "no object meets an empty anyOf; put the alternatives in it"));
            }
            _ => {}
        }
    }
}

fn empty(facet: &Facet, message: &str) -> Diagnostic {
    Diagnostic::error("empty-facet", facet.head, message)
}

fn check_measure(
    &Spanned { value: measure, span }: &Spanned<Measure>,
    owners: &Classes,
    site: &Site,
) -> Option<Diagnostic> {
    let Classes::Only(_) = owners else { return None };
    let classes = || owners.iter(site.listed);
    classes().next()?;
    if !classes().any(|(schema, class)| measure.is_of(schema, class)) {
        let (who, others) = (owners.wording(site.listed), words::list(measure.owners(), "or", 3));
        let message = format!("{who} has no {}; only an {others} has one", measure.name());
        return Some(Diagnostic::error("impossible-facet", span, message));
    }
    let is_filling = classes().all(|(schema, class)| Measure::OpeningArea.is_of(schema, class));
    (measure == Measure::Width && is_filling).then(|| {
        let message = "Width is the short side from above, which is a door's or window's thickness; use Length, or the attribute OverallWidth";
        Diagnostic::warning("misleading-measure", span, message).with_fixes([Fix::offer("Change to Length", vec![Edit::replace(span, "Length")])])
    })
}

fn check_total(total: Element) -> Option<Diagnostic> {
    match (total.attribute("measure"), total.child("propertySet")) {
        (Some(_), Some(set)) => Some(Diagnostic::error(
            "forbidden-combination",
            set.head(),
            "a total is of a measure or of a property; remove one",
        )),
        (None, None) => Some(Diagnostic::error(
            "empty-facet",
            total.head(),
            "a total needs the attribute measure, or a propertySet and a baseName",
        )),
        _ => None,
    }
}
