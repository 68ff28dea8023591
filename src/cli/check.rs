//! `ids-lsp check`.

use std::path::{Path, PathBuf};

use super::Ending;
use super::output::Output;
use crate::report::{self, Status};
use crate::workspace::{self, CheckRequest, Error};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The IDS file
    rules: PathBuf,
    /// The .ifc or .ifczip files; without any, the models that the IDS file links
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// How many failures the text lists under each specification; other formats list all
    #[arg(long, value_name = "N", default_value_t = 5)]
    max_failures: usize,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { rules, models, format, max_failures, output } = arguments;
    let failures_shown = if *format == Format::Text { *max_failures } else { usize::MAX };
    let report = workspace::check(&CheckRequest { rules, models, failures_shown })?;
    output.spare(report.models.iter().map(|model| Path::new(&model.path)).chain([rules.as_path()]))?;
    match format {
        Format::Text => output.styled(|out| report::check_text::write(&report, out))?,
        Format::Json => output.exact(|out| report::write_json(&report, out))?,
    }
    Ok(Ending::clean_if(report.status == Status::Pass))
}
