//! `ids-lsp.toml`, and the schemas that it names.

mod config;
mod glob;
mod own_schema;
mod project;

pub(crate) use config::{Config, Limits};
pub(crate) use glob::Glob;
pub(crate) use project::Project;
