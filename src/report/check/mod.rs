//! The report of `check`: its data, how that is built, and each format.

mod bcf;
mod build;
pub(super) mod csv;
mod data;
mod detail;
mod format;
mod groups;
pub(super) mod html;
mod junit;
pub(crate) mod since;
pub(super) mod text;
mod totals;
pub(crate) mod view;
mod workbook;

pub(crate) use build::ReportSource;
pub(super) use data::Unlisted;
pub use data::{CheckReport, Failure, Instance, ModelReport, Reason, SpecificationReport};
pub(crate) use detail::{Detail, locate};
pub(crate) use format::Format;
pub(crate) use totals::{Grade, Totals};

use crate::check::Status;
