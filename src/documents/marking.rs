//! Markers for what is wrong in another file, and the severities that a project gives to markers.

use std::path::{Path, PathBuf};

use crate::ide::{Marker, Related};
use crate::project::{Config, Error, files};
use crate::text::{Diagnostic, Span};

/// An error in another file, shown at `span` with a way to its place.
pub(super) fn of_error(code: &'static str, span: Span, error: &Error) -> Marker {
    let message = format!("{}: {}", file_name(error.path()), error.message());
    Marker {
        diagnostic: Diagnostic::error(code, span, message),
        related: related(error.path(), error.line(), error.message()),
    }
}

pub(super) fn related(path: &Path, line: Option<usize>, message: &str) -> Vec<Related> {
    let path: PathBuf = files::absolute(path);
    line.map(|line| Related { path, line, message: message.to_owned() }).into_iter().collect()
}

pub(super) fn file_name(path: &Path) -> std::ffi::os_str::Display<'_> {
    path.file_name().unwrap_or(path.as_os_str()).display()
}

/// Gives markers the project's severities.
pub(super) fn graded(mut markers: Vec<Marker>, config: &Config) -> Vec<Marker> {
    markers.retain_mut(|Marker { diagnostic, .. }| {
        let severity = config.severity(diagnostic.code, diagnostic.severity);
        severity.inspect(|&severity| diagnostic.severity = severity).is_some()
    });
    markers
}
