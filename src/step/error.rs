//! Why a file cannot be read.

use super::lines::Lines;

/// Displays the cause; the place is in `line`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct ReadError {
    cause: Cause,
    line: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("the file is empty")]
    Empty,
    #[error("the file is {0}")]
    Foreign(&'static str),
    #[error("the file is cut off {0}; export or copy it again")]
    Truncated(&'static str),
    #[error("syntax error: {0}")]
    Syntax(&'static str),
    #[error("lists are nested deeper than the limit of {}", crate::text::MAX_NESTING)]
    TooDeep,
    #[error("the header names no schema in FILE_SCHEMA")]
    NoSchema,
    #[error("the header names the schema {0:?}, which is not a version of {1}")]
    OtherSchema(String, &'static str),
}

/// A cause at a byte offset. Its line is counted only if it is reported.
#[derive(Debug)]
pub(super) struct Stop(pub Cause, pub usize);

impl ReadError {
    /// The file is well-formed, but `found` is not among the schemas of `family`.
    pub fn other_schema(found: &str, family: &'static str, line: usize) -> Self {
        Self { cause: Cause::OtherSchema(found.to_owned(), family), line: Some(line) }
    }

    /// Counts from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl Stop {
    pub fn into_error(self, bytes: &[u8]) -> ReadError {
        let Self(cause, offset) = self;
        let has_place = matches!(cause, Cause::Truncated(_) | Cause::Syntax(_) | Cause::TooDeep);
        ReadError { cause, line: has_place.then(|| Lines::of(bytes).line(bytes, offset)) }
    }
}
