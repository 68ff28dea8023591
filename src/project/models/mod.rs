//! Models on disk: which ones an IDS file links, reading them, their versions, their mesher and their cache.

mod cache;
pub(crate) mod file;
pub(crate) mod linked;
mod matches;
pub(crate) mod mesher;
pub(crate) mod version;

pub(crate) use cache::ModelCache;
pub(crate) use matches::GlobMatches;
pub(crate) use version::Version;
