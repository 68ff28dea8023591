//! An object's materials, and their parts.

use std::borrow::Cow;

use crate::ifc::{InstanceId, Instances, Model, Way};

/// The attributes that lead from a set to its members, and from those to a material.
const LEVELS: [&[&str]; 2] =
    [&["MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"], &["Material"]];

impl Model {
    /// What is associated with the object as its material, or else with its type.
    /// A usage, which only places a set on one object, gives way to that set.
    pub fn materials(&self, object: InstanceId) -> impl Iterator<Item = InstanceId> {
        let of = |object| self.related(object, self.relations.associates_material, Way::Up);
        let associated = match of(object) {
            [] => self.type_of(object).map_or(&[][..], of),
            own => own,
        };
        associated.iter().flat_map(|&material| {
            let set = self.reference(material, "ForLayerSet").or_else(|| self.reference(material, "ForProfileSet"));
            [set.unwrap_or(material)].into_iter().chain(self.reference(material, "ForProfileEndSet"))
        })
    }

    /// One of `materials` itself, and the layers, profiles, constituents and materials in it.
    pub fn material_parts(&self, material: InstanceId) -> Instances {
        let mut parts = Instances::from_slice(&[material]);
        for attributes in LEVELS {
            let below = |&part| attributes.iter().flat_map(move |attribute| self.references(part, attribute));
            let found: Instances = parts.iter().flat_map(below).collect();
            parts.extend(found);
        }
        parts
    }

    /// The name and the category of a part.
    pub fn material_labels(&self, part: InstanceId) -> impl Iterator<Item = Cow<'_, str>> {
        self.name(part).into_iter().chain(self.text(part, "Category"))
    }
}
