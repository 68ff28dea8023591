//! `ids-lsp schema combinations`.

use std::path::PathBuf;

use crate::cli::output::Output;
use crate::cli::{Ending, TextOrJson};
use crate::jobs::schema::Subject;
use crate::mapping::combinations::WORK_LIMIT;
use crate::project::Error;
use crate::report::schema;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// An EXPRESS file, or IFC2X3, IFC4 or IFC4X3_ADD2
    schema: PathBuf,
    /// Its name, in any case
    entity: String,
    /// A .profile.toml file with the active entities and the rules
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Also list the first N restricted structures, or 100
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "100")]
    list: Option<usize>,
    /// How many steps one count, or the list, may take
    #[arg(long, value_name = "STEPS", default_value_t = WORK_LIMIT)]
    work_limit: u64,
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<TextOrJson>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { schema, entity, profile, list, work_limit, format, output } = arguments;
    let (format, sink) = output.for_report(*format, profile.iter().chain([schema]).map(PathBuf::as_path))?;
    super::warn_about(profile.as_deref())?;
    let result = Subject::named(schema, entity)?.combinations(profile.as_deref(), *work_limit, list.unwrap_or(0))?;
    sink.report(format, &result, |out| schema::combinations::write(&result, out))?;
    Ok(Ending::Clean)
}
