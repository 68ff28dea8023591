//! Values that need not be worked out again, within a bounded amount of memory.

use rustc_hash::FxHashMap;

use crate::evaluation::dictionary::{EntityNo, TypeNo};
use crate::evaluation::operand::Operand;
use crate::step::InstanceId;

/// How many cheap values are kept, each in the one place that its key gives it.
const RECENT: usize = 1 << 10;
/// A value that took this many steps is kept until the dear ones together are past their limit.
const DEAR: u64 = 64;
const MOST_WEIGHT: u64 = 1 << 20;

/// An instance, and the position of one of its attributes.
type Holding = (InstanceId, usize);

#[derive(Default)]
pub(super) struct Memory {
    recent: Vec<Option<(Holding, Operand)>>,
    dear: FxHashMap<Holding, Operand>,
    weight: u64,
    pub constants: FxHashMap<usize, Operand>,
    pub extents: FxHashMap<EntityNo, Operand>,
    pub type_names: FxHashMap<TypeNo, Vec<String>>,
}

impl Memory {
    fn place((instance, position): Holding) -> usize {
        (instance.index().wrapping_mul(7) + position) % RECENT
    }

    pub fn recall(&self, question: Holding) -> Option<Operand> {
        match self.recent.get(Self::place(question)) {
            Some(Some((known, value))) if *known == question => Some(value.clone()),
            _ => self.dear.get(&question).cloned(),
        }
    }

    /// `steps` also bound the size of the value.
    pub fn keep(&mut self, question: Holding, value: &Operand, steps: u64) {
        if steps < DEAR {
            self.recent.resize(RECENT, None);
            self.recent[Self::place(question)] = Some((question, value.clone()));
            return;
        }
        let weight = if value.depth() == 0 { 1 } else { steps.min(MOST_WEIGHT / 4) };
        self.weight += weight;
        if self.weight > MOST_WEIGHT {
            (self.dear, self.weight) = (FxHashMap::default(), weight);
        }
        self.dear.insert(question, value.clone());
    }
}
