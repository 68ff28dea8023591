//! `ids-lsp schema compare`.

use std::path::PathBuf;

use crate::cli::output::Output;
use crate::cli::{Ending, TextOrJson};
use crate::jobs;
use crate::jobs::schema::CompareRequest;
use crate::project::Error;
use crate::report::schema::comparison;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// An EXPRESS file, or IFC2X3, IFC4 or IFC4X3_ADD2
    source: PathBuf,
    /// Another
    target: PathBuf,
    /// A .mapping.toml file with renames, splits, merges, deletions, ratings and weights
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Leave out the renames that ship for the built-in IFC versions
    #[arg(long, conflicts_with = "map")]
    by_name: bool,
    /// Weight by the instances of this model of SOURCE, and count only the attributes that they set
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// End with exit code 1 if the quality from SOURCE to TARGET is below this, from 0 to 1
    #[arg(long, value_name = "Q", value_parser = share)]
    min_quality: Option<f64>,
    /// List the attributes that arrive with another type, or become mandatory
    #[arg(long)]
    changes: bool,
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: Output,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1, such as 0.95")
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { source, target, map, by_name, model, min_quality, changes, format, output } = arguments;
    let (format, sink) =
        output.for_report(*format, [source, target].into_iter().chain(map).chain(model).map(PathBuf::as_path))?;
    super::warn_about(map.as_deref())?;
    let request = CompareRequest { source, target, map: map.as_deref(), by_name: *by_name, model: model.as_deref() };
    let result = jobs::schema::compare(&request)?;
    sink.report(format, &result, |out| comparison::write(&result, *changes, out))?;
    // A sum of ratings may miss an exact bound by its last bits.
    let reaches = |least: f64| result.forward.quality.is_some_and(|quality| quality + 1e-12 >= least);
    let missed = min_quality.filter(|&least| !reaches(least));
    if let Some(least) = missed {
        let quality = result.forward.quality.map_or("unknown".into(), comparison::score);
        anstream::eprintln!("The quality is {quality}, and --min-quality asks for {least}");
    }
    Ok(Ending::clean_if(missed.is_none()))
}
