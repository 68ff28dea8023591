//! An object's classifications, with their systems and codes.

use std::borrow::Cow;

use crate::ifc::model::Instances;
use crate::ifc::{IfcVersion, InstanceId, Model, Way};
use crate::text::MAX_NESTING;

impl Model {
    /// The references and systems that classify an object: its own, and its type's in other systems.
    pub fn classifications(&self, object: InstanceId) -> Instances {
        let mut own = self.own_classifications(object);
        let mut inherited = self.type_of(object).map(|owner| self.own_classifications(owner)).unwrap_or_default();
        inherited.retain(|other| !own.iter().any(|&own| self.system_name(own) == self.system_name(*other)));
        own.extend(inherited);
        own
    }

    /// The name of the system that a classification belongs to, or is.
    pub fn system_name(&self, classification: InstanceId) -> Option<Cow<'_, str>> {
        let root = self.sources(classification).last().filter(|&root| self.is_a(root, "IfcClassification"))?;
        Some(self.text(root, "Name").unwrap_or_default())
    }

    /// The code of a reference, then those of the references above it.
    pub fn classification_codes(&self, classification: InstanceId) -> impl Iterator<Item = Cow<'_, str>> {
        let code = |reference| self.text(reference, "Identification").or_else(|| self.text(reference, "ItemReference"));
        self.sources(classification).filter_map(code)
    }

    fn sources(&self, classification: InstanceId) -> impl Iterator<Item = InstanceId> {
        std::iter::successors(Some(classification), |&at| self.reference(at, "ReferencedSource")).take(MAX_NESTING)
    }

    fn own_classifications(&self, object: InstanceId) -> Instances {
        let mut found = Instances::from_slice(self.related(object, self.relations.associates_classification, Way::Up));
        // Resources, such as materials, are classified in ways of their own.
        let external = self.related(object, self.relations.external_reference, Way::Up);
        found.extend(external.iter().copied().filter(|&other| self.is_a(other, "IfcClassificationReference")));
        if self.version() == IfcVersion::Ifc2x3
            && self.class_name(object) == "IfcMaterial"
            && let Some(map) = self.referrers("IfcMaterialClassificationRelationship", "ClassifiedMaterial")
        {
            found.extend(
                map.get(object)
                    .iter()
                    .flat_map(|&relationship| self.references(relationship, "MaterialClassifications")),
            );
        }
        found
    }
}
