//! The data types of a property: those that it is known to have, then all that IDS can compare.

use super::Request;
use super::slot::DATA_TYPE_ATTRIBUTES;
use crate::ide::{Completion, CompletionKind::DataType};
use crate::ifc::Topic;
use crate::ifc::schema::{Base, PropertyKind, Simple, StandardProperty};
use crate::xml::Place;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let Place::AttributeValue(facet, attribute) = request.cursor.place else { return None };
    let slot = request.slot_in(Some(facet).filter(|_| DATA_TYPE_ATTRIBUTES.contains(&attribute))?)?;
    let offer = |name: &str, detail| slot.offer(DataType, &name.to_ascii_uppercase(), detail);

    let stock = slot.stock(Topic::Properties, &[&slot.set().filter(), &slot.name().filter()]);
    let mut completions: Vec<_> = stock.iter().map(|found| offer(&found.name, found.detail())).collect();
    for property in slot.named_properties() {
        completions
            .extend(of_property(property).map(|name| offer(name, Some(format!("standard for {}", property.name)))));
    }
    let mut all = Vec::new();
    for (schema, id) in slot.listed.iter().flat_map(|schema| schema.data_types().map(move |id| (schema, id))) {
        let detail = match (schema.base_of(id), schema.unit(id)) {
            (Base::Simple(_), Some(unit)) => Some(format!("in {}", unit.symbol)),
            (Base::Simple(simple), None) => Some(simple.keyword().to_ascii_lowercase()),
            (Base::Enumeration(_), _) => None,
            _ => continue,
        };
        all.push((detail.is_none(), &schema.declaration(id).name, detail));
    }
    all.sort();
    completions.extend(all.into_iter().map(|(_, name, detail)| offer(name, detail)));
    Some(completions)
}

/// What `dataType` can be for a standard property. A table has two; what holds no value has none.
pub(super) fn of_property(property: &StandardProperty) -> impl Iterator<Item = &'static str> + use<> {
    let has_value = !matches!(property.kind, PropertyKind::Reference | PropertyKind::Complex);
    [property.data_type, property.second_data_type].into_iter().flatten().filter(move |_| has_value)
}

/// All values of a type that has few.
pub(super) fn values_of(base: Base<'_>) -> Vec<&str> {
    match base {
        Base::Simple(Simple::Boolean | Simple::Logical) => vec!["true", "false"],
        Base::Enumeration(items) => items.iter().map(String::as_str).collect(),
        _ => Vec::new(),
    }
}
