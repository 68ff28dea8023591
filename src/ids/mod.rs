//! IDS files as typed specifications with source ranges, and their audit. Knows of no model.

mod analysis;
mod audit;
mod constraint;
mod dialect;
mod doubt;
mod facet;
#[cfg(test)]
pub(crate) mod fixture;
mod lower;
mod port;
pub(crate) mod rewrite;
pub(crate) mod scope;
pub(crate) mod sketch;
mod specification;
#[cfg(test)]
mod tests;
mod upgrade;
pub(crate) mod wording;

#[cfg(test)]
pub(crate) use analysis::analyze_text;
pub(crate) use analysis::{Analysis, Analyzer, Options, analyze};
pub(crate) use constraint::*;
pub(crate) use dialect::{Dialect, standard_xsd};
pub(crate) use facet::*;
pub(crate) use lower::constraint_in;
pub(crate) use port::{Destination, Fate, Port, Ported, port};
pub(crate) use specification::*;
pub(crate) use upgrade::{Upgrade, upgrade};
