//! The properties of a set, and their values.

use std::collections::{BTreeSet, HashMap};

use super::slot::{DATA_TYPE_ATTRIBUTES, Slot};
use super::{Request, data_types};
use crate::ide::{Completion, CompletionKind};
use crate::ifc::Topic;
use crate::ifc::schema::{StandardProperty, StandardSet};
use crate::text::Edit;
use crate::xml::{self, Element, Place};

pub(super) fn names(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["property", "total"], &["baseName", "name"])?;
    let (stock, standard) = (slot.stock(Topic::Properties, &[&slot.set().filter()]), slot.standard_properties());
    let mut types = HashMap::<&str, BTreeSet<&str>>::new();
    for (_, property) in &standard {
        let known = types.entry(property.name).or_default();
        for data_type in data_types::of_property(property) {
            known.insert(data_type);
        }
    }
    for found in &stock {
        types.entry(&found.name).or_insert_with(|| found.below.iter().map(String::as_str).collect());
    }
    let attribute = data_type_attribute(&slot);
    let empty_set = slot.facet.child("propertySet").and_then(|set| set.child("simpleValue"));
    let empty_set =
        empty_set.filter(|value| value.tail().is_some()).map(Element::content).filter(|span| span.range().is_empty());
    let sets = empty_set.map(|_| likeliest_sets(&slot, &standard)).unwrap_or_default();
    let offer = |name: &str, detail| {
        // Where versions, columns or objects differ in type, the choice is the author's.
        let only = types[name].first().filter(|only| types[name].len() == 1 && !only.is_empty());
        let edit = attribute.zip(only).map(|(attribute, only)| set_data_type(&slot, attribute, only));
        let set = empty_set.and_then(|span| Some(Edit::replace(span, xml::escape(sets.get(name)?))));
        Completion {
            extra_edits: edit.into_iter().chain(set).collect(),
            ..slot.offer(CompletionKind::Field, name, detail)
        }
    };
    let standard = standard.iter().map(|(set, property)| Completion {
        documentation: Some(format!("A standard property of `{}`.", set.name)),
        ..offer(property.name, property.data_type.map(str::to_owned))
    });
    Some(stock.iter().map(|found| offer(&found.name, found.detail())).chain(standard).collect())
}

/// For each property, the common standard set that has it, else the models' commonest, else another standard one.
fn likeliest_sets(slot: &Slot, standard: &[(&StandardSet, &StandardProperty)]) -> HashMap<String, String> {
    /// How many of the models' sets are looked into.
    const SETS: usize = 40;
    let of_standard = |is_common: bool| {
        let pairs = standard.iter().filter(move |(set, _)| set.name.ends_with("Common") == is_common);
        pairs.map(|(set, property)| (property.name.to_owned(), set.name.to_owned()))
    };
    let of_models = slot.stock(Topic::Properties, &[]).into_iter().take(SETS).flat_map(|set| {
        let properties = slot.stock(Topic::Properties, &[&|name| name == set.name]);
        properties.into_iter().map(move |property| (property.name, set.name.clone()))
    });
    let ranked: Vec<_> = of_standard(true).chain(of_models).chain(of_standard(false)).collect();
    ranked.into_iter().rev().collect()
}

pub(super) fn values(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["property"], &["value"])?;
    let (set, name, standard) = (slot.set(), slot.name(), slot.named_properties());
    name.0.as_ref()?;
    let written = DATA_TYPE_ATTRIBUTES.iter().find_map(|name| slot.facet.attribute(name));
    let written = written.as_ref().map(|written| written.value.trim()).filter(|written| !written.is_empty());
    let types: BTreeSet<_> = match written {
        Some(written) => [written].into(),
        None => standard.iter().flat_map(|property| data_types::of_property(property)).collect(),
    };
    let bases = slot
        .listed
        .iter()
        .flat_map(|schema| types.iter().filter_map(move |name| Some(schema.base_of(schema.data_type(name)?))));
    let allowed = standard.iter().flat_map(|property| property.values.iter().copied());
    let allowed = allowed.chain(bases.flat_map(data_types::values_of));
    let stock =
        slot.offer_stock(CompletionKind::Literal, Topic::Properties, &[&set.filter(), &name.filter(), &|_| true]);
    Some(stock.into_iter().chain(allowed.map(|value| slot.offer(CompletionKind::Literal, value, None))).collect())
}

/// The attribute to fill in, as this file spells it. None for one of several names, or a prohibited property.
fn data_type_attribute(slot: &Slot) -> Option<&'static str> {
    let has = |name, value| slot.facet.attribute(name).is_some_and(|written| written.value == value);
    if !matches!(slot.request.cursor.place, Place::Content(_))
        || has("cardinality", "prohibited")
        || has("maxOccurs", "0")
    {
        return None;
    }
    let ty = slot.request.xsd.type_of(slot.facet)?;
    let declared = DATA_TYPE_ATTRIBUTES.into_iter().filter(|name| ty.attribute(name).is_some());
    let is_in_use = |name| slot.facet.document().elements().any(|element| element.attribute(name).is_some());
    declared.min_by_key(|name| (slot.facet.attribute(name).is_none(), !is_in_use(name)))
}

fn set_data_type(slot: &Slot, attribute: &str, data_type: &str) -> Edit {
    let data_type = data_type.to_ascii_uppercase();
    match slot.facet.attribute(attribute) {
        Some(written) => Edit::replace(written.span, data_type),
        None => slot.facet.add_attribute(attribute, &data_type),
    }
}
