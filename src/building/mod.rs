//! A model as a building: its rooms, what lies between them, sizes and routes, all from its shapes.
//!
//! Each result is worked out on first use and kept with the model.

pub(crate) mod boundaries;
#[cfg(any(fuzzing, test))]
pub(crate) mod fixture;
mod geometry;
mod layout;
pub(crate) mod measures;
pub(crate) mod routes;
mod survey;
#[cfg(test)]
mod tests;
pub(crate) mod whereabouts;

use std::sync::{Arc, OnceLock};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

pub(crate) use geometry::{Body, BoxIndex};
pub(crate) use layout::{Layout, Passage};
pub(crate) use survey::{Aperture, ApertureKind, Room, RoomId, Stair, Survey};

use crate::control::Cancelled;
use crate::ifc::{InstanceId, Measure, Model, Read};

#[derive(Default)]
struct Kept {
    survey: OnceLock<Arc<Survey>>,
    layout: OnceLock<Arc<Layout>>,
    written: OnceLock<boundaries::Written>,
    derived: OnceLock<Arc<boundaries::Derived>>,
    network: OnceLock<routes::Network>,
    sizes: RwLock<FxHashMap<(InstanceId, Measure), Read<measures::Size>>>,
}

impl Kept {
    fn of(model: &Model) -> &Self {
        model.companion()
    }
}

/// No lock is held during the work, since the pool may bring another caller to this thread. Two may both do it.
fn keep<T>(cell: &OnceLock<T>, work: impl FnOnce() -> Result<T, Cancelled>) -> Result<&T, Cancelled> {
    cell.get().map_or_else(|| work().map(|result| cell.get_or_init(|| result)), Ok)
}
