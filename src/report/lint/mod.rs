//! The report of `lint`: its data and each format.

mod data;
pub(crate) mod sarif;
pub(crate) mod text;

pub use data::{Finding, LintReport, RulePlace};
