//! The values that the XSD enumerates for an attribute or for an element's text, such as relations and keywords.

use super::{Request, documentation, extension_mark};
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::{Classes, Listed};
use crate::ifc::Measure;
use crate::xml::{self, Element, ElementType, Place, SimpleType};

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let (element, attribute) = match request.cursor.place {
        Place::AttributeValue(element, name) => (element, Some(name)),
        Place::Content(element) => (element?, None),
        _ => return None,
    };
    let ty = value_type(request.xsd.type_of(element)?, attribute)?;
    let whole = request.cursor.span;
    let mut span = whole;
    if ty.is_list() {
        let item = xml::around(&request.text()[whole.range()], request.offset - whole.start, |c| !xml::is_space(c));
        (span.start, span.end) = (whole.start + item.start, whole.start + item.end);
    }
    let others = [&request.text()[whole.start..span.start], &request.text()[span.end..whole.end]];
    let is_listed = |value: &str| others.iter().flat_map(|items| items.split_whitespace()).any(|item| item == value);
    let kind = if attribute == Some("relation") { CompletionKind::Relation } else { CompletionKind::Value };
    let owners = measured(request, element, attribute);
    let is_possible = |name: &str| {
        let Some(((classes, listed), measure)) = owners.as_ref().zip(Measure::named(name)) else { return true };
        classes.iter(*listed).any(|(schema, class)| measure.is_of(schema, class))
    };
    let completions = ty
        .choices()
        .into_iter()
        .filter(|choice| !is_listed(&choice.value) && is_possible(&choice.value))
        .map(|choice| Completion {
            documentation: documentation(&choice.documentation),
            detail: extension_mark(element, |ty| value_type(ty, attribute).is_some_and(|ty| ty.accepts(&choice.value))),
            ..request.value(kind, &choice.value, span)
        });
    Some(completions.collect())
}

/// The classes that an attribute which names a measure is about.
fn measured<'a>(
    request: &'a Request<'a>,
    element: Element<'a>,
    attribute: Option<&str>,
) -> Option<(Classes, Listed<'a>)> {
    match (element.name(), attribute?) {
        ("measure", "name") | ("total", "measure") => request.slot_in(element).map(|slot| (slot.classes, slot.listed)),
        ("total", "per") => {
            request.site().filter(|site| !site.subject.is_empty()).map(|site| (site.subject, site.listed))
        }
        _ => None,
    }
}

/// The type of an attribute, or else of the text.
fn value_type<'a>(ty: &'a ElementType, attribute: Option<&str>) -> Option<&'a SimpleType> {
    match attribute {
        Some(name) => Some(&ty.attribute(name)?.ty),
        None => ty.text.as_deref(),
    }
}
