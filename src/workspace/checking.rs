//! `check`: runs an IDS file on models.

use parking_lot::Mutex;

use std::path::{Path, PathBuf};

use super::linting::IdsFile;
use super::project::Project;
use super::room_rules::RoomRules;
use super::versions::{self, Version};
use super::{EditorLinks, Error, links, model_file};
use crate::check::{self, Control, Outcome};
use crate::history::{Diff, Matching};
use crate::ids::Specification;
use crate::ifc::{Model, ModelFault};
use crate::report::since::Comparison;
use crate::report::{CheckReport, Finding, ModelReport, ReportSource};
use crate::text::{Severity, words};
use crate::topology::rules::Assessment;

pub(crate) struct CheckRequest<'a> {
    pub rules: &'a Path,
    /// With none, the linked models are checked.
    pub models: &'a [PathBuf],
    /// An earlier version to compare with: a file, a folder, `REV:path` or a git revision.
    pub since: Option<&'a str>,
    /// How many failures of each specification are worded.
    pub failures_shown: usize,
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
    /// The results so far, their final number, and the model at hand.
    pub fn now(&self) -> (usize, usize, PathBuf) {
        let (total, model) = self.stage.lock().clone();
        (self.control.done(), total, model)
    }
}

pub(crate) fn check(request: &CheckRequest<'_>) -> Result<CheckReport, Error> {
    let project = Project::of(request.rules)?;
    let load = |path: &Path| model_file::load(path, project.config.limits.model(), &project.options.schemas);
    request.progress.stage.lock().1 = request.models.first().cloned().unwrap_or_default();
    // The first model is read while the rules are.
    let (rules, first) =
        rayon::join(|| read_rules(request.rules, &project), || request.models.first().map(|m| load(m)));
    let (rules, mut first) = (rules?, first);
    let mut findings = rules.findings(request.rules, &project);
    findings.extend(project.config.warning.clone());
    let room_rules = RoomRules::beside(request.rules, &project.config)?;
    let (mut reports, mut assessments) = (Vec::new(), Vec::new());
    let paths = model_paths(request, &rules, &project)?;
    for path in &paths {
        *request.progress.stage.lock() = (paths.len() * rules.analysis.ids.specifications.len(), path.clone());
        let model = first.take().unwrap_or_else(|| load(path))?;
        let source = ReportSource {
            model: &model,
            schemas: &project.options.schemas,
            lines: &rules.lines,
            failures_shown: request.failures_shown,
        };
        let specifications: Vec<_> = rules.analysis.ids.specifications.iter().collect();
        let outcomes = check::run(&model, &specifications, &request.progress.control)
            .map_err(|_| Error::new(path, "the check was cancelled"))?;
        let mut report = source.model_report(path, specifications.iter().copied().zip(&outcomes).collect());
        let assess = |model: &Model| room_rules.as_ref().map(|file| file.assess(model, &rules.analysis.ids, None));
        let assessment = assess(&model);
        report.rooms = room_rules.as_ref().zip(assessment.as_ref()).map(|(file, found)| file.results(&model, found));
        if let Some(since) = request.since {
            let old = Version::before(path, &model, (Path::new(""), since), &project)?;
            let rooms = assess(&old.model);
            let rooms = rooms.as_ref().zip(assessment.as_ref());
            let diff = compare(&mut report, &old, (path, &model), (&specifications, &outcomes), rooms)?;
            findings.extend(few_paired(&diff, &old, path, &project));
        }
        assessments.extend(assessment);
        reports.push(report);
        findings.extend(fault_findings(&model, path, &project));
        if reports.len() == paths.len() {
            // Nobody need wait while it is taken apart.
            rayon::spawn(move || drop(model));
        }
    }
    findings.extend(room_rules.iter().flat_map(|file| file.findings(&assessments, &project.config)));
    Ok(CheckReport::new(request.rules, &rules.analysis.ids, findings, reports))
}

/// Adds to each result what has moved since `old`. `rooms` are the assessments of the old and the new version.
fn compare(
    report: &mut ModelReport,
    old: &Version,
    new: (&Path, &Model),
    (specifications, outcomes): (&[&Specification], &[Outcome]),
    rooms: Option<(&Assessment, &Assessment)>,
) -> Result<Diff, Error> {
    let (before, after) = versions::graphs(old.named(), new, None)?;
    let matching = Matching::new(&before, &after);
    let diff = Diff::new(&before, &after, &matching);
    let comparison = Comparison { old: &old.model, new: new.1, matching: &matching, diff: &diff };
    let earlier =
        check::run(&old.model, specifications, &Control::default()).map_err(|error| Error::new(&old.name, error))?;
    for (index, result) in report.specifications.iter_mut().enumerate() {
        result.since = Some(comparison.since(specifications[index], &earlier[index], &outcomes[index]));
    }
    if let Some((results, (old, new))) = report.rooms.as_mut().zip(rooms) {
        results.compare(&comparison, old, new);
    }
    report.baseline = Some(old.name.display().to_string());
    Ok(diff)
}

/// The warning that old failures look new because the objects have other GlobalIds.
fn few_paired(diff: &Diff, old: &Version, path: &Path, project: &Project) -> Option<Finding> {
    const CODE: &str = "few-paired";
    let severity = project.config.severity(CODE, Severity::Warning).filter(|_| diff.pairs_few())?;
    let (paired, old) = (words::count(diff.paired, "object"), old.name.display());
    let message = format!(
        "it shares the GlobalIds of only {paired} with {old}, so the others count as new; export with lasting GlobalIds"
    );
    Some(Finding { severity, ..Finding::on_line(path, None, CODE, &message) })
}

/// The faults that were met in a model so far.
pub(super) fn fault_findings(model: &Model, path: &Path, project: &Project) -> Vec<Finding> {
    let finding = |fault: ModelFault| {
        let severity = project.config.severity(fault.code, Severity::Warning)?;
        Some(Finding { severity, ..Finding::on_line(path, fault.line, fault.code, &fault.message) })
    };
    model.faults().into_iter().filter_map(finding).collect()
}

fn read_rules(path: &Path, project: &Project) -> Result<IdsFile, Error> {
    let rules = IdsFile::read(path, project, &project.options)?;
    if !rules.analysis.unusable {
        return Ok(rules);
    }
    if model_file::is_model(path) {
        return Err(Error::new(path, "this is a model; name the IDS file first, and the models after it"));
    }
    Err(match rules.analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(cause) => Error::new(path, &cause.message).on_line(rules.lines.line_of(cause.span.start) + 1),
        None => Error::new(path, "the file holds no specification"),
    })
}

fn model_paths(request: &CheckRequest<'_>, rules: &IdsFile, project: &Project) -> Result<Vec<PathBuf>, Error> {
    if !request.models.is_empty() {
        return Ok(request.models.to_vec());
    }
    let links = links::resolve(Some(request.rules), &rules.analysis.ids, project, &EditorLinks::default());
    if links.is_empty() {
        let way_out = r#"name one after the IDS file, or put <?ids-lsp model="house.ifc"?> before <ids>"#;
        return Err(Error::new(request.rules, format!("no model is linked; {way_out}")));
    }
    Ok(links.into_iter().map(|link| link.path).collect())
}
