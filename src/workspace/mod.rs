//! Everything that touches files: configuration, links, the model cache and open documents.

mod checking;
mod config;
mod document;
mod error;
mod express_document;
mod express_view;
pub(crate) mod files;
mod ids_commands;
mod ids_document;
mod ids_view;
mod ifc_document;
mod inventories;
mod links;
mod linting;
mod model_file;
mod models;
mod open;
mod own_schema;
mod project;
mod rendered;
mod results;
mod rewriting;
mod shelf;
mod source;
mod upgrading;

pub(crate) use checking::{CheckRequest, Progress, check};
pub(crate) use document::{Document, Language, OpenText, View};
pub use error::Error;
pub(crate) use ids_document::{IdsDocument, Inputs};
pub(crate) use ids_view::IdsView;
use links::EditorLinks;
pub(crate) use linting::{LintRequest, lint};
use models::ModelCache;
pub(crate) use open::Workspace;
pub(crate) use rewriting::format;
pub(crate) use upgrading::{Upgraded, upgrade};
