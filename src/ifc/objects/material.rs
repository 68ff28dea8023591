//! An object's materials, and their parts.

use std::borrow::Cow;

use crate::ifc::reading::Record;
use crate::ifc::{InstanceId, Instances, Model, Partial, Read, Way};

/// The attributes that lead from a set to its members, and from those to a material.
const LEVELS: [&[&str]; 2] =
    [&["MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"], &["Material"]];
/// Those that lead from a usage to its sets.
const USED_SETS: [&str; 3] = ["ForLayerSet", "ForProfileSet", "ForProfileEndSet"];

impl Model {
    /// What is associated with the object as its material, or else with its type.
    /// A usage, which only places a set on one object, gives way to that set.
    pub fn materials(&self, object: InstanceId) -> Partial<Instances> {
        let of = |object| self.related(object, self.relations.associates_material, Way::Up);
        let mut found = Partial::<Instances>::default();
        let associated = match of(object) {
            Partial { known: [], gap: None } => {
                found.or_gap(self.with_type(object, |owner| Ok(owner.map(of).unwrap_or_default())))
            }
            own => own,
        };
        for &material in found.absorb(associated) {
            match self.record_with(material, &USED_SETS) {
                Ok(None) => found.known.push(material),
                Ok(Some(usage)) => {
                    for attribute in USED_SETS.iter().filter(|attribute| usage.position(attribute).is_some()) {
                        let set = found.or_gap(usage.required(attribute, Record::fitting_reference).map(Some));
                        found.known.extend(set);
                    }
                }
                Err(gap) => found.or_gap(Err(gap)),
            }
        }
        found
    }

    /// One of `materials` itself, and the layers, profiles, constituents and materials in it.
    pub fn material_parts(&self, material: InstanceId) -> Partial<Instances> {
        let mut parts = Partial { known: Instances::from_slice(&[material]), gap: None };
        for attributes in LEVELS {
            for part in parts.known.clone() {
                let Some(record) = parts.or_gap(self.record_with(part, attributes)) else { continue };
                for attribute in attributes {
                    let below = parts.absorb(record.fitting_references(attribute));
                    parts.known.extend(below);
                }
            }
        }
        parts
    }

    /// What a usage or a material refers to as its sets and parts.
    pub(in crate::ifc) fn own_material_parts(&self, material: InstanceId) -> Partial<Instances> {
        let mut parts = Partial::<Instances>::default();
        if let Some(record) = parts.or_gap(self.record(material).map(Some)) {
            for attribute in LEVELS.into_iter().flatten().chain(&USED_SETS) {
                let below = parts.absorb(record.fitting_references(attribute));
                parts.known.extend(below);
            }
        }
        parts
    }

    /// The name and the category of a part.
    pub fn material_labels(&self, part: InstanceId) -> impl Iterator<Item = Read<Cow<'_, str>>> {
        let labels = match self.record(part) {
            Ok(record) => [record.name(), record.text("LayerSetName"), record.text("Category")],
            Err(gap) => [Err(gap), Ok(None), Ok(None)],
        };
        labels.into_iter().filter_map(Result::transpose)
    }
}
