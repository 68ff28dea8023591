//! IFC: the facts of its schemas, and a model's classes, relations, properties, materials, units and shapes.

mod faults;
#[cfg(any(fuzzing, test))]
pub(crate) mod fixture;
mod index;
mod model;
mod objects;
mod reading;
mod renames;
pub(crate) mod schema;
mod shapes;
#[cfg(test)]
mod tests;
mod values;
mod version;
mod xml;

pub(crate) use faults::ModelFault;
pub(crate) use index::instance_map::InstanceMap;
pub(crate) use model::{Instances, Model};
pub(crate) use objects::inventory::{Filter, Tally, Topic, sample};
pub(crate) use objects::property::{Content, Property};
pub(crate) use objects::property_sets::PropertyName;
pub(crate) use objects::relations::{Relationship, Way};
pub(crate) use objects::set_index::{SetName, SetRef};
pub(crate) use reading::{Partial, Read, Unreadable};
pub(crate) use renames::NameKind;
pub(crate) use schema::{ClassId, Schema, Schemas, TypeId};
pub(crate) use shapes::{Derivation, Measure, Underived};
pub(crate) use values::datum::{Data, Datum, Filling, Scalar};
pub(crate) use values::moment::Moment;
pub(crate) use version::IfcVersion;

pub(crate) use crate::step::{InstanceId, Keyword, ReadError};
