//! Parts of extended IDS that cannot be used together.

use super::RuleInput;
use crate::ids::{Cardinality, Facet, FacetKind, PartOf, Quantifier};
use crate::text::{Diagnostic, Span};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        if site.facet.is_unique() && site.facet.cardinality == Cardinality::Prohibited {
            let span = context.element(site.facet).attribute("unique").map_or(site.facet.head, |unique| unique.span);
            found.push(forbidden(span, "a prohibited value cannot be unique; remove one of the two".into()));
        }
        match &site.facet.kind {
            FacetKind::Attribute(attribute) if attribute.nested.iter().any(Facet::is_readable) => {
                let element = context.element(site.facet);
                let value = element.child("value").map(|value| ("<value>", value.head()));
                let others = ["rank", "compare", "unique"].map(|name| Some((name, element.attribute(name)?.span)));
                found.extend(value.into_iter().chain(others.into_iter().flatten()).map(|(what, span)| {
                    forbidden(span, format!("{what} cannot stand beside nested facets; put it in a nested <attribute>"))
                }));
            }
            FacetKind::PartOf(part_of) => match part_of.quantifier {
                Quantifier::Count { min, max: Some(max), .. } if min > max => {
                    let span = context.element(site.facet).attribute("minCount").map_or(site.facet.head, |n| n.span);
                    found.push(forbidden(span, format!("minCount {min} is more than maxCount {max}")));
                }
                Quantifier::Count { .. } => {}
                _ => check_keyword(site.facet, part_of, context, found),
            },
            _ => {}
        }
    }
}

fn check_keyword(facet: &Facet, part_of: &PartOf, context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let element = context.element(facet);
    let Some(keyword) = element.children().find(|child| child.name().starts_with("multi")) else { return };
    let counts = element.attributes().filter(|attribute| matches!(attribute.name(), "minCount" | "maxCount"));
    let comparisons = element.children().flat_map(|child| child.attributes()).filter(|a| a.name() == "compare");
    let totals = element.children().filter(|child| child.name() == "total").map(|total| total.head());
    for span in counts.chain(comparisons).map(|attribute| attribute.head()).chain(totals) {
        let what = element.document().slice(span);
        found.push(forbidden(span, format!("{what} cannot stand beside <{}>; remove one", keyword.tag())));
    }
    let properties = || element.children().filter(|child| child.name() == "property");
    if !matches!(part_of.quantifier, Quantifier::All | Quantifier::None) && properties().next().is_none() {
        found.push(forbidden(keyword.head(), "this keyword compares properties; add a nested <property>".into()));
    }
    if let Quantifier::Same { .. } = part_of.quantifier {
        let message = "this value is ignored: the keyword asks only that the objects have the same one";
        let values = properties().filter_map(|property| property.child("value"));
        found.extend(values.map(|value| Diagnostic::warning("ignored-value", value.head(), message)));
    }
}

fn forbidden(span: Span, message: String) -> Diagnostic {
    Diagnostic::error("forbidden-combination", span, message)
}
