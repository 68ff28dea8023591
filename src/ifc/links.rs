//! A compact map from an instance to a few others, and the parallel pass that fills one.

use std::thread;

use super::InstanceId;

/// Unlike a hash map, this is read in order by a check that goes through objects in order.
pub(crate) struct Links<T = InstanceId> {
    sources: Sources,
    /// Where the targets of each source start, and then where the last ones end.
    starts: Vec<u32>,
    targets: Vec<T>,
}

/// The instances that have targets, as a bit for each.
struct Sources(Vec<Word>);

#[derive(Clone, Copy, Default)]
struct Word {
    bits: u32,
    /// How many bits are set in the words before.
    before: u32,
}

impl<T: Copy + Ord> Links<T> {
    /// Sorts by counting, since the pairs of a file come in no useful order.
    pub(super) fn new(pairs: Vec<(InstanceId, T)>) -> Self {
        let Some(&(_, filler)) = pairs.first() else {
            return Self { sources: Sources(Vec::new()), starts: vec![0], targets: Vec::new() };
        };
        let (sources, count) = Sources::of(pairs.iter().map(|pair| pair.0));
        let ranks: Vec<u32> = pairs.iter().filter_map(|pair| Some(sources.rank(pair.0)? as u32)).collect();
        let mut starts = vec![0; count + 1];
        ranks.iter().for_each(|&rank| starts[rank as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut targets = vec![filler; pairs.len()];
        for (&rank, &(_, target)) in ranks.iter().zip(&pairs).rev() {
            starts[rank as usize] -= 1;
            targets[starts[rank as usize] as usize] = target;
        }
        let mut links = Self { sources, starts, targets };
        links.sort_without_repeats();
        links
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

    /// Each source with its targets, in order.
    pub(super) fn groups(&self) -> impl Iterator<Item = (InstanceId, &[T])> {
        self.sources.iter().enumerate().map(|(rank, from)| (from, self.of_rank(rank)))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (InstanceId, T)> {
        self.groups().flat_map(|(from, targets)| targets.iter().map(move |&to| (from, to)))
    }
}

impl Sources {
    /// Also gives their number.
    fn of(instances: impl Iterator<Item = InstanceId> + Clone) -> (Self, usize) {
        let mut words = vec![Word::default(); instances.clone().max().map_or(0, |last| last.index() / 32 + 1)];
        instances.for_each(|instance| words[instance.index() / 32].bits |= 1 << (instance.index() % 32));
        let mut count = 0;
        for word in &mut words {
            word.before = count;
            count += word.bits.count_ones();
        }
        (Self(words), count as usize)
    }

    /// How many come before an instance that is one of them.
    #[inline]
    fn rank(&self, instance: InstanceId) -> Option<usize> {
        let bit = 1 << (instance.index() % 32);
        let word = self.0.get(instance.index() / 32).filter(|word| word.bits & bit != 0)?;
        Some((word.before + (word.bits & (bit - 1)).count_ones()) as usize)
    }

    fn iter(&self) -> impl Iterator<Item = InstanceId> {
        (0..).zip(&self.0).flat_map(|(at, word): (u32, _)| {
            let rests = std::iter::successors(Some(word.bits), |&bits| Some(bits & bits.checked_sub(1)?));
            rests.take_while(|&bits| bits != 0).map(move |bits| InstanceId::at(at * 32 + bits.trailing_zeros()))
        })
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

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{InstanceId, Links};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..<_>::default() })]

        #[test]
        fn holds_each_pair_once(pairs in prop::collection::vec(((0..300_u32).prop_map(InstanceId::at), 0..3), 0..80)) {
            let links = Links::new(pairs.clone());
            prop_assert!(links.pairs().eq(BTreeSet::from_iter(pairs)));
            prop_assert!(links.get(InstanceId::at(1000)).is_empty());
        }
    }
}
