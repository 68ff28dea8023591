//! Text in any language: decoding, spans, positions, edits and diagnostics.

mod buffer;
pub(crate) mod codes;
mod decode;
mod diagnostic;
mod edit;
mod lines;
pub(crate) mod markdown;
mod name_list;
mod span;
pub(crate) mod words;

pub(crate) use buffer::{Buffer, Change};
pub(crate) use decode::{Decoded, decode};
pub use diagnostic::Severity;
pub(crate) use diagnostic::{Diagnostic, Fix};
pub(crate) use edit::{Edit, apply_edits};
pub(crate) use lines::{ColumnUnit, LineIndex, Position, line_end_of};
pub(crate) use name_list::NameList;
pub(crate) use span::{Span, Spanned};

/// How deep XML elements, STEP lists and EXPRESS constructs may nest.
pub(crate) const MAX_NESTING: usize = 256;
