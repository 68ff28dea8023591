//! One test for each kind of facet.

mod attribute;
mod classification;
mod entity;
mod material;
mod property;
mod rank;

use attribute::{AttributeTest, ReferenceTest};
use classification::ClassificationTest;
pub(super) use entity::EntityTest;
use material::MaterialTest;
pub(super) use property::PropertyTest;
use rank::Ranked;

use super::condition::{Measured, Observation, Test};
use super::explanation::Explanation;
use super::related::PartOfTest;
use crate::ids::{Cardinality, Facet, FacetKind, Rank};
use crate::ifc::{InstanceId, Keyword, Model, Read};

pub(super) fn compile<'a>(model: &'a Model, facet: &'a Facet) -> Box<dyn Test + 'a> {
    match &facet.kind {
        FacetKind::Entity(entity) => Box::new(EntityTest::new(model, entity)),
        FacetKind::Attribute(attribute) if attribute.nested.is_empty() => {
            ranked(model, AttributeTest::new(model, attribute), attribute.rank)
        }
        FacetKind::Attribute(attribute) => Box::new(ReferenceTest::new(model, attribute)),
        FacetKind::Property(property) => ranked(model, PropertyTest::new(model, property), property.rank),
        FacetKind::Classification(classification) => Box::new(ClassificationTest::new(model, classification)),
        FacetKind::Material(material) => Box::new(MaterialTest::new(model, material)),
        FacetKind::PartOf(part_of) => Box::new(PartOfTest::new(model, part_of)),
        FacetKind::Unreadable => Box::new(BrokenFacet(facet.cardinality)),
    }
}

/// The values that an attribute or property facet is about.
pub(super) fn measure<'a>(model: &'a Model, facet: &'a Facet) -> Option<Box<dyn Measured + 'a>> {
    match &facet.kind {
        FacetKind::Attribute(attribute) => Some(Box::new(AttributeTest::new(model, attribute))),
        FacetKind::Property(property) => Some(Box::new(PropertyTest::new(model, property))),
        _ => None,
    }
}

fn ranked<'a>(model: &'a Model, test: impl Measured + 'a, rank: Option<Rank>) -> Box<dyn Test + 'a> {
    match rank {
        Some(rank) => Box::new(Ranked::new(model, test, rank)),
        None => Box::new(test),
    }
}

/// Whether instances of a class can have properties and classifications.
fn is_object_or_resource(model: &Model, keyword: Keyword) -> bool {
    let owners = ["IfcObjectDefinition", "IfcMaterialDefinition", "IfcMaterial", "IfcProfileDef"];
    owners.into_iter().any(|class| model.keyword_is_a(keyword, class))
}

/// Fails under every cardinality, since what could not be checked must not pass.
struct BrokenFacet(Cardinality);

impl Test for BrokenFacet {
    fn observe(&self, _: InstanceId) -> Read<Observation> {
        Ok(Observation::of(self.0 == Cardinality::Prohibited))
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        self.evidence(object)
    }

    fn evidence(&self, _: InstanceId) -> Explanation {
        Explanation::new("unreadable-facet", "cannot be checked against a facet that has errors")
    }
}
