//! The IFC versions of specifications whose rows are for different ones, or name none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::gathering::Gathered;
use crate::ids::sketch::{Caption, FacetSketch, Field, Phrase, Sort};
use crate::ifc::{IfcVersion, Schema, Schemas};

/// A specification for fewer versions takes the requirements of its twin for more, which gives those versions up.
pub(super) fn split(all: &mut Vec<Gathered>, warnings: &mut Vec<Phrase>) {
    let split: FxHashSet<_> = all.iter().filter(|one| one.is_split).map(|one| one.scope.clone()).collect();
    let (mut groups, mut seen) = (FxHashMap::<_, Vec<usize>>::default(), FxHashSet::default());
    for (index, one) in all.iter().enumerate().filter(|(_, one)| one.scope.number.is_none()) {
        let key = (&one.scope, one.captions.get(&Caption::Name).filter(|_| !split.contains(&one.scope)));
        // With one for each list of versions, a group has few pairs.
        if seen.insert((key, &one.versions, one.is_for_any_version)) {
            groups.entry(key).or_default().push(index);
        }
    }
    for mut twins in Vec::from_iter(groups.into_values()) {
        twins.sort_by_key(|&index| all[index].versions.len());
        let pairs = twins.iter().enumerate().flat_map(|(at, &a)| twins[at + 1..].iter().map(move |&b| [a, b]));
        for pair in pairs {
            let Ok([narrow, wide]) = all.get_disjoint_mut(pair) else { continue };
            if !narrow.versions.is_empty() && narrow.versions.iter().all(|version| wide.versions.contains(version)) {
                narrow.absorb(&wide.captions, &wide.audience, &wide.requirements.facets, &wide.flaws);
                wide.versions.retain(|version| !narrow.versions.contains(version));
            }
        }
    }
    all.iter_mut().for_each(|one| warnings.append(&mut one.warnings));
    all.retain(|one| !one.versions.is_empty());
}

/// Those of the versions that have all classes and data types of the facets; all of them if none has.
pub(super) fn fitting<'a>(
    versions: &[IfcVersion],
    facets: impl Iterator<Item = &'a FacetSketch> + Clone,
    schemas: &Schemas,
) -> Vec<IfcVersion> {
    let fits = |schema: &Schema, facet: &FacetSketch| {
        let names = |field| facet.fields.get(&field).into_iter().flat_map(|demand| &demand.choices);
        match facet.sort {
            Sort::Entity | Sort::PartOf => names(Field::Name).all(|name| match schema.class(&name.text) {
                Some(class) => {
                    names(Field::PredefinedType).next().is_none() || schema.predefined_types(class).is_some()
                }
                None => false,
            }),
            _ => names(Field::DataType).all(|name| schema.data_type(&name.text).is_some()),
        }
    };
    let has_all = |version: &IfcVersion| facets.clone().all(|facet| fits(schemas.get(*version), facet));
    let fitting: Vec<_> = versions.iter().copied().filter(has_all).collect();
    if fitting.is_empty() { versions.into() } else { fitting }
}
