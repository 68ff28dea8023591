//! A set of instances that can number its members.

use crate::ifc::InstanceId;

/// A bit for each instance.
#[derive(Default)]
pub(in crate::ifc) struct InstanceSet(Vec<Word>);

#[derive(Clone, Copy, Default)]
struct Word {
    bits: u32,
    /// How many bits are set in the words before.
    before: u32,
}

impl InstanceSet {
    /// Also gives their number.
    pub fn of(instances: impl Iterator<Item = InstanceId> + Clone) -> (Self, usize) {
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
    pub fn rank(&self, instance: InstanceId) -> Option<usize> {
        let bit = 1 << (instance.index() % 32);
        let word = self.0.get(instance.index() / 32).filter(|word| word.bits & bit != 0)?;
        Some((word.before + (word.bits & (bit - 1)).count_ones()) as usize)
    }

    /// In order.
    pub fn iter(&self) -> impl Iterator<Item = InstanceId> {
        (0..).zip(&self.0).flat_map(|(at, word): (u32, _)| {
            let rests = std::iter::successors(Some(word.bits), |&bits| Some(bits & bits.checked_sub(1)?));
            rests.take_while(|&bits| bits != 0).map(move |bits| InstanceId::at(at * 32 + bits.trailing_zeros()))
        })
    }
}
