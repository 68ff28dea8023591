//! Observations that are worked out once and shared between threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::condition::Observation;
use crate::ifc::{InstanceId, Model};

const PAGE: usize = 4096;

type Page = Box<[AtomicU8; PAGE]>;

/// A byte for each instance of a model, in pages that are made on first use. Reading takes no lock.
pub(super) struct Memo {
    pages: OnceLock<Box<[OnceLock<Page>]>>,
    instances: usize,
}

impl Memo {
    pub fn new(model: &Model) -> Self {
        Self { pages: OnceLock::new(), instances: model.file().all().len() }
    }

    /// `index` is that of an instance or of a set. Two threads may both run `compute`.
    pub fn observation(&self, index: usize, compute: impl FnOnce() -> Observation) -> Observation {
        let pages = self.pages.get_or_init(|| (0..self.instances.div_ceil(PAGE)).map(|_| OnceLock::new()).collect());
        let cell = &pages[index / PAGE].get_or_init(|| Box::new([const { AtomicU8::new(0) }; PAGE]))[index % PAGE];
        match cell.load(Relaxed) {
            0 => {
                let seen @ Observation { met, wrong, lacking } = compute();
                cell.store(8 | u8::from(lacking) << 2 | u8::from(wrong) << 1 | u8::from(met), Relaxed);
                seen
            }
            bits => Observation { met: bits & 1 != 0, wrong: bits & 2 != 0, lacking: bits & 4 != 0 },
        }
    }

    pub fn holds(&self, instance: InstanceId, compute: impl FnOnce() -> bool) -> bool {
        self.observation(instance.index(), || Observation::of(compute())).met
    }
}
