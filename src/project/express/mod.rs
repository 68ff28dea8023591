//! EXPRESS schemas on disk.

pub(crate) mod built_in;
pub(crate) mod catalog;
pub(crate) mod rulebook;
pub(crate) mod shelf;
