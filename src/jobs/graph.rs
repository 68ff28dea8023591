//! `model graph` and `model query`: their models, Turtle files and queries.

use std::path::{Path, PathBuf};

use crate::project::files::{self, Source};
use crate::project::{Error, Project, models};
use crate::topology::graph::Graph;

/// One graph of models and Turtle files.
pub(crate) fn graph(inputs: &[PathBuf], base: &str, geometry: bool) -> Result<Graph, Error> {
    let mut graph = Graph::default();
    for path in inputs {
        if files::has_extension(path, &["ttl", "nt"]) {
            let source = Source::read(path, Project::of(path)?.config.limits.model())?;
            graph.add_turtle(source.text()).map_err(|(line, cause)| Error::new(path, cause).on_line(line))?;
        } else {
            graph.add_model(&models::file::load(path, &Project::of(path)?)?, base, geometry);
        }
    }
    Ok(graph)
}

/// The text of a query in a file.
pub(crate) fn query_text(path: &Path) -> Result<String, Error> {
    Ok(Source::read(path, Project::of(path)?.config.limits.source())?.text().to_owned())
}
