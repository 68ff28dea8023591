//! IDS files as typed specifications with source ranges, and their audit. Knows of no model.

mod constraint;
mod facet;
mod specification;

pub(crate) use constraint::*;
pub(crate) use facet::*;
pub(crate) use specification::*;
