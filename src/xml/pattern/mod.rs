//! Regular expressions in the XSD dialect.

mod blocks;
mod translate;

use regex::{Regex, RegexBuilder};

/// The most memory that one compiled pattern may take.
const SIZE_LIMIT: usize = 10 << 20;

/// A compiled pattern, which matches whole values only.
#[derive(Clone, Debug)]
pub(crate) struct Pattern(Regex);

/// Why a pattern cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct PatternError {
    pub message: String,
}

impl Pattern {
    pub fn new(source: &str) -> Result<Self, PatternError> {
        let translation = translate::translate(source)?;
        let compiled = RegexBuilder::new(&translation.regex).size_limit(SIZE_LIMIT).build();
        compiled.map(Self).map_err(|error| PatternError {
            message: match error {
                regex::Error::CompiledTooBig(_) => {
                    "it is over the limit of 10 MB for a compiled pattern; use smaller counts in { }".into()
                }
                other => other.to_string(),
            },
        })
    }

    /// Finds the errors that [`Pattern::new`] finds, but compiles only patterns that could be over the size limit.
    pub fn check(source: &str) -> Result<(), PatternError> {
        if translate::translate(source)?.size_bound > SIZE_LIMIT { Self::new(source).map(drop) } else { Ok(()) }
    }

    pub fn is_match(&self, value: &str) -> bool {
        self.0.is_match(value)
    }
}

#[cfg(test)]
mod tests;
