//! `ids-lsp lint`.

use std::path::PathBuf;

use super::Ending;
use super::output::Output;
use crate::jobs;
use crate::jobs::lint::LintRequest;
use crate::project::{Error, git};
use crate::report;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The form of the report [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<LintFormat>,
    /// Make an error of all that buildingSMART's audit rejects, extended IDS included
    #[arg(long)]
    strict: bool,
    /// Apply the safe fixes to the files, then report what remains
    #[arg(long)]
    fix: bool,
    /// Run the rules of this EXPRESS schema on the models and other STEP files
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum LintFormat {
    #[default]
    Text,
    Json,
    Sarif,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { paths, format, strict, fix, schema, output } = arguments;
    let request = LintRequest { paths, strict: *strict, fix: *fix, schema: schema.as_deref() };
    let (format, sink) = output.for_report(*format, paths.iter().map(PathBuf::as_path))?;
    if let Some(target) = sink.target() {
        target.spare(jobs::lint::inputs(&request)?.iter().chain(schema).map(PathBuf::as_path))?;
    }
    let report = jobs::lint::lint(&request)?;
    match format {
        LintFormat::Text => sink.styled(|out| report::lint::text::write(&report, out))?,
        LintFormat::Sarif => {
            let locate = |path: &str| git::path_from_root(path.as_ref()).unwrap_or_else(|| path.to_owned());
            sink.exact(|out| report::lint::sarif::write(&report, locate, out))?;
        }
        LintFormat::Json => sink.exact(|out| report::write_json(&report, out))?,
    }
    Ok(Ending::clean_if(!report.has_errors()))
}
