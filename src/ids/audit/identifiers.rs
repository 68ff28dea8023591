//! Identifiers that several specifications have.

use rustc_hash::FxHashMap;

use super::AuditedFile;
use crate::text::{Diagnostic, words};

pub(super) fn check(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    let mut owners = FxHashMap::default();
    for specification in &file.ids.specifications {
        let Some(identifier) = specification.identifier.as_ref().filter(|id| !id.value.is_empty()) else { continue };
        let first = *owners.entry(&identifier.value).or_insert(specification);
        if first.span != specification.span {
            let (id, name) = (words::quoted(&identifier.value), words::quoted(&first.name));
            let message = format!("{id} already identifies {name}; reports cannot tell them apart by it");
            found.push(Diagnostic::warning("duplicate-identifier", identifier.span, message));
        }
    }
}
