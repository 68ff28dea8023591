//! Gathers the runs of a check into its report, model by model, so that only one need be in memory.

use std::path::Path;

use super::{Baseline, ModelRun};
use crate::control::{Cancelled, Control};
use crate::history::Diff;
use crate::ids::Analysis;
use crate::ifc::{Model, ModelFault};
use crate::project::Project;
use crate::project::room_rules::RoomRules;
use crate::report::check::since::VersionPair;
use crate::report::{CheckReport, Detail, Finding, ModelReport, ReportSource};
use crate::text::{Diagnostic, LineIndex, Severity, words};

pub(crate) struct Reporter<'a> {
    /// Of the IDS file, as are `lines` and `analysis`.
    pub path: &'a Path,
    pub lines: &'a LineIndex,
    pub analysis: &'a Analysis,
    pub room_rules: Option<&'a RoomRules>,
    pub project: &'a Project,
    pub detail: Detail,
}

/// What the report says of one model.
pub(crate) struct ModelPart {
    report: ModelReport,
    findings: Vec<Finding>,
    /// The errors that the model brings out in the room rules.
    room_errors: Vec<Diagnostic>,
}

impl Reporter<'_> {
    pub fn part(
        &self,
        run: &ModelRun,
        since: Option<&(Baseline, Diff)>,
        control: &Control,
    ) -> Result<ModelPart, Cancelled> {
        let Self { lines, project, detail, .. } = *self;
        let source = ReportSource { model: &run.model, schemas: &project.options.schemas, lines, detail };
        let judged = run.judged(&self.analysis.ids).into_iter().map(|(one, outcome)| (one, &**outcome));
        let mut report = source.model_report(&run.path, judged.collect());
        let rooms = self.room_rules.zip(run.rooms.as_ref());
        report.rooms = rooms.map(|(file, found)| file.results(&run.model, found, detail.failures_shown));
        let mut findings = Vec::new();
        if let Some((baseline, diff)) = since {
            self.compare(&mut report, run, baseline, diff);
            findings.extend(few_paired(diff, &baseline.old.path, &run.path, project));
        }
        findings.extend(fault_findings(&run.model, &run.path, project, control)?);
        report.illustrate(&run.model, detail, project.options.derivation, control)?;
        Ok(ModelPart {
            report,
            findings,
            room_errors: rooms.map(|(_, found)| found.errors.clone()).unwrap_or_default(),
        })
    }

    pub fn report(&self, parts: Vec<ModelPart>) -> CheckReport {
        let config = &self.project.config;
        let mut findings = config.findings(self.path, self.lines, &self.analysis.diagnostics);
        findings.extend(config.warning.clone());
        let (mut models, mut room_errors) = (Vec::new(), Vec::new());
        for part in parts {
            models.push(part.report);
            findings.extend(part.findings);
            room_errors.extend(part.room_errors);
        }
        findings.extend(self.room_rules.iter().flat_map(|file| file.findings(&room_errors, config)));
        CheckReport::new(self.path, &self.analysis.ids, findings, models)
    }

    /// Adds to each result what has moved since the baseline.
    fn compare(&self, report: &mut ModelReport, new: &ModelRun, Baseline { old, matching }: &Baseline, diff: &Diff) {
        let (comparison, ids) = (VersionPair { old: &old.model, new: &new.model, matching, diff }, &self.analysis.ids);
        let outcomes = old.judged(ids).into_iter().zip(new.judged(ids));
        for (result, ((specification, before), (_, after))) in report.specifications.iter_mut().zip(outcomes) {
            result.since = Some(comparison.since(specification, before, after));
        }
        if let (Some(results), Some(before), Some(after)) = (&mut report.rooms, &old.rooms, &new.rooms) {
            results.compare(&comparison, before, after);
        }
        report.baseline = Some(old.path.display().to_string());
    }
}

/// The warning that old failures look new because the objects have other GlobalIds.
fn few_paired(diff: &Diff, old: &Path, path: &Path, project: &Project) -> Option<Finding> {
    const CODE: &str = "few-paired";
    let severity = project.config.severity(CODE, Severity::Warning).filter(|_| diff.pairs_few())?;
    let (paired, old) = (words::count(diff.paired, "object"), old.display());
    let message = format!(
        "it shares the GlobalIds of only {paired} with {old}, so the others count as new; export with lasting GlobalIds"
    );
    Some(Finding { severity, ..Finding::on_line(path, None, CODE, &message) })
}

/// The faults that were met in a model so far. Where one would fail the check, it is looked for in the whole model.
fn fault_findings(model: &Model, path: &Path, project: &Project, control: &Control) -> Result<Vec<Finding>, Cancelled> {
    let is_fatal = |code: &str| project.config.severity(code, Severity::Warning) == Some(Severity::Error);
    if ModelFault::CODES.iter().any(|code| is_fatal(code)) {
        model.read_everything();
    }
    if is_fatal("unreadable-shape") {
        let products = model.instances_of("IfcProduct");
        let bodies = Vec::from_iter(products.iter().flat_map(|&product| model.pieces(product).unwrap_or_default()));
        model.prepare_shapes(&bodies, control)?;
        bodies.into_iter().for_each(|body| drop(model.shape(body)));
    }
    let finding = |fault: ModelFault| {
        let severity = project.config.severity(fault.code, Severity::Warning)?;
        Some(Finding { severity, ..Finding::on_line(path, fault.line, fault.code, &fault.message) })
    };
    Ok(model.faults().into_iter().filter_map(finding).collect())
}
