//! The list of diagnostic codes, read from their documentation so that the two cannot differ.

const DOCUMENTATION: &str = include_str!("../../docs/reference/diagnostics.md");

/// Every code.
pub(crate) fn all() -> impl Iterator<Item = &'static str> {
    DOCUMENTATION.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0))
}

/// What the documentation says of a code.
pub(crate) fn meaning(code: &str) -> Option<&'static str> {
    let row = DOCUMENTATION.lines().find(|line| line.starts_with(&format!("| `{code}` |")))?;
    row.trim_end_matches('|').rsplit(" | ").next().map(str::trim)
}
