//! IFC: the facts of its schemas, and a model's classes, relations, properties, materials and units.

mod version;

pub(crate) use version::IfcVersion;
