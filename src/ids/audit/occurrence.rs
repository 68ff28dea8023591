//! Occurrences that IDS gives no meaning.

use super::RuleInput;
use crate::ids::{Cardinality, Dialect};
use crate::text::{Diagnostic, Edit, Fix, words};
use crate::xml::Element;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let specification = context.specification;
    let element = context.element_at(specification.head.start);
    found.extend(check_counts(element, context.dialect));
    let applicability = element.child("applicability");
    found.extend(applicability.and_then(|applicability| check_counts(applicability, context.dialect)));
    if context.dialect == Dialect::Current {
        found.extend(applicability.and_then(|applicability| missing_max(applicability, context)));
    }
    if let Some(empty) = applicability.filter(|applicability| applicability.children().next().is_none()) {
        let message = "the applicability is empty; add a facet such as <entity>";
        found.push(Diagnostic::error("empty-applicability", empty.head(), message));
    }
    if specification.cardinality == Cardinality::Prohibited && !specification.requirements.is_empty() {
        let message = "maxOccurs=\"0\" prohibits these objects, so nothing can be required of them; \
                       remove the requirements, or move them into the applicability";
        let span = element.child("requirements").map_or(specification.head, Element::head);
        found.push(Diagnostic::error("invalid-occurrence", span, message));
    }
    if context.dialect == Dialect::Draft {
        found
            .extend(context.sites.iter().filter_map(|site| check_counts(context.element(site.facet), context.dialect)));
    }
}

fn missing_max(applicability: Element, context: &RuleInput) -> Option<Diagnostic> {
    // A misspelt or misplaced one is reported by the XSD.
    let is_misspelt = |name: &str| {
        name != "minOccurs" && name.starts_with(['m', 'M']) && words::closest(name, ["maxOccurs"]).is_some()
    };
    let mut attributes = applicability.ancestors().take(2).flat_map(Element::attributes);
    if attributes.any(|attribute| attribute.name() == "maxOccurs" || is_misspelt(attribute.name())) {
        return None;
    }
    let message = "without maxOccurs other tools may allow only one object; add maxOccurs=\"unbounded\"";
    let edits = vec![applicability.add_attribute("maxOccurs", "unbounded")];
    let fix = Fix { title: "Add maxOccurs=\"unbounded\"".into(), edits, safe: true };
    Some(
        Diagnostic::new(context.officially_rejected(), "missing-max-occurs", applicability.head(), message)
            .with_fixes([fix]),
    )
}

/// IDS knows 1 to unbounded, 0 to unbounded and 0 to 0. The drafts also write 1 for unbounded.
fn check_counts(element: Element, dialect: Dialect) -> Option<Diagnostic> {
    let count =
        |name| element.attribute(name).and_then(|count| Some((count.value.trim().parse::<u64>().ok()?, count.span)));
    let (span, message, right) = match (count("minOccurs"), count("maxOccurs")) {
        (Some((2.., span)), _) => (span, "minOccurs must be 1 (required) or 0 (optional)", "1"),
        (Some((1, span)), Some((0, _))) => (span, "minOccurs must be 0 where maxOccurs is 0 (prohibited)", "0"),
        (_, Some((max @ 1.., span))) if max > 1 || dialect != Dialect::Draft => {
            (span, "maxOccurs must be unbounded, or 0 to prohibit; IDS does not count objects", "unbounded")
        }
        _ => return None,
    };
    let fix = Fix::offer(format!("Change to {right}"), vec![Edit::replace(span, right)]);
    Some(Diagnostic::error("invalid-occurrence", span, message).with_fixes([fix]))
}
