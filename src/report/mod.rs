//! The results of the commands as plain data, and the formats that they are written in.

mod bcf;
mod build;
mod check_report;
mod check_text;
mod csv;
mod format;
mod groups;
pub(crate) mod history;
mod html;
mod junit;
mod lint_report;
pub(crate) mod lint_text;
mod markup;
pub(crate) mod query;
pub(crate) mod rooms;
pub(crate) mod sarif;
pub(crate) mod schema;
pub(crate) mod since;
pub(crate) mod terminal;
mod upgrade_report;

pub(crate) use build::ReportSource;
pub use check_report::{CheckReport, Failure, Instance, ModelReport, Reason, SpecificationReport, Status};
pub(crate) use format::Format;
pub use lint_report::{Finding, LintReport};
pub(crate) use upgrade_report::{Note, PortedSpecification, UpgradeReport};

/// The `version` of every JSON report.
const FORMAT_VERSION: u32 = 1;

/// A result with the `version` that every JSON report has.
pub(crate) fn versioned<T: serde::Serialize>(result: &T) -> impl serde::Serialize {
    #[derive(serde::Serialize)]
    struct Versioned<'a, T> {
        version: u32,
        #[serde(flatten)]
        result: &'a T,
    }
    Versioned { version: FORMAT_VERSION, result }
}

/// Writes a report as JSON on one line.
pub(crate) fn write_json(report: &impl serde::Serialize, out: &mut impl std::io::Write) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, report)?;
    writeln!(out)
}
