//! The files of `model graph`, `model query` and `model rooms`.

use std::path::{Path, PathBuf};

use super::linting::IdsFile;
use super::project::Project;
use super::room_rules::{self, RoomRules};
use super::source::Source;
use super::{Error, files, model_file};
use crate::ifc::Model;
use crate::report::rooms::{self, RoomsReport};
use crate::topology::graph::Graph;
use crate::topology::rooms::Layout;

fn load(path: &Path) -> Result<Model, Error> {
    let project = Project::of(path)?;
    model_file::load(path, project.config.limits.model(), &project.options.schemas)
}

/// One graph of models and Turtle files.
pub(crate) fn graph(inputs: &[PathBuf], base: &str, geometry: bool) -> Result<Graph, Error> {
    let mut graph = Graph::default();
    for path in inputs {
        if files::has_extension(path, &["ttl", "nt"]) {
            let source = Source::read(path, Project::of(path)?.config.limits.model())?;
            graph.add_turtle(source.text()).map_err(|(line, cause)| Error::new(path, cause).on_line(line))?;
        } else {
            graph.add_model(&load(path)?, base, geometry);
        }
    }
    Ok(graph)
}

/// The text of a query in a file.
pub(crate) fn query_text(path: &Path) -> Result<String, Error> {
    Ok(Source::read(path, Project::of(path)?.config.limits.source())?.text().to_owned())
}

/// A model's rooms with the answers to some rules, and its storey plans.
pub(crate) fn rooms(path: &Path, rules: Option<&Path>, distance: Option<f64>) -> Result<(RoomsReport, String), Error> {
    let Some(rules) = rules else {
        let model = load(path)?;
        let layout = Layout::of(&model, distance);
        return Ok((RoomsReport::new(path, &model, &layout), rooms::draw(&model, &layout, &[])));
    };
    let project = Project::of(rules)?;
    let ids = Some(room_rules::ids_beside(rules))
        .filter(|ids| ids.exists())
        .map(|ids| IdsFile::read(&ids, &project, &project.options));
    let (ids, rules, model) = (ids.transpose()?, RoomRules::read(rules, &project.config)?, load(path)?);
    let assessment = rules.assess(&model, &ids.map(|file| file.analysis.ids).unwrap_or_default(), distance);
    let (mut report, results) =
        (RoomsReport::new(path, &model, &assessment.layout), rules.results(&model, &assessment));
    let plan = results.plan.clone();
    (report.diagnostics, report.results) = (rules.findings([&assessment], &project.config), Some(results));
    Ok((report, plan))
}
