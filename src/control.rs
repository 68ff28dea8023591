//! Lets another thread watch and stop long work.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use rayon::prelude::*;

/// How many objects one job takes, and how often it looks for a cancellation.
const BATCH: usize = 512;

#[derive(Debug, Default)]
pub(crate) struct Control {
    cancelled: AtomicBool,
    done: AtomicUsize,
    shapes_left: AtomicUsize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the check was cancelled")]
pub(crate) struct Cancelled;

impl Control {
    /// Does work that nobody can cancel.
    pub fn unwatched<T>(work: impl FnOnce(&Self) -> Result<T, Cancelled>) -> T {
        work(&Self::default()).expect("nobody else has this control")
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn go_on(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// How many specifications are finished.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    pub fn finish_one(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// "reading shapes: 120 to go", while that is what takes the time.
    pub fn activity(&self) -> Option<String> {
        Some(self.shapes_left.load(Relaxed))
            .filter(|&left| left > 0)
            .map(|left| format!("reading shapes: {left} to go"))
    }

    pub fn set_shapes_left(&self, left: usize) {
        self.shapes_left.store(left, Relaxed);
    }

    /// Maps and filters objects in parallel and in order. The result is incomplete after a cancellation.
    pub fn sift<I: Copy + Sync, T: Send>(&self, objects: &[I], keep: impl Fn(I) -> Option<T> + Sync) -> Vec<T> {
        let batches = objects.par_chunks(BATCH).filter(|_| !self.is_cancelled());
        batches.flat_map_iter(|batch| batch.iter().copied().filter_map(&keep)).collect()
    }

    /// Maps things in parallel and in order, where each takes long enough to be a job of its own.
    pub fn each<I: Send, T: Send>(
        &self,
        things: impl IntoParallelIterator<Item = I>,
        work: impl Fn(I) -> T + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        things.into_par_iter().map(|thing| self.go_on().map(|()| work(thing))).collect()
    }
}
