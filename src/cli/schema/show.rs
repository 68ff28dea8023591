//! `ids-lsp schema show`.

use std::path::PathBuf;

use crate::cli::Ending;
use crate::cli::output::Output;
use crate::jobs::schema::Subject;
use crate::mapping::Portrait;
use crate::project::Error;
use crate::report::{self, schema};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// An EXPRESS file, or IFC2X3, IFC4 or IFC4X3_ADD2
    schema: PathBuf,
    /// Its name, in any case
    entity: String,
    /// How many references deep the tree goes
    #[arg(long, default_value_t = Portrait::DEPTH, value_parser = clap::value_parser!(u8).range(..=32))]
    depth: u8,
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<PortraitFormat>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum PortraitFormat {
    #[default]
    Text,
    Json,
    Svg,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let Arguments { schema, entity, depth, format, output } = arguments;
    let (format, sink) = output.for_report(*format, [schema.as_path()])?;
    let portrait = Subject::named(schema, entity)?.portrait(*depth);
    match format {
        PortraitFormat::Text => sink.styled(|out| schema::portrait::write(&portrait, out))?,
        PortraitFormat::Json => sink.exact(|out| report::write_json(&report::versioned(&portrait), out))?,
        PortraitFormat::Svg => sink.exact(|out| schema::express_g::write(&portrait, out))?,
    }
    Ok(Ending::Clean)
}
