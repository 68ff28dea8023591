//! Where a model's origin is on the map.

use std::collections::BTreeSet;

use super::term::{DEEPEST, Term};
use crate::ifc::{InstanceId, Model};

/// In IFC2X3, sets of properties stand for the classes of later versions.
const SETS: [&str; 2] = ["ePSet_MapConversion", "ePSet_ProjectedCRS"];

/// All that says so, in a form that can be compared between versions.
pub(super) fn georeferencing(model: &Model) -> BTreeSet<String> {
    let plain = |instance: InstanceId| {
        let terms = model.file().values(instance).filter_map(|value| Term::read(value, &|_| Some(Term::Null), DEEPEST));
        Term::List(terms.collect()).to_step(&u64::from)
    };
    let contexts = model.instances_of("IfcGeometricRepresentationContext").into_iter();
    let systems = contexts.filter_map(|context| model.axes(model.reference(context, "WorldCoordinateSystem")?));
    let moved =
        systems.filter(|axes| !axes.abs_diff_eq(glam::DAffine3::IDENTITY, 1e-9)).map(|axes| format!("{axes:.6}"));
    let conversions = model.instances_of("IfcCoordinateOperation").into_iter().map(|conversion| {
        let system = model.reference(conversion, "TargetCRS").and_then(|system| model.name(system));
        plain(conversion) + &system.unwrap_or_default()
    });
    let is_about_it =
        |&set: &InstanceId| model.name(set).is_some_and(|name| SETS.iter().any(|one| one.eq_ignore_ascii_case(&name)));
    let sets = if model.schema().class("IfcCoordinateOperation").is_none() {
        model.instances_of("IfcPropertySet")
    } else {
        Vec::new()
    };
    let properties = sets.into_iter().filter(is_about_it).flat_map(|set| model.targets(set, 4).known);
    moved.chain(conversions).chain(properties.map(plain)).collect()
}
