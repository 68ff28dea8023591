//! Open IFC documents.

mod document;
mod view;

pub(super) use document::IfcDocument;
