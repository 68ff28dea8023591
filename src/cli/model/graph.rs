//! `ids-lsp model graph`.

use std::path::PathBuf;

use crate::cli::output::Output;
use crate::cli::{Ending, progress};
use crate::jobs;
use crate::project::Error;
use crate::project::output::Content;
use crate::report::terminal::{DOUBTFUL, Plain};
use crate::topology::graph::{self, DEFAULT_BASE, Graph};

/// How many contradictions are listed.
const CLASHES_SHOWN: usize = 20;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The .ifc, .ifcxml or .ifczip file
    model: PathBuf,
    /// Add all that follows from BOT's axioms
    #[arg(long)]
    infer: bool,
    #[command(flatten)]
    conversion: Conversion,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub(super) struct Conversion {
    /// What stands before each GlobalId in an IRI
    #[arg(long, value_name = "IRI", default_value = DEFAULT_BASE, value_parser = graph::base)]
    pub base: String,
    /// Give each room and element its shape, as Wavefront OBJ
    #[arg(long)]
    pub geometry: bool,
}

pub(super) fn run(Arguments { model, infer, conversion, output }: &Arguments) -> Result<Ending, Error> {
    let sink = output.sink(Content::report(&["ttl"]), [model.as_path()])?;
    let mut graph = read_aloud(std::slice::from_ref(model), &conversion.base, conversion.geometry)?;
    let ending = if *infer { infer_aloud(&mut graph) } else { Ending::Clean };
    sink.exact(|out| graph.to_turtle(&conversion.base).map(|turtle| *out = turtle)).map(|()| ending)
}

/// Builds the graph, and says what was derived or left out.
pub(super) fn read_aloud(inputs: &[PathBuf], base: &str, geometry: bool) -> Result<Graph, Error> {
    let (graph, notes) = progress::showing(|progress| jobs::graph::graph(inputs, base, geometry, progress))?;
    notes.iter().for_each(|note| anstream::eprintln!("{DOUBTFUL}note{DOUBTFUL:#}: {}", Plain(note)));
    Ok(graph)
}

/// Runs the inference, and reports what contradicts a disjointness.
pub(super) fn infer_aloud(graph: &mut Graph) -> Ending {
    let clashes = graph.infer();
    clashes
        .iter()
        .take(CLASHES_SHOWN)
        .for_each(|clash| anstream::eprintln!("{DOUBTFUL}clash{DOUBTFUL:#}: {}", Plain(clash)));
    if clashes.len() > CLASHES_SHOWN {
        anstream::eprintln!("and {} more", clashes.len() - CLASHES_SHOWN);
    }
    Ending::clean_if(clashes.is_empty())
}
