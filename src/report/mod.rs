//! The results of the commands as plain data, and the formats that they are written in.

mod cells;
pub(crate) mod changes;
pub(crate) mod check;
pub(crate) mod history;
mod json;
pub(crate) mod lint;
mod markup;
pub(crate) mod query;
pub(crate) mod rooms;
pub(crate) mod scene;
pub(crate) mod schema;
pub(crate) mod structure;
pub(crate) mod terminal;
mod upgrade;

pub(crate) use cells::CellPlace;
pub use check::{CheckReport, Failure, Instance, ModelReport, Reason, SpecificationReport};
pub(crate) use check::{Detail, Format, ReportSource};
pub(crate) use json::{versioned, write_json};
pub use lint::{Finding, LintReport, RulePlace};
pub(crate) use upgrade::{Note, PortedSpecification, UpgradeReport};

pub use crate::check::Status;
