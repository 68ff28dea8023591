//! Regular expressions in the XSD dialect.

mod blocks;
mod translate;

use regex::{Regex, RegexBuilder};

/// The most memory that one compiled pattern may take, in MB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
pub(crate) struct PatternLimit(pub u16);

impl Default for PatternLimit {
    fn default() -> Self {
        // Room for 255 of any Unicode category, which is how long a label may be.
        Self(32)
    }
}

impl PatternLimit {
    fn bytes(self) -> usize {
        usize::from(self.0).saturating_mul(1 << 20)
    }
}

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
        Self::within(source, PatternLimit::default())
    }

    pub fn within(source: &str, limit: PatternLimit) -> Result<Self, PatternError> {
        let translation = translate::translate(source)?;
        let compiled = RegexBuilder::new(&translation.regex).size_limit(limit.bytes()).build();
        compiled.map(Self).map_err(|error| PatternError {
            message: match error {
                regex::Error::CompiledTooBig(_) => {
                    format!("it is over the limit of {} MB for a compiled pattern; use smaller counts in {{ }}, or raise limits.pattern-mb", limit.0)
                }
                other => other.to_string(),
            },
        })
    }

    /// Finds the errors that [`Pattern::within`] finds, but compiles only patterns that could be over the size limit.
    pub fn check(source: &str, limit: PatternLimit) -> Result<(), PatternError> {
        if translate::translate(source)?.size_bound > limit.bytes() {
            Self::within(source, limit).map(drop)
        } else {
            Ok(())
        }
    }

    pub fn is_match(&self, value: &str) -> bool {
        self.0.is_match(value)
    }
}

#[cfg(test)]
mod tests;
