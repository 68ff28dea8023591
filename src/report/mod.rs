//! The results of `check` and `lint` as plain data, and the formats that they are written in.

mod bcf;
mod build;
mod check_report;
mod check_text;
mod csv;
mod format;
mod groups;
mod html;
mod junit;
mod lint_report;
pub(crate) mod lint_text;
mod markup;
pub(crate) mod sarif;
pub(crate) mod terminal;

pub(crate) use build::ReportSource;
pub use check_report::{CheckReport, Failure, Instance, ModelReport, Reason, SpecificationReport, Status};
pub(crate) use format::Format;
pub use lint_report::{Finding, LintReport};

/// The `version` of every JSON report.
const FORMAT_VERSION: u32 = 1;

/// Writes a report as JSON on one line.
pub(crate) fn write_json(report: &impl serde::Serialize, out: &mut impl std::io::Write) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, report)?;
    writeln!(out)
}
