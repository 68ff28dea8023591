//! The files that a user names for a result, and the one guard that keeps such a result from destroying their work.

mod kind;
mod stream;
mod target;

pub(crate) use target::{Content, Target};
