//! Open IDS documents, and their results on the linked models.

mod authoring;
mod baseline;
mod commands;
mod document;
mod inventories;
mod open_rules;
mod results;
mod showing;
mod snapshot;
mod view;

pub(crate) use document::IdsDocument;
pub(super) use open_rules::OpenRules;
pub(crate) use view::IdsView;
