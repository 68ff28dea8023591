//! `ids-lsp model query`.

use std::path::{Path, PathBuf};

use super::graph::{Conversion, infer_aloud, read_aloud};
use crate::cli::Ending;
use crate::cli::output::Output;
use crate::jobs;
use crate::project::Error;
use crate::project::output::Content;
use crate::report::query::{write_csv, write_table};
use crate::topology::graph::{Answer, NAMED_QUERIES, Query};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[arg(help = format!("The query, @FILE, or one of: {}", NAMED_QUERIES.map(|(name, _)| name).join(", ")))]
    sparql: String,
    /// Models, and .ttl files
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The form of the answer [default: by the extension of --output, else table]
    #[arg(long, value_enum)]
    format: Option<AnswerFormat>,
    #[command(flatten)]
    conversion: Conversion,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum AnswerFormat {
    #[default]
    Table,
    Csv,
    Json,
}

/// The SPARQL engine recurses over a query, and one near the limits needs more stack than the main thread has.
const STACK_BYTES: usize = 256 << 20;

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || ask(arguments));
        let thread = thread.map_err(|error| Error::new(Path::new("the query"), error))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn ask(Arguments { sparql, inputs, format, conversion, output }: &Arguments) -> Result<Ending, Error> {
    let file = sparql.strip_prefix('@').map(Path::new);
    let refusal = |cause: String| Error::new(file.unwrap_or(Path::new("the query")), cause);
    let query = Query::new(&file.map_or_else(|| Ok(sparql.clone()), jobs::graph::query_text)?).map_err(refusal)?;
    let mut graph = read_aloud(inputs, &conversion.base, conversion.geometry || sparql == "geometry")?;
    let ending = infer_aloud(&mut graph);
    let answer = query.run(graph).map_err(|error| refusal(error.to_string()))?;
    let read = inputs.iter().map(PathBuf::as_path).chain(file);
    let (format, sink) = match answer {
        Answer::Turtle(_) => (format.unwrap_or_default(), output.sink(Content::report(&["ttl"]), read)?),
        _ => output.for_report(*format, read)?,
    };
    match format {
        AnswerFormat::Table => sink.styled(|out| write_table(&answer, out))?,
        AnswerFormat::Csv => sink.exact(|out| write_csv(&answer, out))?,
        AnswerFormat::Json => sink.exact(|out| answer.to_json().map(|json| *out = [&json[..], b"\n"].concat()))?,
    }
    Ok(ending)
}
