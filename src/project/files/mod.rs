//! Reading, finding and replacing files of any kind.

mod paths;
mod read;
mod search;
mod source;
mod write;
mod writer;

pub(crate) use paths::{absolute, folder_of, has_extension, is_one_target, is_same, relative};
pub(crate) use read::{SizeLimit, Stamp, read};
pub(crate) use search::{below, collect, collect_with, of_language};
pub(crate) use source::Source;
pub(crate) use write::{remove_if, replace};
pub(super) use writer::has_writer;
