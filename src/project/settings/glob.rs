//! Patterns for paths.

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;

/// A pattern for paths in which `*` stays inside a folder and `**` crosses folders.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Glob {
    pub written: String,
    /// The leading folders, which hold no wildcard.
    pub base: String,
    /// What the rest of a path must match.
    pub rest: GlobMatcher,
}

impl TryFrom<String> for Glob {
    type Error = globset::Error;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        let pattern = written.replace('\\', "/");
        let literal = &pattern[..pattern.find(['*', '?', '[', '{']).unwrap_or(pattern.len())];
        let (base, rest) = pattern.split_at(literal.rfind('/').map_or(0, |at| at + 1));
        let rest = GlobBuilder::new(rest).literal_separator(true).case_insensitive(true).build()?.compile_matcher();
        Ok(Self { base: base.to_owned(), rest, written })
    }
}
