//! A language server and checker for buildingSMART IDS.
//!
//! [`check`](check()) and [`lint`] do what the commands of the same names do, and return the report as data.
//!
//! ```
//! let report = ids_lsp::check("examples/house.ids", &["examples/house.ifc"])?;
//! let failing = report.models[0].specifications.iter().filter(|s| s.status == ids_lsp::Status::Fail);
//! assert_eq!(failing.count(), 2);
//! # Ok::<(), ids_lsp::Error>(())
//! ```

mod building;
mod check;
mod cli;
mod control;
mod documents;
mod draft;
mod evaluation;
mod express;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod history;
mod ide;
mod ids;
mod ifc;
mod jobs;
mod mapping;
mod mesh;
mod project;
mod report;
mod server;
mod sheet;
mod step;
mod structural;
mod table;
mod text;
mod topology;
mod xml;

use std::path::{Path, PathBuf};

pub use project::Error;
pub use report::{
    CheckReport, Failure, Finding, Instance, LintReport, ModelReport, Reason, RulePlace, SpecificationReport, Status,
};
pub use text::Severity;

/// Runs the specifications of an IDS file on `models`, or on its linked models where `models` is empty.
///
/// # Errors
///
/// When the IDS file, a model or the project's `ids-lsp.toml` cannot be used.
pub fn check(rules: impl AsRef<Path>, models: &[impl AsRef<Path>]) -> Result<CheckReport, Error> {
    let (models, progress) = (&owned(models), &jobs::check::Progress::default());
    jobs::check::check(&jobs::check::CheckRequest {
        rules: rules.as_ref(),
        models,
        since: None,
        selection: &table::Selection::default(),
        detail: report::Detail::plain(usize::MAX),
        progress,
    })
}

/// Finds the diagnostics of files and folders. With `strict`, all that buildingSMART's audit rejects is an error.
///
/// # Errors
///
/// When a path cannot be read. Anything wrong inside a file is a finding.
pub fn lint(paths: &[impl AsRef<Path>], strict: bool) -> Result<LintReport, Error> {
    jobs::lint::lint(&jobs::lint::LintRequest { paths: &owned(paths), strict, fix: false, schema: None })
}

/// Runs the `ids-lsp` program with the arguments of the process.
pub fn main() -> std::process::ExitCode {
    project::models::mesher::allow_workers();
    cli::run().unwrap_or_else(server::run)
}

fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().to_owned()).collect()
}
