//! Editor features as plain data: no protocol types, no files.

mod completion;
pub(crate) mod ids;

pub(crate) use completion::{Completion, CompletionKind};
