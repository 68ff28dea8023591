//! The types that the value of an attribute or property can have.

use super::{MemberKind, Site};
use crate::ids::{Constraint, FacetKind};
use crate::ifc::Schema;
use crate::ifc::schema::{Base, Simple, TypeId};

impl<'a> Site<'a> {
    /// The `value` of an attribute, a property, a measure or a route.
    pub fn value(&self) -> Option<&'a Constraint> {
        match &self.facet.kind {
            FacetKind::Attribute(attribute) => attribute.value.as_ref(),
            FacetKind::Property(property) => property.value.as_ref(),
            FacetKind::Measure(measure) => measure.value.as_ref(),
            FacetKind::Route(route) => route.value.as_ref(),
            _ => None,
        }
    }

    /// The declared type of an attribute or the data type of a property, in the first version that has it.
    pub fn data_type(&self) -> Option<(&'a Schema, TypeId)> {
        let named = |name: &str| self.listed.iter().find_map(|schema| Some((schema, schema.data_type(name)?)));
        match &self.facet.kind {
            FacetKind::Property(property) => named(&property.data_type.as_ref()?.value),
            FacetKind::Measure(measure) => named(measure.name.value.unit().0),
            FacetKind::Route(_) => named("IfcLengthMeasure"),
            FacetKind::Attribute(attribute) => {
                self.subject.members_named(&attribute.name, self.listed).find_map(|member| match member.kind {
                    MemberKind::Explicit(ty) => Some((member.schema, member.schema.data_type(ty.innermost_name()?)?)),
                    _ => None,
                })
            }
            _ => None,
        }
    }

    /// The XSD type for a restriction on its value, where its data type is known.
    pub fn base(&self) -> Option<&'static str> {
        self.data_type().map(|(schema, id)| match schema.base_of(id) {
            Base::Simple(Simple::Boolean) => "boolean",
            Base::Simple(Simple::Integer) => "integer",
            Base::Simple(Simple::Real | Simple::Number) => "double",
            _ => "string",
        })
    }
}
