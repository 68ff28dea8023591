//! The relationship classes that extended IDS can follow, besides those that the XSD names.

use std::collections::BTreeSet;

use super::{EXTENDED, Request};
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::relationship_classes;
use crate::xml::Place;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let Place::AttributeValue(element, "relation") = request.cursor.place else { return None };
    let ty = &request.xsd.type_of(element)?.attribute("relation")?.ty;
    let named = ty.choices();
    let is_new = |name: &String| ty.accepts(name) && !named.iter().any(|choice| choice.value == *name);
    let classes = request.site()?.listed.iter().flat_map(|schema| {
        relationship_classes(schema).filter(|&class| !schema.is_abstract(class)).map(|class| schema.name(class))
    });
    let names: BTreeSet<String> = classes.map(str::to_ascii_uppercase).filter(is_new).collect();
    let completions = names.iter().map(|name| Completion {
        detail: Some(EXTENDED.into()),
        documentation: Some("One step, from the `Related...` attributes to the `Relating...` attributes.".into()),
        ..request.value(CompletionKind::Relation, name, request.cursor.span)
    });
    Some(completions.collect())
}
