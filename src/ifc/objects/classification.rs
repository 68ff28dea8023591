//! An object's classifications, with their systems and codes.

use std::borrow::Cow;

use crate::ifc::faults::Fault;
use crate::ifc::{IfcVersion, InstanceId, Instances, Model, Partial, Read, Way};
use crate::text::MAX_NESTING;

impl Model {
    /// The references and systems that classify an object: its own, and its type's in other systems.
    pub fn classifications(&self, object: InstanceId) -> Partial<Instances> {
        let mut found = self.own_classifications(object);
        // One of its own that cannot be read may replace any of the type's.
        if found.gap.is_some() {
            return found;
        }
        let inherited = found.or_gap(
            self.with_type(object, |owner| Ok(owner.map(|owner| self.own_classifications(owner)).unwrap_or_default())),
        );
        let own = found.known.clone();
        for other in found.absorb(inherited) {
            let replaces = |&own: &InstanceId| Ok(self.system_name(own)? == self.system_name(other)?);
            let is_kept =
                own.iter().map(replaces).try_fold(true, |is_kept, replaces: Read<bool>| Ok(is_kept & !replaces?));
            if found.or_gap(is_kept) {
                found.known.push(other);
            }
        }
        found
    }

    /// The name of the system that a classification belongs to, or is.
    pub fn system_name(&self, classification: InstanceId) -> Read<Option<Cow<'_, str>>> {
        let root =
            self.sources(classification).last().transpose()?.filter(|&root| self.is_a(root, "IfcClassification"));
        root.map(|root| Ok(self.record(root)?.name()?.unwrap_or_default())).transpose()
    }

    /// The code of a reference, then those of the references above it.
    pub fn classification_codes(&self, classification: InstanceId) -> impl Iterator<Item = Read<Cow<'_, str>>> {
        let code = |reference: Read<_>| self.record(reference?)?.first_text(&["Identification", "ItemReference"]);
        self.sources(classification).filter_map(move |reference| code(reference).transpose())
    }

    /// A classification and those above it. It ends with what cannot be read.
    fn sources(&self, classification: InstanceId) -> impl Iterator<Item = Read<InstanceId>> {
        let mut depth = 0;
        std::iter::successors(Some(Ok(classification)), move |&below: &Read<InstanceId>| {
            let below = below.ok()?;
            depth += 1;
            if depth > MAX_NESTING {
                return Some(Err(self.unreadable(Fault::Cycle(below))));
            }
            let record = self.record_with(below, &["ReferencedSource"]).transpose()?;
            record.and_then(|record| record.fitting_reference("ReferencedSource")).transpose()
        })
    }

    fn own_classifications(&self, object: InstanceId) -> Partial<Instances> {
        let mut found = Partial::<Instances>::default();
        let associated = found.absorb(self.related(object, self.relations.associates_classification, Way::Up));
        found.known.extend_from_slice(associated);
        // Resources, such as materials, are classified in ways of their own.
        let external = self.related(object, self.relations.external_reference, Way::Up);
        found.gap = found.gap.or(external.gap.filter(|_| !self.is_a(object, "IfcRoot")));
        found
            .known
            .extend(external.known.iter().copied().filter(|&other| self.is_a(other, "IfcClassificationReference")));
        if self.version() == IfcVersion::Ifc2x3 && self.class_name(object) == "IfcMaterial" {
            let relationships = self.referrers(object, "IfcMaterialClassificationRelationship", "ClassifiedMaterial");
            for &relationship in found.absorb(relationships) {
                let listed = found.absorb(self.targets_named(relationship, "MaterialClassifications"));
                found.known.extend(listed);
            }
        }
        found
    }
}
