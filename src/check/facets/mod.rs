//! One test for each kind of facet.

mod any_of;
mod attribute;
mod classification;
mod entity;
mod material;
mod measure;
mod property;
mod rank;
mod route;
mod unique;

use any_of::AnyOfTest;
use attribute::AttributeTest;
pub(super) use attribute::ReferenceTest;
use classification::ClassificationTest;
pub(super) use entity::EntityTest;
use material::MaterialTest;
pub(super) use measure::MeasureTest;
pub(super) use property::PropertyTest;
use rank::Ranked;
pub(super) use route::RouteTest;
use unique::Unique;

use super::condition::{Measured, Observation, Test};
use super::explanation::Explanation;
use super::related::PartOfTest;
use crate::ids::{Cardinality, Facet, FacetKind, Rank, Specification};
use crate::ifc::{InstanceId, Keyword, Model, Read};

/// `required_by` is the specification of which the facet is a requirement, or an alternative in one.
pub(super) fn compile<'a>(
    model: &'a Model,
    facet: &'a Facet,
    required_by: Option<&'a Specification>,
) -> Box<dyn Test + 'a> {
    let demanded_by = required_by.filter(|_| facet.cardinality != crate::ids::Cardinality::Prohibited);
    let test: Box<dyn Test> = match &facet.kind {
        FacetKind::Entity(entity) => Box::new(EntityTest::new(model, entity)),
        FacetKind::Attribute(attribute) if attribute.nested.is_empty() => {
            ranked(model, AttributeTest::new(model, attribute), attribute.rank)
        }
        FacetKind::Attribute(attribute) => Box::new(ReferenceTest::new(model, attribute)),
        FacetKind::Property(property) => ranked(model, PropertyTest::new(model, property), property.rank),
        FacetKind::Classification(classification) => Box::new(ClassificationTest::new(model, classification)),
        FacetKind::Material(material) => Box::new(MaterialTest::new(model, material)),
        FacetKind::PartOf(part_of) => Box::new(PartOfTest::new(model, part_of)),
        FacetKind::Measure(measure) => {
            ranked(model, MeasureTest::new(model, measure.name.value, measure.value.as_ref()), measure.rank)
        }
        FacetKind::Route(route) => Box::new(RouteTest::new(model, route, demanded_by.is_some())),
        FacetKind::AnyOf(facets) => Box::new(AnyOfTest::new(model, facets, demanded_by)),
        FacetKind::Unreadable => Box::new(BrokenFacet(facet.cardinality)),
    };
    match facet.is_unique().then(|| values(model, facet)).flatten() {
        Some(values) => Box::new(Unique::new(model, test, values, required_by)),
        None => test,
    }
}

/// The values that an attribute, a property or a measure is about.
pub(super) fn values<'a>(model: &'a Model, facet: &'a Facet) -> Option<Box<dyn Measured + 'a>> {
    match &facet.kind {
        FacetKind::Attribute(attribute) => Some(Box::new(AttributeTest::new(model, attribute))),
        FacetKind::Property(property) => Some(Box::new(PropertyTest::new(model, property))),
        FacetKind::Measure(measure) => {
            Some(Box::new(MeasureTest::new(model, measure.name.value, measure.value.as_ref())))
        }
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

fn is_element_or_space(model: &Model, keyword: Keyword) -> bool {
    model.keyword_is_a(keyword, "IfcElement") || model.keyword_is_a(keyword, "IfcSpace")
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
