//! A compact map from an instance to a few others, and the parallel pass that fills one.

use std::thread;

use rustc_hash::FxHashMap;

use super::InstanceId;

pub(crate) struct Links<T = InstanceId> {
    ranges: FxHashMap<InstanceId, (u32, u32)>,
    targets: Vec<T>,
}

impl<T: Copy + Ord> Links<T> {
    pub(super) fn new(mut pairs: Vec<(InstanceId, T)>) -> Self {
        // The stable sort is the faster one on the long runs that files have.
        pairs.sort_by_key(|pair| pair.0);
        pairs.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
        pairs.dedup();
        let groups = || pairs.chunk_by(|a, b| a.0 == b.0);
        let mut ranges = FxHashMap::with_capacity_and_hasher(groups().count(), Default::default());
        let mut start = 0;
        for group in groups() {
            ranges.insert(group[0].0, (start, start + group.len() as u32));
            start += group.len() as u32;
        }
        Self { ranges, targets: pairs.iter().map(|pair| pair.1).collect() }
    }

    /// Sorted, without repeats.
    #[inline]
    pub fn get(&self, from: InstanceId) -> &[T] {
        self.ranges.get(&from).map_or(&[], |&(start, end)| &self.targets[start as usize..end as usize])
    }

    /// In no particular order.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (InstanceId, T)> {
        self.ranges.keys().flat_map(|&from| self.get(from).iter().map(move |&to| (from, to)))
    }
}

/// What `visit` pushes for each item, in order.
///
/// This runs while other threads of the pool wait for the index, so it takes threads of its own: the pool's could all
/// be blocked, or steal a job that needs the same index.
pub(super) fn gather<I: Sync, T: Send>(items: &[I], visit: impl Fn(&I, &mut Vec<T>) + Sync) -> Vec<T> {
    const LEAST_SHARE: usize = 4096;
    let run = |share: &[I]| {
        let mut found = Vec::with_capacity(share.len());
        share.iter().for_each(|item| visit(item, &mut found));
        found
    };
    let mut shares = items.chunks(items.len().div_ceil(rayon::current_num_threads()).max(LEAST_SHARE));
    let own = shares.next().unwrap_or_default();
    thread::scope(|scope| {
        let others: Vec<_> = shares.map(|share| scope.spawn(move || run(share))).collect();
        let mut all = run(own);
        for other in others {
            all.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        all
    })
}
