//! `model rooms`: the rooms of a model, and what rules say of them.

use std::path::Path;

use crate::building::Layout;
use crate::control::Control;
use crate::project::room_rules::{self, RoomRules};
use crate::project::{Error, IdsFile, Project, models};
use crate::report::check::locate;
use crate::report::rooms::{self, RoomsReport};

/// A model's rooms with the answers to some rules, and its storey plans.
pub(crate) fn rooms(
    path: &Path,
    rules: Option<&Path>,
    distance: Option<f64>,
    control: &Control,
) -> Result<(RoomsReport, String), Error> {
    let load = || models::file::load(path, &Project::of(path)?);
    let cancelled = |error| Error::new(path, error);
    let Some(rules) = rules else {
        let model = load()?;
        let layout = Layout::of(&model, distance, control).map_err(cancelled)?;
        return Ok((
            RoomsReport::new(path, &model, &layout, &layout.access),
            rooms::draw(&model, &layout, &layout.access, &[]),
        ));
    };
    let project = Project::of(rules)?;
    let ids = Some(room_rules::ids_beside(rules))
        .filter(|ids| ids.exists())
        .map(|ids| IdsFile::read(&ids, &project, &project.options));
    let (ids, rules, model) = (ids.transpose()?, RoomRules::read(rules, &project.config)?, load()?);
    let assessment = rules
        .assess(&model, &ids.map(|file| file.analysis.ids).unwrap_or_default(), distance, control)
        .map_err(cancelled)?;
    let (mut report, mut results) = (
        RoomsReport::new(path, &model, &assessment.layout, &assessment.access),
        rules.results(&model, &assessment, usize::MAX),
    );
    locate(&model, results.answers.iter_mut());
    let plan = results.plan.clone();
    (report.diagnostics, report.results) = (rules.findings(&assessment.errors, &project.config), Some(results));
    Ok((report, plan))
}
