//! Which schema reads a model, by the name in its header.

use std::sync::Arc;

use super::{Schema, Schemas};
use crate::ifc::IfcVersion;

pub(crate) struct Edition {
    pub schema: Arc<Schema>,
    /// Whether it is the very schema that the header names, and not just the nearest.
    pub is_exact: bool,
}

impl Schemas {
    /// None for a name that is no version of IFC.
    pub fn edition(&self, name: &str) -> Option<Edition> {
        let is_own = self.is_own(name);
        let version = IfcVersion::nearest(name).or(is_own.then_some(IfcVersion::Ifc4x3))?;
        Some(Edition { schema: Arc::clone(self.get(version)), is_exact: is_own || name.parse() == Ok(version) })
    }
}
