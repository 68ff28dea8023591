//! The IFC classes that an `entity` can name in its place.

use std::collections::BTreeMap;

use super::Request;
use crate::ide::{Completion, CompletionKind};
use crate::ids::FacetKind;
use crate::ids::scope::Classes;
use crate::ifc::{ClassId, Schema};
use crate::text::words;

/// What specifications are most often about comes first.
const FAMILIES: [&str; 4] = ["IfcProduct", "IfcObject", "IfcObjectDefinition", "IfcRoot"];
/// How many of them are objects. Only those come first for being in the model, which is mostly geometry.
const OBJECT_FAMILIES: usize = 3;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let part = request.constrained_part().filter(|part| part.name() == "name")?;
    part.parent().filter(|facet| facet.name() == "entity")?;
    let site = request.site()?;
    let possible = if let FacetKind::PartOf(_) = site.facet.kind { &site.reach } else { &site.subject };
    let possible = if possible.is_empty() { &Classes::Any } else { possible };

    let mut names = BTreeMap::new();
    // An abstract class selects nothing by itself.
    let with_subtypes = site.entity().is_some_and(|entity| entity.with_subtypes);
    for (schema, class) in
        possible.iter(site.listed).filter(|(schema, class)| with_subtypes || !schema.is_abstract(*class))
    {
        let aliases = schema.aliases().iter().filter(|alias| alias.occurrence == class).map(|alias| alias.name);
        names.extend(aliases.chain([schema.name(class)]).map(|name| (name.to_ascii_uppercase(), (schema, class))));
    }
    let counts = instance_counts(request);
    let mut names = Vec::from_iter(names);
    names.sort_by_cached_key(|(name, (schema, class))| {
        let (family, is_absent) = (family(schema, *class), !counts.contains_key(name));
        (is_absent || family >= OBJECT_FAMILIES, family, is_absent)
    });
    let completions = names.into_iter().map(|(name, (schema, class))| Completion {
        detail: counts.get(&name).map(|&count| format!("{} in the model", words::count(count, "instance"))),
        documentation: Some(
            schema.ancestors(class).map(|above| schema.name(above)).collect::<Vec<_>>().join(", a kind of "),
        ),
        ..request.value(CompletionKind::Class, &name, request.cursor.span)
    });
    Some(completions.collect())
}

fn family(schema: &Schema, class: ClassId) -> usize {
    let is_in = |family: &&str| schema.class(family).is_some_and(|family| schema.is_a(class, family));
    FAMILIES.iter().position(is_in).unwrap_or(FAMILIES.len())
}

/// How many instances the linked models have of each class, by its name in upper case.
fn instance_counts(request: &Request) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for model in request.context.models {
        for keyword in model.keywords() {
            *counts.entry(model.keyword_name(keyword).to_ascii_uppercase()).or_default() +=
                model.instances(keyword).len();
        }
    }
    counts.retain(|_, count| *count > 0);
    counts
}
