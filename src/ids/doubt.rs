//! Which errors drop or change a rule, and so keep a specification from passing.

use super::{Ids, Specification, audit};
use crate::text::{Diagnostic, Span, words};
use crate::xml::{Document, Element};

/// The elements that rules are made of.
const PARTS: &[&str] = &[
    "specification",
    "applicability",
    "requirements",
    "entity",
    "partOf",
    "classification",
    "attribute",
    "property",
    "material",
    "restriction",
    "total",
    "measure",
    "route",
    "anyOf",
];

/// What facets are made of, but for `name`, which is as often a label.
const PARAMETERS: &[&str] =
    &["value", "simpleValue", "predefinedType", "propertySet", "baseName", "system", "dataType", "unique", "subtypes"];

/// Names and values that say whether something must be there, or whether a rule holds at all.
const OCCURRENCE: &[&str] = &[
    "cardinality",
    "minOccurs",
    "maxOccurs",
    "minCount",
    "maxCount",
    "occurs",
    "occurrence",
    "optionality",
    "use",
    "usage",
    "required",
    "mandatory",
    "optional",
    "prohibited",
    "forbidden",
    "unbounded",
    "negate",
];

/// An error outside all specifications counts against those that it wraps, or else against the one before it.
pub(super) fn mark_invalid(ids: &mut Ids, document: &Document, diagnostics: &[Diagnostic]) {
    let specifications = &mut ids.specifications;
    for error in diagnostics.iter().filter(|found| found.is_error() && !leaves_meaning_alone(found)) {
        let next = specifications.partition_point(|specification| specification.span.start <= error.span.start);
        let Some(nearest) = specifications.get_mut(next.saturating_sub(1)) else { return };
        if nearest.span.contains(error.span) {
            nearest.invalid = nearest.invalid || casts_doubt(error, document);
        } else if let Some(stray) = stray_rule(error, document) {
            let wrapped = specifications[next..].partition_point(|specification| specification.span.start < stray.end);
            let affected = if wrapped > 0 { next..next + wrapped } else { next.saturating_sub(1)..next.max(1) };
            specifications[affected].iter_mut().for_each(|specification| specification.invalid = true);
        }
    }
    for Specification { fingerprint, invalid, .. } in specifications {
        *fingerprint ^= u64::from(*invalid);
    }
}

fn leaves_meaning_alone(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, "xsd-order" | "xsd-namespace" | "extended-ids" | "older-ids")
}

/// Whether an error in a specification is about more than its form, labels and `ifcVersion`.
pub(super) fn casts_doubt(error: &Diagnostic, document: &Document) -> bool {
    let Some(element) = document.element_at(error.span.start).filter(|_| !leaves_meaning_alone(error)) else {
        return false;
    };
    let is_specification = |element: Element| element.name() == "specification";
    let is_in_version = || element.attribute("ifcVersion").is_some_and(|value| value.span.contains(error.span));
    match error.code {
        "xsd-missing-attribute" => !is_specification(element),
        "xsd-value" => !is_in_version(),
        "xsd-unknown-attribute" if is_specification(element) => attribute_has_meaning(element, error.span),
        "xsd-unknown-attribute" => !audit::is_about_early_uri(error, document),
        "xsd-unknown-element" => !element.parent().is_some_and(is_specification) || !is_remark(element),
        _ => true,
    }
}

/// The place of what an error outside all specifications is about, if that may be part of a rule.
fn stray_rule(error: &Diagnostic, document: &Document) -> Option<Span> {
    let element = document.element_at(error.span.start)?;
    let is_in_info = element.ancestors().any(|outer| outer.name() == "info");
    let is_rule = match error.code {
        "xsd-unknown-element" if is_in_info => holds_part(element),
        "xsd-unknown-element" => holds_part(element) || (!is_remark(element) && !is_like(element.name(), &["info"])),
        "xsd-unknown-attribute" => !is_in_info && attribute_has_meaning(element, error.span),
        // Markup that was escaped, or whose tags have lost their start.
        "xsd-text" if holds_escaped_part(element) => return Some(error.span),
        "xsd-text" => return (!is_in_info && element.text().value.contains(['<', '>'])).then_some(error.span),
        _ => false,
    };
    is_rule.then(|| element.span())
}

fn holds_part(element: Element) -> bool {
    is_like(element.name(), PARTS) || holds_escaped_part(element) || element.children().any(holds_part)
}

