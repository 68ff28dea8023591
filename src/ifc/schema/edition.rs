//! Which schema reads a model, by the name in its header.

use std::sync::{Arc, OnceLock};

use super::table::Table;
use super::{Schema, Schemas};
use crate::ifc::IfcVersion;

/// The editions between IFC4 and IFC4X3, each with its changes to IFC4.
const INTERIM: [(&str, &str); 2] = [
    ("IFC4X1", include_str!("../../../schemas/ifc/IFC4X1.changes.txt")),
    ("IFC4X2", include_str!("../../../schemas/ifc/IFC4X2.changes.txt")),
];

pub(crate) struct Edition {
    pub schema: Arc<Schema>,
    /// Whether it is the very schema that the header names, and not just the nearest.
    pub is_exact: bool,
}

impl Schemas {
    /// Whether something holds in the built-in schema of some version of IFC.
    pub(in crate::ifc) fn any(holds: impl Fn(&Schema) -> bool) -> bool {
        IfcVersion::ALL.iter().any(|&version| holds(Self::default().get(version)))
    }

    /// None for a name that is no version of IFC.
    pub fn edition(&self, name: &str) -> Option<Edition> {
        let is_own = self.is_own(name);
        let version = IfcVersion::nearest(name).or(is_own.then_some(IfcVersion::Ifc4x3))?;
        if !is_own && let Some(schema) = interim(name, version) {
            return Some(Edition { schema, is_exact: true });
        }
        Some(Edition { schema: Arc::clone(self.get(version)), is_exact: is_own || name.parse() == Ok(version) })
    }
}

/// IDS has no name for these editions, so each stands for the nearest version.
fn interim(name: &str, nearest: IfcVersion) -> Option<Arc<Schema>> {
    static BUILT: [OnceLock<Arc<Schema>>; INTERIM.len()] = [const { OnceLock::new() }; INTERIM.len()];
    let index = INTERIM.iter().position(|(edition, _)| edition.eq_ignore_ascii_case(name))?;
    let schema = BUILT[index].get_or_init(|| {
        let (entities, types) = Table::of(IfcVersion::Ifc4).changed_declarations(INTERIM[index].1);
        Arc::new(Schema { edition: INTERIM[index].0, ..Schema::new(nearest, entities, types) })
    });
    Some(Arc::clone(schema))
}
