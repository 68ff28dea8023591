//! Editor features as plain data: no protocol types, no files.

mod completion;
mod finding;
pub(crate) mod ids;

pub(crate) use completion::{Completion, CompletionKind};
pub(crate) use finding::{Finding, Lens, Related};
