//! Observations that are worked out once and shared between threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::condition::Observation;
use crate::ifc::{InstanceId, Model, Read, Unreadable};

const PAGE: usize = 4096;
/// The byte of an entry whose cause is in `Memo::unreadable`.
const UNREADABLE: u8 = 16;

type Page = Box<[AtomicU8; PAGE]>;

/// A byte for each instance of a model, in pages that are made on first use. Reading takes no lock.
pub(super) struct Memo {
    pages: OnceLock<Box<[OnceLock<Page>]>>,
    instances: usize,
    unreadable: Mutex<FxHashMap<usize, Unreadable>>,
}

impl Memo {
    pub fn new(model: &Model) -> Self {
        Self { pages: OnceLock::new(), instances: model.file().all().len(), unreadable: Mutex::default() }
    }

    /// `index` is that of an instance or of a set. Two threads may both run `compute`.
    pub fn observation(&self, index: usize, compute: impl FnOnce() -> Read<Observation>) -> Read<Observation> {
        let pages = self.pages.get_or_init(|| (0..self.instances.div_ceil(PAGE)).map(|_| OnceLock::new()).collect());
        let cell = &pages[index / PAGE].get_or_init(|| Box::new([const { AtomicU8::new(0) }; PAGE]))[index % PAGE];
        let known = match cell.load(Relaxed) {
            0 => None,
            UNREADABLE => self.unreadable.lock().get(&index).copied().map(Err),
            bits => Some(Ok(Observation { met: bits & 1 != 0, wrong: bits & 2 != 0, lacking: bits & 4 != 0 })),
        };
        known.unwrap_or_else(|| {
            let seen = compute().inspect_err(|&cause| _ = self.unreadable.lock().insert(index, cause));
            let bits =
                |Observation { met, wrong, lacking }| 8 | u8::from(lacking) << 2 | u8::from(wrong) << 1 | u8::from(met);
            cell.store(seen.map_or(UNREADABLE, bits), Relaxed);
            seen
        })
    }

    pub fn holds(&self, instance: InstanceId, compute: impl FnOnce() -> Read<bool>) -> Read<bool> {
        Ok(self.observation(instance.index(), || compute().map(Observation::of))?.met)
    }
}
