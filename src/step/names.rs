//! A map from EXPRESS names, in which case does not count.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) struct NameMap<T>(FxHashMap<Box<[u8]>, T>);

impl<T> Default for NameMap<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Copy> NameMap<T> {
    pub fn insert(&mut self, name: &str, value: T) {
        self.0.insert(name.as_bytes().to_ascii_uppercase().into(), value);
    }

    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<T> {
        let mut upper = SmallVec::<[u8; 64]>::from_slice(name.as_ref());
        upper.make_ascii_uppercase();
        self.0.get(upper.as_slice()).copied()
    }
}
