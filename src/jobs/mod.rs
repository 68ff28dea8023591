//! One file for each thing that a user asks for, whether in a terminal or in an editor.

pub(crate) mod check;
pub(crate) mod cross_links;
pub(crate) mod draft;
pub(crate) mod fix;
pub(crate) mod format;
pub(crate) mod git_setup;
pub(crate) mod graph;
pub(crate) mod history;
pub(crate) mod lint;
pub(crate) mod rooms;
pub(crate) mod schema;
pub(crate) mod structure;
pub(crate) mod table;
pub(crate) mod upgrade;
pub(crate) mod validity;
