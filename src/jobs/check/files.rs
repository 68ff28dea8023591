//! A check of files on disk, as the command line and the library ask for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::{Baseline, Check, Reporter};
use crate::control::Control;
use crate::history::Diff;
use crate::project::models::GlobMatches;
use crate::project::models::linked::{self, EditorLinks};
use crate::project::room_rules::RoomRules;
use crate::project::{Error, IdsFile, Language, Project, models};
use crate::report::{CheckReport, Detail};
use crate::table::Selection;

pub(crate) struct CheckRequest<'a> {
    pub rules: &'a Path,
    /// With none, the linked models are checked.
    pub models: &'a [PathBuf],
    /// An earlier version to compare with: a file, a folder, `REV:path` or a git revision.
    pub since: Option<&'a str>,
    /// The part of a table that is checked.
    pub selection: &'a Selection,
    pub detail: Detail,
    pub progress: &'a Progress,
}

/// How far a check is, for another thread to show.
#[derive(Default)]
pub(crate) struct Progress {
    control: Control,
    /// How many results there will be in all, and the model at hand.
    stage: Mutex<(usize, PathBuf)>,
}

impl Progress {
    /// For work on a model that has no specifications to count.
    pub fn watch(&self, model: &Path) -> &Control {
        self.stage.lock().1 = model.to_owned();
        &self.control
    }

    /// The results so far, their final number, and the work at hand.
    pub fn now(&self) -> (usize, usize, String) {
        let (total, model) = self.stage.lock().clone();
        let activity = self.control.activity().map(|activity| format!(", {activity}")).unwrap_or_default();
        (self.control.done(), total, format!("{}{activity}", model.display()))
    }
}

pub(crate) fn check(request: &CheckRequest<'_>) -> Result<CheckReport, Error> {
    let &CheckRequest { rules: path, models, since, selection, detail, progress } = request;
    let project = &Project::of(path)?;
    let load = |model: &PathBuf| models::file::load(model, project);
    progress.stage.lock().1 = models.first().cloned().unwrap_or_default();
    // The first model is read while the rules are.
    let (rules, mut first) = rayon::join(|| read_rules(path, project, selection), || models.first().map(load));
    let (rules, room_rules) = (rules?, RoomRules::beside(path, &project.config)?);
    let (IdsFile { lines, analysis, .. }, room_rules) = (&rules, room_rules.as_ref());
    let check = Check { ids: &analysis.ids, room_rules };
    let reporter = Reporter { path, lines, analysis, room_rules, project, detail };
    let (paths, mut parts) = (model_paths(request, &rules, project)?, Vec::new());
    for path in &paths {
        *progress.stage.lock() = (paths.len() * analysis.ids.specifications.len(), path.clone());
        let model = Arc::new(first.take().unwrap_or_else(|| load(path))?);
        let run = check.run(path, model, None, &progress.control).map_err(|error| Error::new(path, error))?;
        let baseline = since.map(|since| Baseline::new(check, &run, (Path::new(""), since), project, Diff::new));
        let part = reporter.part(&run, baseline.transpose()?.as_ref(), &progress.control);
        parts.push(part.map_err(|error| Error::new(path, error))?);
        if parts.len() == paths.len() {
            // Nobody need wait while it is taken apart.
            rayon::spawn(move || drop(run));
        }
    }
    let mut report = reporter.report(parts);
    rules.locate_in_table(&mut report);
    Ok(report)
}

fn read_rules(path: &Path, project: &Project, selection: &Selection) -> Result<IdsFile, Error> {
    let rules = IdsFile::read_part(path, project, &project.options, selection)?;
    if !rules.analysis.unusable {
        return Ok(rules);
    }
    if Language::is_model(path) {
        return Err(Error::new(path, "this is a model; name the IDS file first, and the models after it"));
    }
    Err(match rules.analysis.cause() {
        Some(cause) => Error::new(path, &cause.message).on_line(rules.lines.line_of(cause.span.start) + 1),
        None => Error::new(path, "the file holds no specification"),
    })
}

fn model_paths(request: &CheckRequest<'_>, rules: &IdsFile, project: &Project) -> Result<Vec<PathBuf>, Error> {
    if !request.models.is_empty() {
        return Ok(request.models.to_vec());
    }
    let links = linked::resolve(
        Some(request.rules),
        &rules.analysis.ids,
        project,
        &EditorLinks::default(),
        &GlobMatches::default(),
    );
    if links.is_empty() {
        let way_out = match rules.table {
            Some(_) => "name one after the table, or add a [[link]] to ids-lsp.toml",
            None => r#"name one after the IDS file, or put <?ids-lsp model="house.ifc"?> before <ids>"#,
        };
        return Err(Error::new(request.rules, format!("no model is linked; {way_out}")));
    }
    links.iter().map(|link| link.model().map(Path::to_owned)).collect()
}
