//! The classes that a relation, an attribute or a material can lead to.

use super::{ClassMember, Classes, Listed};
use crate::ids::{Direction, Facet, FacetKind, PartOf, Relation};
use crate::ifc::{ClassId, Schema};

pub(super) fn reach(facet: &Facet, subject: &Classes, listed: Listed) -> Classes {
    match &facet.kind {
        FacetKind::PartOf(part_of) => related(part_of, subject, listed),
        FacetKind::Route(_) => Classes::walkable(listed),
        FacetKind::AnyOf(_) => Classes::Any,
        _ if facet.nested().next().is_none() => Classes::Any,
        FacetKind::Attribute(attribute) => {
            Classes::under(subject.members_named(&attribute.name, listed).flat_map(ClassMember::referenced_classes))
        }
        _ => {
            let classes = Classes::Any.iter(listed);
            Classes::under(classes.filter(|(schema, class)| schema.name(*class).starts_with("IfcMaterial")))
        }
    }
}

/// IfcRelationship's subtypes.
pub(crate) fn relationship_classes(schema: &Schema) -> impl Iterator<Item = ClassId> {
    schema.class("IfcRelationship").into_iter().flat_map(|root| schema.descendants(root).skip(1))
}

fn related(part_of: &PartOf, subject: &Classes, listed: Listed) -> Classes {
    let relationships: &[&str] = match &part_of.relation {
        Relation::Any => {
            return Classes::under(
                listed.iter().filter_map(|schema| Some((schema, schema.class("IfcObjectDefinition")?))),
            );
        }
        Relation::Aggregates => &["IfcRelAggregates"],
        Relation::AssignsToGroup => &["IfcRelAssignsToGroup"],
        Relation::ContainedInSpatialStructure => &["IfcRelContainedInSpatialStructure"],
        Relation::Nests => &["IfcRelNests"],
        Relation::VoidsAndFills => &["IfcRelVoidsElement", "IfcRelFillsElement"],
        Relation::Voids => &["IfcRelVoidsElement"],
        Relation::Fills => &["IfcRelFillsElement"],
        Relation::SpaceBoundary => &["IfcRelSpaceBoundary"],
        Relation::Other(name) => &[name],
    };
    let side = |prefix| Classes::under(listed.iter().flat_map(|schema| ends(schema, relationships, prefix)));
    match part_of.direction {
        Direction::Up => side("Relating"),
        Direction::Down => side("Related"),
        Direction::Both => {
            let (upper, lower) = (side("Relating"), side("Related"));
            match (subject.excludes(&upper), subject.excludes(&lower)) {
                (true, false) => upper,
                (false, true) => lower,
                _ => Classes::under(upper.iter(listed).chain(lower.iter(listed))),
            }
        }
    }
}

/// What the relationships' attributes that start with `prefix` refer to.
fn ends<'a>(schema: &'a Schema, relationships: &[&str], prefix: &str) -> impl Iterator<Item = (&'a Schema, ClassId)> {
    let classes =
        relationships.iter().filter_map(|name| schema.class(name)).flat_map(|class| schema.descendants(class));
    let attributes = classes.flat_map(|class| schema.attributes(class)).filter(move |end| end.name.starts_with(prefix));
    attributes.flat_map(|end| schema.referenced_classes(&end.ty)).map(move |class| (schema, class))
}
