//! `ids-lsp lint`.

use std::path::PathBuf;

use super::Ending;
use super::output::Output;
use crate::jobs;
use crate::jobs::lint::LintRequest;
use crate::project::Error;
use crate::report;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = LintFormat::Text)]
    format: LintFormat,
    /// Make an error of all that buildingSMART's audit rejects, extended IDS included
    #[arg(long)]
    strict: bool,
    /// Apply the safe fixes to the files, then report what remains
    #[arg(long)]
    fix: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LintFormat {
    Text,
    Json,
    Sarif,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { paths, format, strict, fix, output } = arguments;
    output.spare(paths.iter().map(PathBuf::as_path))?;
    let report = jobs::lint::lint(&LintRequest { paths, strict: *strict, fix: *fix })?;
    match format {
        LintFormat::Text => output.styled(|out| report::lint::text::write(&report, out))?,
        LintFormat::Sarif => output.exact(|out| report::lint::sarif::write(&report, out))?,
        LintFormat::Json => output.exact(|out| report::write_json(&report, out))?,
    }
    Ok(Ending::clean_if(!report.has_errors()))
}
