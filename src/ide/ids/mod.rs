//! Editor features for IDS files.

mod completion;
mod results;
mod verdict;

use std::sync::Arc;

pub(crate) use completion::complete;
pub(crate) use results::{lenses, result_findings};
pub(crate) use verdict::{CheckedModel, Verdict};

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
