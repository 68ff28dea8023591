//! Open room rules.

mod document;
mod view;

pub(super) use document::RoomsDocument;
