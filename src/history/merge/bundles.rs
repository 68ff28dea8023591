//! Attributes that mean something only together, such as coordinates and what they are relative to.

use crate::history::graph::{Graph, Node};

/// A class, the attributes that others depend on, and those others. An empty name stands for all.
const BUNDLES: [(&str, &[&str], &[&str]); 15] = [
    ("IfcConnectedFaceSet", &[""], &[]),
    ("IfcPolyline", &[""], &[]),
    ("IfcPropertyBoundedValue", &["UpperBoundValue", "LowerBoundValue", "SetPointValue", "Unit"], &[]),
    ("IfcObjectPlacement", &[""], &[]),
    ("IfcPlacement", &[""], &[]),
    ("IfcCartesianTransformationOperator", &[""], &[]),
    ("IfcCoordinateOperation", &[""], &[]),
    ("IfcNamedUnit", &[""], &[]),
    ("IfcMeasureWithUnit", &[""], &[]),
    ("IfcTessellatedFaceSet", &[""], &[]),
    ("IfcIndexedPolyCurve", &["Points"], &["Segments"]),
    ("IfcTrimmedCurve", &["BasisCurve"], &["Trim1", "Trim2", "SenseAgreement"]),
    ("IfcPropertyEnumeratedValue", &["EnumerationReference"], &["EnumerationValues"]),
    ("IfcPropertyTableValue", &["DefiningValues"], &["DefinedValues"]),
    ("IfcExternalReference", &["ReferencedSource"], &["Identification", "ItemReference", "Name"]),
];

/// The positions of a node's attributes that are bundled, each with whether others depend on it.
pub(super) fn bundle(graph: &Graph<'_>, node: Node) -> Vec<(usize, bool)> {
    let (model, instance) = (graph.model, graph.instance(node));
    let found = BUNDLES.iter().find(|(class, ..)| model.is_a(instance, class));
    let has_unit = || graph.class(node).is_value && graph.attribute_named(node, "Unit").is_some();
    let member = |(at, name): (usize, &str)| match found {
        Some((_, anchors, _)) if anchors.contains(&"") || anchors.contains(&name) => Some((at, true)),
        Some((.., others)) => others.contains(&name).then_some((at, false)),
        None => (name == "Unit" || name.contains("Value")).then_some((at, name == "Unit")),
    };
    let declared = if found.is_some() || has_unit() { model.declared(instance) } else { &[] };
    declared.iter().map(|attribute| attribute.name.as_str()).enumerate().filter_map(member).collect()
}

/// Whether all below a node is one value. Corners that two sides moved make no outline together.
pub(super) fn is_whole(graph: &Graph<'_>, node: Node) -> bool {
    ["IfcConnectedFaceSet", "IfcPolyline"].iter().any(|class| graph.model.is_a(graph.instance(node), class))
}
