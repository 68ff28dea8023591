//! A `schemaLocation` by which other tools cannot tell the IDS version.

use super::Context;
use crate::ids::Dialect;
use crate::ids::dialect::{SCHEMA_LOCATION, schema_location};
use crate::text::{Diagnostic, Edit, Fix};

pub(super) fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let Some(location) = schema_location(context.root) else { return };
    // An older file has its one warning, and a project's XSD is meant to be named here.
    if context.dialect == Dialect::Current && context.options.xsd.is_none() && Dialect::declared(context.root).is_none()
    {
        let message = "schemaLocation names no known version of IDS, which other tools need to read the file";
        let fix = Fix::offer("Name IDS 1.0", vec![Edit::replace(location.span, SCHEMA_LOCATION)]);
        let diagnostic = Diagnostic::new(context.officially_rejected(), "unknown-location", location.span, message);
        found.push(diagnostic.with_fixes([fix]));
    }
}
