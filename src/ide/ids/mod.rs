//! Editor features for IDS files.

mod completion;
pub(crate) mod form;
mod hover;
mod link;
mod navigation;
mod outline;
mod results;
mod rewrites;
mod shorthand;
mod structure;
mod subject;
mod typing;
mod verdict;

use std::sync::Arc;

pub(crate) use completion::complete;
pub(crate) use hover::hover;
pub(crate) use link::{is_place_for_a_link, link_action, link_completion, relink};
pub(crate) use navigation::{declaration_in, declared_name, references};
pub(crate) use outline::{inlay_hints, symbols};
pub(crate) use results::{lenses, result_markers};
pub(crate) use rewrites::rewrites;
pub(crate) use structure::{folds, linked_tags, selections};
pub(crate) use typing::{closing_tag, next_slot};
pub(crate) use verdict::{CheckedModel, Verdict, labelled};

use crate::{ids, ifc, xml};

/// What a feature knows of one IDS file.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub document: &'a xml::Document,
    pub analysis: &'a ids::Analysis,
    pub options: &'a ids::Options,
    /// The linked models that are loaded.
    pub models: &'a [Arc<ifc::Model>],
}

/// The text of a new IDS file.
pub(crate) fn template() -> &'static str {
    include_str!("template.ids")
}
