//! Two of something that an instance may have only one of, where the schema's structure does not say so.

use std::collections::BTreeMap;

use super::Clash;
use crate::evaluation::Referrers;
use crate::ifc::{InstanceId, Model};
use crate::step::Value;

/// What there may be only one of, in words: "property FireRating". None where there may be many.
type Role = fn(&Model, InstanceId) -> Option<String>;

const PROPERTY: Role = |model, one| Some(format!("property {}", model.name(one)?));
const SET: Role = |model, one| Some(format!("set {}", model.name(one)?));

const PLACE: &str = "storey, room or whole";
/// The part of an element is where that is.
const WHOLE: Role =
    |model, one| model.is_a(model.reference(one, "RelatingObject")?, "IfcElement").then(|| PLACE.into());

/// A class, an attribute that lists its members, and the role of a member.
const MEMBERS: [(&str, &str, Role); 9] = [
    ("IfcPropertySet", "HasProperties", PROPERTY),
    ("IfcComplexProperty", "HasProperties", PROPERTY),
    ("IfcExtendedProperties", "Properties", PROPERTY),
    ("IfcExtendedMaterialProperties", "ExtendedProperties", PROPERTY),
    ("IfcElementQuantity", "Quantities", PROPERTY),
    ("IfcPhysicalComplexQuantity", "HasQuantities", PROPERTY),
    ("IfcTypeObject", "HasPropertySets", SET),
    ("IfcUnitAssignment", "Units", |model, unit| match model.value(unit, "UnitType") {
        Value::Enumeration(kind) => (kind != "USERDEFINED").then(|| kind.to_owned()),
        _ => Some("currency".into()),
    }),
    ("IfcProductRepresentation", "Representations", |model, shape| {
        let view = model.reference(shape, "ContextOfItems").map(|context| model.value(context, "TargetView"));
        let view = if let Some(Value::Enumeration(view)) = view { format!(" in {view}") } else { String::new() };
        Some(format!("shape {}{view}", model.text(shape, "RepresentationIdentifier")?))
    }),
];

/// A class, its attribute that names what it is about, and the role that it has there.
const CLAIMS: [(&str, &str, Role); 10] = [
    ("IfcRelContainedInSpatialStructure", "RelatedElements", |_, _| Some(PLACE.into())),
    ("IfcRelAggregates", "RelatedObjects", WHOLE),
    ("IfcRelNests", "RelatedObjects", WHOLE),
    ("IfcRelFillsElement", "RelatingOpeningElement", |_, _| Some("door or window".into())),
    ("IfcRelDefinesByType", "RelatedObjects", |_, _| Some("type".into())),
    ("IfcRelAssociatesMaterial", "RelatedObjects", |_, _| Some("material".into())),
    ("IfcRelDefinesByProperties", "RelatedObjects", |model, one| {
        SET(model, model.reference(one, "RelatingPropertyDefinition")?)
    }),
    ("IfcMaterialProperties", "Material", |model, one| SET(model, one).or(Some(model.class_name(one).into()))),
    ("IfcCoordinateOperation", "SourceCRS", |_, _| Some("map conversion".into())),
    ("IfcStyledItem", "Item", |_, _| Some("style".into())),
];

pub(super) fn of(model: &Model, referrers: &Referrers, subject: InstanceId) -> Vec<Clash> {
    let mut holders = BTreeMap::<String, (usize, Vec<InstanceId>)>::new();
    for (_, attribute, role) in MEMBERS.iter().filter(|(class, ..)| model.is_a(subject, class)) {
        model.value(subject, attribute).for_each_reference(|id| {
            if let Some(role) = model.file().find(id).and_then(|member| role(model, member)) {
                holders.entry(role).or_default().0 += 1;
            }
        });
    }
    for &(user, position) in referrers.to(subject).chunk_by(PartialEq::eq).map(|uses| &uses[0]) {
        let name = model.declared(user).get(position as usize).map(|attribute| attribute.name.as_str());
        let claim = CLAIMS.iter().find(|(class, attribute, _)| name == Some(attribute) && model.is_a(user, class));
        if let Some(role) = claim.and_then(|(.., role)| role(model, user)) {
            let (count, claimants) = holders.entry(role).or_default();
            *count += 1;
            claimants.push(user);
        }
    }
    let repeated = holders.into_iter().filter(|(_, (count, _))| *count > 1);
    repeated
        .map(|(role, (_, claimants))| Clash {
            subject,
            message: format!("has more than one {role}"),
            topic: role,
            claimants,
        })
        .collect()
}
