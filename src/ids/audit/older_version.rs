//! The one warning that a file is older than IDS 1.0.

use super::Context;
use crate::ids::Dialect;
use crate::ids::dialect::schema_location;
use crate::text::{Diagnostic, Severity};

pub(super) fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let version = match context.dialect {
        Dialect::Current => return,
        Dialect::Candidate => "0.9.7",
        Dialect::Draft => "0.9.6 or older",
    };
    let (severity, though) = match Dialect::declared(context.root) {
        Some(Dialect::Current) => (context.officially_rejected(), ", though its schemaLocation says 1.0"),
        None if schema_location(context.root).is_some() => {
            (context.officially_rejected(), ", and its schemaLocation names no known version")
        }
        _ => (Severity::Warning, ""),
    };
    let message =
        format!("this file is IDS {version}{though}; it is checked as it is, and `ids-lsp upgrade` makes it 1.0");
    found.push(Diagnostic::new(severity, "older-ids", context.root.head(), message));
}
