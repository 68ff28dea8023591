//! A compact map from an instance to a few others.

use super::instance_set::InstanceSet;
use crate::ifc::InstanceId;

/// Unlike a hash map, this is read in order by a check that goes through objects in order.
pub(crate) struct InstanceMap<T = InstanceId> {
    sources: InstanceSet,
    /// Where the targets of each source start, and then where the last ones end.
    starts: Vec<u32>,
    targets: Vec<T>,
}

impl<T: Copy + Ord> InstanceMap<T> {
    /// Sorts by counting, since the pairs of a file come in no useful order.
    pub(in crate::ifc) fn new(pairs: Vec<(InstanceId, T)>) -> Self {
        let Some(&(_, filler)) = pairs.first() else {
            return Self { sources: InstanceSet::default(), starts: vec![0], targets: Vec::new() };
        };
        let (sources, count) = InstanceSet::of(pairs.iter().map(|pair| pair.0));
        let ranks: Vec<u32> = pairs.iter().filter_map(|pair| Some(sources.rank(pair.0)? as u32)).collect();
        let mut starts = vec![0; count + 1];
        ranks.iter().for_each(|&rank| starts[rank as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut targets = vec![filler; pairs.len()];
        for (&rank, &(_, target)) in ranks.iter().zip(&pairs).rev() {
            starts[rank as usize] -= 1;
            targets[starts[rank as usize] as usize] = target;
        }
        let mut map = Self { sources, starts, targets };
        map.sort_without_repeats();
        map
    }

    fn sort_without_repeats(&mut self) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.starts[1..] {
            self.targets[start..*end as usize].sort_unstable();
            let first = kept;
            for at in start..*end as usize {
                if kept == first || self.targets[kept - 1] != self.targets[at] {
                    self.targets[kept] = self.targets[at];
                    kept += 1;
                }
            }
            (start, *end) = (*end as usize, kept as u32);
        }
        self.targets.truncate(kept);
    }

    /// Sorted, without repeats.
    #[inline]
    pub fn get(&self, from: InstanceId) -> &[T] {
        self.sources.rank(from).map_or(&[], |rank| self.of_rank(rank))
    }

    #[inline]
    fn of_rank(&self, rank: usize) -> &[T] {
        &self.targets[self.starts[rank] as usize..self.starts[rank + 1] as usize]
    }

    /// In order.
    pub(in crate::ifc) fn pairs(&self) -> impl Iterator<Item = (InstanceId, T)> {
        self.sources.iter().enumerate().flat_map(|(rank, from)| self.of_rank(rank).iter().map(move |&to| (from, to)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{InstanceId, InstanceMap};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..<_>::default() })]

        #[test]
        fn holds_each_pair_once(pairs in prop::collection::vec(((0..300_u32).prop_map(InstanceId::at), 0..3), 0..80)) {
            let map = InstanceMap::new(pairs.clone());
            prop_assert!(map.pairs().eq(BTreeSet::from_iter(pairs)));
            prop_assert!(map.get(InstanceId::at(1000)).is_empty());
        }
    }
}
