//! The report of `check`: its data, how that is built, and each format.

mod bcf;
mod build;
pub(super) mod csv;
mod data;
mod format;
mod groups;
mod html;
mod junit;
pub(crate) mod since;
pub(super) mod text;

pub(crate) use build::ReportSource;
pub use data::{CheckReport, Failure, Instance, ModelReport, Reason, SpecificationReport};
pub(crate) use format::Format;

use crate::check::Status;
