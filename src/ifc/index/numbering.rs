//! Numbers distinct things in the order in which they come.

use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Default)]
pub(in crate::ifc) struct Numbering<T> {
    pub items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}
