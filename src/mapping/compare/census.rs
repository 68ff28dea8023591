//! What a real model uses of its schema.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::ifc::IfcVersion;
use crate::mapping::catalog::{Catalog, Id};
use crate::step::{File, InstanceId, Value};

pub(crate) struct Census {
    /// For each entity: how many instances set exactly which values, by position.
    pub(super) usage: BTreeMap<Id, BTreeMap<Vec<bool>, usize>>,
    /// How many instances there are of each class that the schema lacks.
    pub(super) unknown: Vec<(String, usize)>,
}

impl Census {
    /// The error says why the model is none of this schema.
    pub fn of(file: &File, catalog: &Catalog) -> Result<Self, String> {
        let mut census = Self { usage: BTreeMap::new(), unknown: Vec::new() };
        for keyword in file.keywords().filter(|&keyword| !file.instances(keyword).is_empty()) {
            let (name, instances) = (file.keyword_name(keyword), file.instances(keyword));
            match catalog.find(name) {
                Some(entity) => tally(file, instances, census.usage.entry(entity).or_default()),
                None => census.unknown.push((if name.is_empty() { "(complex)" } else { name }.into(), instances.len())),
            }
        }
        census.unknown.sort();
        let (written, wanted) = (file.schema_name(), &catalog.name);
        match IfcVersion::nearest(written).zip(IfcVersion::nearest(wanted)) {
            Some((one, other)) if one != other => {
                Err(format!("this is a model of {written}, and must be one of the first schema, {wanted}"))
            }
            _ if census.usage.is_empty() => Err(format!("this model has no instance of an entity of {wanted}")),
            _ => Ok(census),
        }
    }
}

fn tally(file: &File, instances: &[InstanceId], usage: &mut BTreeMap<Vec<bool>, usize>) {
    let of_chunk = |chunk: &[InstanceId]| {
        let mut counts = BTreeMap::<Vec<bool>, usize>::new();
        for &instance in chunk {
            let is_set = file.values(instance).map(|value| !matches!(value, Value::Null | Value::Derived));
            *counts.entry(is_set.collect()).or_default() += 1;
        }
        counts
    };
    for (set, count) in instances.par_chunks(1 << 14).flat_map_iter(of_chunk).collect::<Vec<_>>() {
        *usage.entry(set).or_default() += count;
    }
}
