//! Parallel passes for building an index.
//!
//! They run while other threads of the pool wait for the index, so they take threads of their own: the pool's could all
//! be blocked, or steal a job that needs the same index.

use std::thread;

use crate::step::{File, InstanceId};

const LEAST_SHARE: usize = 4096;

/// What `run` gives for each thread's share of the items, in order.
pub(in crate::ifc) fn in_shares<I: Sync, T: Send>(items: &[I], run: impl Fn(&[I]) -> T + Sync) -> Vec<T> {
    let mut shares = items.chunks(items.len().div_ceil(rayon::current_num_threads()).max(LEAST_SHARE));
    let (own, run) = (shares.next().unwrap_or_default(), &run);
    thread::scope(|scope| {
        let others: Vec<_> = shares.map(|share| scope.spawn(move || run(share))).collect();
        let theirs =
            others.into_iter().map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        std::iter::once(run(own)).chain(theirs).collect()
    })
}

/// What `visit` pushes for each instance, in order.
pub(in crate::ifc) fn gather<T: Send>(
    file: &File,
    items: &[InstanceId],
    visit: impl Fn(InstanceId, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let run = |share: &[InstanceId]| {
        let mut found = Vec::with_capacity(share.len());
        file.warmed(share).for_each(|item| visit(item, &mut found));
        found
    };
    let join = |mut all: Vec<T>, more| {
        all.extend(more);
        all
    };
    in_shares(items, run).into_iter().reduce(join).unwrap_or_default()
}
