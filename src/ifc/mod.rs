//! IFC: the facts of its schemas, and a model's classes, relations, properties, materials and units.

mod classification;
mod datum;
mod fault;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod geometry;
mod instance_set;
mod inventory;
mod links;
mod material;
mod model;
mod predefined;
mod property;
mod property_sets;
mod relations;
mod renames;
pub(crate) mod schema;
mod shares;
mod soundness;
#[cfg(test)]
mod tests;
mod units;
mod version;

pub(crate) use datum::{Data, Datum, Scalar};
pub(crate) use fault::ModelFault;
pub(crate) use inventory::{Filter, Tally, Topic, sample};
pub(crate) use links::Links;
pub(crate) use model::{Instances, Model};
pub(crate) use property::{Content, Property};
pub(crate) use property_sets::{PropertyName, SetName, SetRef};
pub(crate) use relations::{Relationship, Way};
pub(crate) use renames::Term;
pub(crate) use schema::{ClassId, Schema, Schemas, TypeId};
pub(crate) use version::IfcVersion;

pub(crate) use crate::step::{InstanceId, Keyword, ReadError};
