//! URIs: the paths that they stand for, and how editors spell them.

mod paths;
mod spellings;

pub(super) use paths::{from_path, to_path};
pub(super) use spellings::Spellings;
