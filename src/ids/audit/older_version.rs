//! The one warning that a file is older than IDS 1.0.

use super::AuditedFile;
use crate::ids::Dialect;
use crate::ids::dialect::schema_location;
use crate::text::{Diagnostic, Severity};

pub(super) fn check(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    let version = match file.dialect {
        Dialect::Current => return,
        Dialect::Candidate => "0.9.7",
        Dialect::Draft => "0.9.6 or older",
    };
    let (severity, though) = match Dialect::declared(file.root) {
        Some(Dialect::Current) => (file.options.officially_rejected(), ", though its schemaLocation says 1.0"),
        None if schema_location(file.root).is_some() => {
            (file.options.officially_rejected(), ", and its schemaLocation names no known version")
        }
        _ => (Severity::Warning, ""),
    };
    let message =
        format!("this file is IDS {version}{though}; it is checked as it is, and `ids-lsp upgrade` makes it 1.0");
    found.push(Diagnostic::new(severity, "older-ids", file.root.head(), message));
}
