//! `model graph` and `model query`: their models, Turtle files and queries.

use std::path::{Path, PathBuf};

use super::check::Progress;
use crate::project::files::{self, Source};
use crate::project::{Error, Project, models};
use crate::topology::graph::{Graph, GraphOptions};

/// One graph of models and Turtle files, and what a reader should know of it.
pub(crate) fn graph(
    inputs: &[PathBuf],
    base: &str,
    geometry: bool,
    progress: &Progress,
) -> Result<(Graph, Vec<String>), Error> {
    let (mut graph, mut notes) = (Graph::default(), Vec::new());
    for path in inputs {
        if files::has_extension(path, &["ttl", "nt"]) {
            let source = Source::read(path, Project::of(path)?.config.limits.model())?;
            graph.add_turtle(source.text()).map_err(|(line, cause)| Error::new(path, cause).on_line(line))?;
        } else {
            let project = Project::of(path)?;
            let options = GraphOptions { base, geometry, derivation: project.config.derivation() };
            let added = graph.add_model(&models::file::load(path, &project)?, options, progress.watch(path));
            notes.extend(
                added
                    .map_err(|error| Error::new(path, error))?
                    .iter()
                    .map(|note| format!("{}: {note}", path.display())),
            );
        }
    }
    Ok((graph, notes))
}

/// The text of a query in a file.
pub(crate) fn query_text(path: &Path) -> Result<String, Error> {
    Ok(Source::read(path, Project::of(path)?.config.limits.source())?.text().to_owned())
}
