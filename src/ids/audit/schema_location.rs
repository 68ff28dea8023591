//! A `schemaLocation` by which other tools cannot tell the IDS version.

use super::AuditedFile;
use crate::ids::Dialect;
use crate::ids::dialect::{SCHEMA_LOCATION, schema_location};
use crate::text::{Diagnostic, Edit, Fix};

pub(super) fn check(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    let Some(location) = schema_location(file.root) else { return };
    // An older file has its one warning, and a project's XSD is meant to be named here.
    if file.dialect == Dialect::Current && file.options.xsd.is_none() && Dialect::declared(file.root).is_none() {
        let message = "schemaLocation names no known version of IDS, which other tools need to read the file";
        let fix = Fix::offer("Name IDS 1.0", vec![Edit::replace(location.span, SCHEMA_LOCATION)]);
        let diagnostic =
            Diagnostic::new(file.options.officially_rejected(), "unknown-location", location.span, message);
        found.push(diagnostic.with_fixes([fix]));
    }
}
