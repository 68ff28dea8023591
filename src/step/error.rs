//! Why a file cannot be read.

use super::lines::Lines;
use super::zeros;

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
    #[error("the file is damaged: a block of it holds only zeros; export or copy it again")]
    Zeros,
    #[error("syntax error: {0}")]
    Syntax(&'static str),
    #[error("lists are nested deeper than the limit of {}", crate::text::MAX_NESTING)]
    TooDeep,
    #[error("the XML is not well-formed: {0}")]
    Xml(String),
    #[error("the ifcXML cannot be read: {0}")]
    BeyondXml(String),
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

    pub fn in_xml(cause: impl ToString, line: usize) -> Self {
        Self { cause: Cause::Xml(cause.to_string()), line: Some(line) }
    }

    /// The XML is well-formed, but past a limit or not enough to go by.
    pub fn beyond_xml(cause: impl ToString, line: usize) -> Self {
        Self { cause: Cause::BeyondXml(cause.to_string()), line: Some(line) }
    }

    pub fn cut_off(place: &'static str, line: usize) -> Self {
        Self { cause: Cause::Truncated(place), line: Some(line) }
    }

    /// Counts from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl Stop {
    pub fn is_in_step_text(&self) -> bool {
        !matches!(self.0, Cause::Empty | Cause::Foreign(_) | Cause::Zeros)
    }

    pub fn into_error(self, bytes: &[u8]) -> ReadError {
        let Self(cause, offset) = self.deeper_cause(bytes);
        let has_place = matches!(cause, Cause::Truncated(_) | Cause::Zeros | Cause::Syntax(_) | Cause::TooDeep);
        ReadError { cause, line: has_place.then(|| Lines::of(bytes).line(bytes, offset)) }
    }

    /// Zeros before the end explain any other error, and a file that has its last line is not cut off.
    fn deeper_cause(self, bytes: &[u8]) -> Self {
        let has_end = |text: &[u8]| text.trim_ascii_end().ends_with(b"END-ISO-10303-21;");
        let may_be_damaged = self.is_in_step_text() || bytes.starts_with(&[0]);
        match zeros::refuse_block(bytes) {
            Err(zeros) if may_be_damaged && !has_end(&bytes[..zeros.1]) => zeros,
            _ if matches!(self.0, Cause::Truncated(_)) && has_end(bytes) => Self(
                Cause::Syntax("a string, comment or statement is never closed; look for a lone apostrophe"),
                self.1,
            ),
            _ => self,
        }
    }
}
