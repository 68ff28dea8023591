//! IFC: the facts of its schemas, and a model's classes, relations, properties, materials and units.

pub(crate) mod schema;
mod version;

pub(crate) use schema::{ClassId, Schema, Schemas, TypeId};
pub(crate) use version::IfcVersion;
