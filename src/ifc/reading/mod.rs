//! Reading that tells "unreadable" from "absent". Whatever a verdict rests on is read this way.

mod alignment;
pub(super) mod classes;
mod record;

pub(super) use record::Record;

use super::faults::Fault;

/// Why something cannot be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Unreadable(pub(super) Fault);

pub(crate) type Read<T> = Result<T, Unreadable>;

/// What could be read of a collection. With a `gap`, it may have more members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Partial<T> {
    pub known: T,
    pub gap: Option<Unreadable>,
}

impl<T> Partial<T> {
    /// All of it.
    pub fn whole(self) -> Read<T> {
        self.gap.map_or(Ok(self.known), Err)
    }

    /// What was read, or else nothing and a gap in this collection.
    pub fn or_gap<U: Default>(&mut self, read: Read<U>) -> U {
        read.unwrap_or_else(|gap| {
            self.gap.get_or_insert(gap);
            U::default()
        })
    }

    /// What is known of another collection, whose gap becomes one in this.
    pub fn absorb<U>(&mut self, other: Partial<U>) -> U {
        self.gap = self.gap.or(other.gap);
        other.known
    }
}

impl<T: Default> From<Read<T>> for Partial<T> {
    fn from(read: Read<T>) -> Self {
        Self { gap: read.as_ref().err().copied(), known: read.unwrap_or_default() }
    }
}
