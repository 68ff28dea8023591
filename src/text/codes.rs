//! The list of diagnostic codes, read from their documentation so that the two cannot differ.

const DOCUMENTATION: &str = include_str!("../../docs/diagnostics.md");

/// Every code.
pub(crate) fn all() -> impl Iterator<Item = &'static str> {
    DOCUMENTATION.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0))
}
