//! Instructions to link a model that have no effect.

use super::AuditedFile;
use crate::text::Diagnostic;

pub(super) fn check(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    for instruction in file.root.document().instructions().filter(|instruction| instruction.target == "ids-lsp") {
        if !file.ids.links.iter().any(|link| instruction.span.contains(link.span)) {
            let message = r#"this links no model; write <?ids-lsp model="house.ifc"?> before the root element"#;
            found.push(Diagnostic::warning("ignored-link", instruction.span, message));
        }
    }
}
