//! What is on disk: files, settings, linked models and their cache, git.

mod error;
pub(crate) mod express;
pub(crate) mod files;
pub(crate) mod git;
mod ids_file;
mod language;
mod lock;
pub(crate) mod models;
pub(crate) mod output;
pub(crate) mod room_rules;
mod settings;
pub(crate) mod stored;
mod table_file;

pub use error::Error;
pub(crate) use ids_file::IdsFile;
pub(crate) use language::Language;
pub(crate) use settings::{Config, Glob, Limits, Project};
pub(crate) use table_file::TableFile;
