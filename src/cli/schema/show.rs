//! `ids-lsp schema show`.

use std::path::PathBuf;

use crate::cli::Ending;
use crate::cli::output::Output;
use crate::mapping::Portrait;
use crate::report::{self, schema};
use crate::workspace::{Error, Subject};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// An EXPRESS file, or IFC2X3, IFC4 or IFC4X3_ADD2
    schema: PathBuf,
    /// Its name, in any case
    entity: String,
    /// How many references deep the tree goes
    #[arg(long, default_value_t = Portrait::DEPTH, value_parser = clap::value_parser!(u8).range(..=32))]
    depth: u8,
    /// The form of the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Svg,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { schema, entity, depth, format, output } = arguments;
    output.spare([schema.as_path()])?;
    let portrait = Subject::named(schema, entity)?.portrait(*depth);
    match format {
        Format::Text => output.styled(|out| schema::portrait::write(&portrait, out))?,
        Format::Json => output.exact(|out| report::write_json(&report::versioned(&portrait), out))?,
        Format::Svg => output.exact(|out| schema::express_g::write(&portrait, out))?,
    }
    Ok(Ending::Clean)
}
