//! Reading, finding and replacing files of any kind.

mod cache;
mod freshness;
mod paths;
mod read;
mod remote;
mod search;
mod source;
mod system;
mod walk;
mod wildcards;
mod write;
mod writer;

pub(crate) use cache::keep_in_cache;
pub(super) use freshness::Freshness;
pub(crate) use paths::{absolute, below, folder_of, has_extension, is_one_name, is_same, relative};
pub(super) use paths::{identity, is_one_target, link_chain};
pub(crate) use read::{SizeLimit, Stamp, read};
pub(crate) use remote::linked;
pub(super) use search::survey;
pub(crate) use search::{collect, models_in, of_language, to_rewrite, within};
pub(crate) use source::Source;
pub(crate) use system::System;
pub(super) use walk::{Guide, Sighting, Walk};
pub(crate) use wildcards::expand;
pub(super) use write::replace;
pub(super) use writer::has_writer;
