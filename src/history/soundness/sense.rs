//! Values that are each valid, and make no sense together.

use super::Clash;
use crate::evaluation::Referrers;
use crate::ifc::{InstanceId, Model};
use crate::step::Value;
use crate::text::MAX_NESTING;

pub(super) fn of(model: &Model, referrers: &Referrers, subject: InstanceId) -> Vec<Clash> {
    let is_object = model.is_a(subject, "IfcObjectDefinition");
    let found = [
        ("type of its class", is_object.then(|| foreign_type(model, referrers, subject)).flatten()),
        ("user-defined type", is_object.then(|| nameless_user_type(model, subject)).flatten()),
        ("cycle", is_in_cycle(model, subject).then(|| "is part of itself, or is placed relative to itself".into())),
        ("project", is_one_of_several_projects(model, subject).then(|| "is one of several projects".into())),
    ];
    let clash = |(topic, message): (&str, Option<String>)| {
        Some(Clash { subject, topic: topic.into(), message: message?, claimants: Vec::new() })
    };
    found.into_iter().filter_map(clash).collect()
}

/// The type of a class has its name and `Type` or `Style`, or else that of the nearest supertype which has one.
fn foreign_type(model: &Model, referrers: &Referrers, object: InstanceId) -> Option<String> {
    let schema = model.schema();
    let typings = referrers.to(object).iter().filter(|(user, _)| model.is_a(*user, "IfcRelDefinesByType"));
    let mut types = typings.filter_map(|(user, _)| model.reference(*user, "RelatingType")).filter(|&ty| ty != object);
    let type_classes = |class| ["Type", "Style"].map(|ending| format!("{}{ending}", schema.name(class)));
    let exists = |names: &[String; 2]| names.iter().any(|name| schema.class(name).is_some());
    let is_foreign = |&ty: &InstanceId| {
        let wanted = model.class(object).and_then(|class| schema.ancestors(class).map(type_classes).find(exists));
        wanted.is_some_and(|names| !names.iter().any(|name| model.is_a(ty, name)))
    };
    types.find(is_foreign).map(|ty| format!("has an {} as its type", model.class_name(ty)))
}

fn nameless_user_type(model: &Model, object: InstanceId) -> Option<String> {
    let name = if model.is_a(object, "IfcElementType") { "ElementType" } else { "ObjectType" };
    let is_user_defined = matches!(model.value(object, "PredefinedType"), Value::Enumeration("USERDEFINED"));
    (is_user_defined && model.text(object, name).is_none()).then(|| format!("is USERDEFINED, but has no {name}"))
}

fn is_in_cycle(model: &Model, subject: InstanceId) -> bool {
    if model.is_a(subject, "IfcObjectPlacement") {
        let parents = std::iter::successors(Some(subject), |&one| model.reference(one, "PlacementRelTo"));
        return parents.skip(1).take(MAX_NESTING).any(|parent| parent == subject);
    }
    model.is_a(subject, "IfcObject") && model.holders(subject).skip(1).take(MAX_NESTING).any(|whole| whole == subject)
}

fn is_one_of_several_projects(model: &Model, subject: InstanceId) -> bool {
    model.is_a(subject, "IfcProject") && model.instances(model.keyword(subject)).len() > 1
}
