//! The property and quantity sets of the classes that a facet is about.

use super::Request;
use crate::ide::{Completion, CompletionKind::Set};
use crate::ifc::Topic;
use crate::ifc::schema::StandardSet;
use crate::text::words;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["property", "total"], &["propertySet"])?;
    let name = slot.name();
    let is_named = name.filter();
    let mut sets = slot.sets_for_classes();
    // First those that have the property, if that is written already.
    sets.sort_by_cached_key(|set| {
        (!set.properties.iter().any(|property| is_named(property.name)), !set.name.ends_with("Common"), set.name)
    });
    sets.dedup_by_key(|set| set.name);
    let standard = sets.into_iter().map(|set| Completion {
        documentation: Some(words::list(
            set.properties.iter().map(|property| format!("`{}`", property.name)),
            "and",
            12,
        )),
        ..slot.offer(Set, set.name, Some(purpose(set)))
    });
    Some(slot.offer_stock(Set, Topic::Properties, &[]).into_iter().chain(standard).collect())
}

/// "for IfcSlab BASESLAB".
fn purpose(set: &StandardSet) -> String {
    let targets = set.targets.iter().map(|target| match target.predefined_type {
        Some(item) => format!("{} {item}", target.class),
        None => target.class.to_owned(),
    });
    format!("for {}", words::list(targets, "and", 2))
}
