//! `model rooms`: the rooms of a model, and what rules say of them.

use std::path::Path;

use crate::project::room_rules::{self, RoomRules};
use crate::project::{Error, IdsFile, Project, models};
use crate::report::rooms::{self, RoomsReport};
use crate::topology::rooms::Layout;

/// A model's rooms with the answers to some rules, and its storey plans.
pub(crate) fn rooms(path: &Path, rules: Option<&Path>, distance: Option<f64>) -> Result<(RoomsReport, String), Error> {
    let load = || models::file::load(path, &Project::of(path)?);
    let Some(rules) = rules else {
        let model = load()?;
        let layout = Layout::of(&model, distance);
        return Ok((RoomsReport::new(path, &model, &layout), rooms::draw(&model, &layout, &[])));
    };
    let project = Project::of(rules)?;
    let ids = Some(room_rules::ids_beside(rules))
        .filter(|ids| ids.exists())
        .map(|ids| IdsFile::read(&ids, &project, &project.options));
    let (ids, rules, model) = (ids.transpose()?, RoomRules::read(rules, &project.config)?, load()?);
    let assessment = rules.assess(&model, &ids.map(|file| file.analysis.ids).unwrap_or_default(), distance);
    let (mut report, results) =
        (RoomsReport::new(path, &model, &assessment.layout), rules.results(&model, &assessment));
    let plan = results.plan.clone();
    (report.diagnostics, report.results) = (rules.findings(&assessment.errors, &project.config), Some(results));
    Ok((report, plan))
}
