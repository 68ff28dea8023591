//! EXPRESS (ISO 10303-11): syntax, names, types and checks across the schemas of a workspace.
//!
//! A file is cut into units, one for each declaration. A unit is parsed and checked on its own, with spans relative to
//! its start, so an edit elsewhere leaves it untouched.

mod analysis;
pub(crate) mod builtins;
mod check;
mod data_links;
mod format;
pub(crate) mod model;
pub(crate) mod syntax;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use analysis::Analysis;
pub(crate) use check::{Mention, Offer, mentions, offers};
pub(crate) use data_links::{DataLink, data_links};
pub(crate) use format::format;
pub(crate) use model::{Definition, DefinitionKind, File, ItemId, SchemaId, UnitId, World};
pub(crate) use syntax::Key;
