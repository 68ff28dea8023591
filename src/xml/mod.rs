//! XML: a reader that survives half-typed text, and validation that XSD files drive.

mod pattern;

pub(crate) use pattern::{Pattern, PatternError};
