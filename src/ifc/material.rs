//! An object's materials, and their parts.

use std::borrow::Cow;

use super::model::Instances;
use super::{InstanceId, Model, Way};

/// The attributes that lead from a usage to its set, from a set to its members, and from those to a material.
const LEVELS: [&[&str]; 3] = [
    &["ForLayerSet", "ForProfileSet", "ForProfileEndSet"],
    &["MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"],
    &["Material"],
];

impl Model {
    /// What is associated with the object as its material, or else with its type.
    pub fn materials(&self, object: InstanceId) -> &[InstanceId] {
        let of = |object| self.related(object, self.relations.associates_material, Way::Up);
        match of(object) {
            [] => self.type_of(object).map_or(&[], of),
            own => own,
        }
    }

    /// The sets, layers, profiles, constituents and materials in an associated material, which may be one itself.
    pub fn material_parts(&self, material: InstanceId) -> Instances {
        let mut parts = Instances::from_slice(&[material]);
        for (depth, attributes) in LEVELS.into_iter().enumerate() {
            let below = |&part| attributes.iter().flat_map(move |attribute| self.references(part, attribute));
            let found: Instances = parts.iter().flat_map(below).collect();
            if depth == 0 && !found.is_empty() {
                // A usage only places its set.
                parts.clear();
            }
            parts.extend(found);
        }
        parts
    }

    /// The name and the category of a part.
    pub fn material_labels(&self, part: InstanceId) -> impl Iterator<Item = Cow<'_, str>> {
        self.name(part).into_iter().chain(self.text(part, "Category"))
    }
}
