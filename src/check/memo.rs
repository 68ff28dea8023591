//! Results that are worked out once and shared between threads.

use std::hash::Hash;
use std::sync::OnceLock;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

/// Costs nothing until it is used.
pub(super) struct Memo<K, V>(OnceLock<DashMap<K, V, FxBuildHasher>>);

impl<K: Copy + Eq + Hash, V: Copy> Memo<K, V> {
    pub fn new() -> Self {
        Self(OnceLock::new())
    }

    /// No lock is held while `compute` runs, so two threads may both run it.
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let map = self.0.get_or_init(DashMap::default);
        map.get(&key).map(|known| *known).unwrap_or_else(|| {
            let value = compute();
            map.insert(key, value);
            value
        })
    }
}
