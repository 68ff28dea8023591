//! Runs an EXPRESS schema on an exchange file: its structure, and then its rules. Knows nothing of IFC.

mod code;
mod compile;
pub(crate) mod dictionary;
#[cfg(any(test, fuzzing))]
pub(crate) mod fixture;
mod header;
mod layout;
mod machine;
mod operand;
mod population;
mod referrers;
mod run;
mod structure;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use code::{Program, SchemaRule};
pub(crate) use dictionary::Dictionary;
pub(crate) use population::Population;
pub(crate) use referrers::Referrers;
pub(crate) use run::{Score, run};
pub(crate) use structure::{Defect, Inspection, inspect, inspect_alone, inspect_one};
