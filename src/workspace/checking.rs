//! `check`: runs an IDS file on models.

use std::path::{Path, PathBuf};

use super::linting::IdsFile;
use super::project::Project;
use super::{EditorLinks, Error, links, model_file};
use crate::check::{self, Control};
use crate::ifc::Model;
use crate::report::{CheckReport, Finding, ModelReport, ReportSource};

pub(crate) struct CheckRequest<'a> {
    pub rules: &'a Path,
    /// With none, the linked models are checked.
    pub models: &'a [PathBuf],
    /// How many failures of each specification are worded.
    pub failures_shown: usize,
}

pub(crate) fn check(request: &CheckRequest<'_>) -> Result<CheckReport, Error> {
    let project = Project::of(request.rules)?;
    let load = |path: &Path| model_file::load(path, project.config.limits.model(), &project.options.schemas);
    // The first model is read while the rules are.
    let (rules, first) =
        rayon::join(|| read_rules(request.rules, &project), || request.models.first().map(|m| load(m)));
    let (rules, mut first) = (rules?, first);
    let mut findings = rules.findings(request.rules, &project);
    let mut reports = Vec::new();
    for path in model_paths(request, &rules, &project)? {
        let model = first.take().unwrap_or_else(|| load(&path))?;
        reports.push(check_model(request, &rules, &path, &model)?);
        findings.extend(model.faults().iter().filter_map(|fault| {
            let severity = project.config.severity(fault.code, crate::text::Severity::Warning)?;
            Some(Finding { severity, ..Finding::on_line(&path, fault.line, fault.code, &fault.message) })
        }));
    }
    Ok(CheckReport::new(request.rules, &rules.analysis.ids, findings, reports))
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

fn check_model(request: &CheckRequest<'_>, rules: &IdsFile, path: &Path, model: &Model) -> Result<ModelReport, Error> {
    let specifications: Vec<_> = rules.analysis.ids.specifications.iter().collect();
    let outcomes = check::run(model, &specifications, &Control::default())
        .map_err(|_| Error::new(path, "the check was cancelled"))?;
    let source = ReportSource { model, lines: &rules.lines, failures_shown: request.failures_shown };
    Ok(source.model_report(path, specifications.into_iter().zip(&outcomes).collect()))
}
