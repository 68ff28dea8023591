//! Everything that touches files: configuration, links, the model cache and open documents.

mod checking;
mod config;
mod document;
mod error;
pub(crate) mod files;
mod ids_document;
mod links;
mod linting;
mod model_file;
mod models;
mod project;
mod results;

pub(crate) use checking::{CheckRequest, check};
pub(crate) use document::{Document, Language, OpenText, View};
pub use error::Error;
pub(crate) use ids_document::{IdsDocument, Inputs};
pub(crate) use links::EditorLinks;
pub(crate) use linting::lint;
pub(crate) use models::ModelCache;
