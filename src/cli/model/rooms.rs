//! `ids-lsp model rooms`.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::cli::output::Output;
use crate::cli::{Ending, progress};
use crate::jobs;
use crate::project::Error;
use crate::report::rooms::{RoomResults, write_text};
use crate::report::write_json;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The .ifc, .ifcxml or .ifczip files
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Room rules to check
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// How far apart neighbours may be, in metres [default: the walls between them + 0.2]
    #[arg(long, value_name = "M", value_parser = metres)]
    distance: Option<f64>,
    /// The form of the result; JSON has one line for each model [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<RoomsFormat>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum RoomsFormat {
    #[default]
    Text,
    Json,
    Svg,
}

fn metres(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|metres| (0.0..=100.0).contains(metres))
        .ok_or("expected metres from 0 to 100, such as 0.75")
}

pub(super) fn run(Arguments { models, rules, distance, format, output }: &Arguments) -> Result<Ending, Error> {
    let (format, sink) = output.for_report(*format, models.iter().chain(rules).map(PathBuf::as_path))?;
    if format == RoomsFormat::Svg && models.len() > 1 {
        return Err(Error::new(Path::new("--format svg"), "a picture shows one model"));
    }
    let all = models
        .iter()
        .map(|model| {
            progress::showing(|progress| jobs::rooms::rooms(model, rules.as_deref(), *distance, progress.watch(model)))
        })
        .collect::<Result<Vec<_>, _>>()?;
    match format {
        RoomsFormat::Text => sink.styled(|out| all.iter().try_for_each(|(report, _)| write_text(report, out)))?,
        RoomsFormat::Json => sink.exact(|out| all.iter().try_for_each(|(report, _)| write_json(report, out)))?,
        RoomsFormat::Svg => sink.exact(|out| all.iter().try_for_each(|(_, plan)| writeln!(out, "{plan}")))?,
    }
    Ok(Ending::clean_if(all.iter().filter_map(|(report, _)| report.results.as_ref()).all(RoomResults::all_pass)))
}
