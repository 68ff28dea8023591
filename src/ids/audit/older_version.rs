//! The one warning that a file is older than IDS 1.0.

use super::Context;
use crate::ids::Dialect;
use crate::text::{Diagnostic, Severity};

pub(super) fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let version = match context.dialect {
        Dialect::Current => return,
        Dialect::Candidate => "0.9.7",
        Dialect::Draft => "0.9.6 or older",
    };
    let (severity, though) = match Dialect::declared(context.root) {
        Some(Dialect::Current) => (context.officially_rejected(), ", though its schemaLocation says 1.0"),
        _ => (Severity::Warning, ""),
    };
    let message = format!("this file is IDS {version}{though}; it is checked as it is, but other tools may need 1.0");
    found.push(Diagnostic::new(severity, "older-ids", context.root.head(), message));
}
