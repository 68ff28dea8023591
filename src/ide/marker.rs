//! What an editor shows in a document without being asked.

use std::path::PathBuf;

use crate::text::{Diagnostic, Span};

/// A diagnostic, and the places in other files that it speaks of.
#[derive(Clone, Debug)]
pub(crate) struct Marker {
    pub diagnostic: Diagnostic,
    pub related: Vec<Related>,
}

/// A line in another file.
#[derive(Clone, Debug)]
pub(crate) struct Related {
    /// Absolute.
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
    pub message: String,
}

/// A line of text above a span.
#[derive(Clone, Debug)]
pub(crate) struct Lens {
    pub span: Span,
    pub title: String,
}

impl From<Diagnostic> for Marker {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, related: Vec::new() }
    }
}