fn holds_escaped_part(element: Element) -> bool {
    let is_part = |tag: &str| {
        let name = tag.split(|sign: char| !sign.is_alphanumeric() && sign != ':').next().unwrap_or_default();
        name.rsplit(':').next().is_some_and(|local| PARTS.contains(&local))
    };
    element.text().value.split('<').skip(1).any(is_part)
}

fn is_parameter(name: &str) -> bool {
    PARAMETERS.iter().any(|parameter| parameter.eq_ignore_ascii_case(name))
}

/// Such as `<description>` beside the applicability.
fn is_remark(element: Element) -> bool {
    let has_meaning = holds_part(element)
        || is_parameter(element.name())
        || is_about_occurrence(element.name(), &element.text().value);
    let is_plain = element.attributes().all(|one| one.prefix() == "xml" && !attribute_has_meaning(element, one.head()));
    !has_meaning && is_plain && element.children().next().is_none()
}

fn attribute_has_meaning(element: Element, head: Span) -> bool {
    let written = element.document().slice(head);
    let name = written.rsplit(':').next().unwrap_or(written);
    let value = element.attribute(written).map(|value| value.value).unwrap_or_default();
    is_like(name, PARTS) || is_parameter(name) || is_about_occurrence(name, &value)
}

fn is_about_occurrence(name: &str, value: &str) -> bool {
    let is_word = |word: &&str| word.eq_ignore_ascii_case(value.trim());
    is_like(name, OCCURRENCE) || name.to_ascii_lowercase().contains("occur") || OCCURRENCE.iter().any(is_word)
}

fn is_like(name: &str, known: &[&str]) -> bool {
    words::closest(name, known).is_some()
}

#[cfg(test)]
mod tests {
    use crate::ids::analyze_text;
    use crate::ids::fixture::{entity, specification};

    /// Whether each specification is invalid after a replacement in a sound file.
    fn invalid(old: &str, new: &str) -> Vec<bool> {
        let text = specification(&entity("IFCWALL"), "<material/>").replace(old, new);
        analyze_text(&text).ids.specifications.iter().map(|specification| specification.invalid).collect()
    }

    #[test]
    fn a_stray_part_of_a_rule_keeps_its_neighbour_from_passing() {
        for (old, new) in [
            ("<requirements>", "<material/><requirements>"),
            ("<requirements>", "<cardinality>prohibited</cardinality><requirements>"),
            ("</specifications>", "<material/></specifications>"),
            ("</specifications>", "<![CDATA[<specification/>]]></specifications>"),
            ("</requirements>", "</requirements><value>Oak</value>"),
            ("name='Test'", "name='Test' predefinedType='SHEAR'"),
            ("</specifications>", "<group><![CDATA[<specification/>]]></group></specifications>"),
            ("<requirements>", "<rules>&lt;ids:material/></rules><requirements>"),
            ("</info>", "&lt;specification/></info>"),
            ("</ids>", "<include href='more.ids'/></ids>"),
            ("</info>", "<requirements><material/></requirements></info>"),
            ("<specifications>", "<specifications minOccurs='1'>"),
            ("name='Test'", "name='Test' cardinality='prohibited'"),
            ("name='Test'", "name='Test' xml:minOccurs='0'"),
            ("<material/>", "<material xml:cardinality='prohibited'/>"),
            ("<material/>", "<material xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:cardinality='optional'/>"),
            ("<requirements>", "<note xml:cardinality='prohibited'/><requirements>"),
            ("name='Test'", "name='Test' maxoccur='0'"),
            ("name='Test'", "name='Test' kind='Prohibited'"),
        ] {
            assert_eq!(invalid(old, new), [true], "{new}");
        }
    }

    #[test]
    fn a_wrapped_specification_is_found_at_any_depth() {
        let wrapped = "<a><b><specification><applicability/></specification></b></a></specifications>";
        assert_eq!(invalid("</specifications>", wrapped), [false, true]);
    }

    #[test]
    fn remarks_and_labels_leave_the_verdict_alone() {
        for (old, new) in [
            ("</specifications>", "<note>To do</note></specifications>"),
            ("</info>", "<contact><phone>1</phone></contact></info>"),
            ("name='Test'", "name='Test' author='Kim'"),
            ("<material/>", "<material xml:lang='de'/>"),
            ("</specifications>", "<note xml:lang='en'>To do</note></specifications>"),
            ("<entity>", "<material uri='urn:oak'/><entity>"),
        ] {
            assert_eq!(invalid(old, new), [false], "{new}");
        }
    }
}
