//! Open EXPRESS documents.

mod document;
mod open_schemas;
mod results;
mod sample;
mod text;
mod view;

pub(super) use document::ExpressDocument;
pub(super) use open_schemas::OpenSchemas;
