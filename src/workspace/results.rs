//! The results of an open IDS document on its linked models.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::baseline::Baseline;
use super::files::{self, Stamp};
use super::links::Link;
use super::project::Project;
use super::room_rules::RoomRules;
use super::{Error, ModelCache};
use crate::check::{self, Cancelled, Control};
use crate::ide::ids::{CheckedModel, Verdict};
use crate::ide::{Finding, Related};
use crate::ids::{Ids, Specification};
use crate::ifc::ModelFault;
use crate::text::{Diagnostic, Span};
use crate::topology::rules::Assessment;

/// What the last check found. Verdicts are kept by fingerprint, so an edit drops only its own specification's.
#[derive(Clone, Default)]
pub(super) struct Results {
    /// The link instructions as they were written then.
    written_links: Vec<String>,
    models: Vec<LinkedModel>,
    /// The room rules beside the document, with what they found in each model of `checked`.
    pub rooms: Option<Result<Arc<AssessedRules>, Error>>,
}

type AssessedRules = (RoomRules, Vec<Assessment>);

#[derive(Clone)]
struct LinkedModel {
    link: Link,
    stamp: Stamp,
    checked: Result<CheckedModel, Error>,
    faults: Vec<ModelFault>,
    baseline: Option<Result<Arc<Baseline>, Error>>,
}

/// What a check needs besides the specifications.
pub(super) struct Run<'a> {
    pub links: Vec<Link>,
    pub project: &'a Project,
    pub cache: &'a ModelCache,
    pub control: &'a Control,
}

impl Results {
    /// The results for `ids`. Only specifications that changed, or whose model did, are run.
    pub fn renewed(&self, ids: &Ids, run: &Run<'_>) -> Result<Self, Cancelled> {
        let mut models = Vec::new();
        for link in &run.links {
            let stamp = Stamp::of(&link.path);
            let (mut checked, faults) = match run.cache.get(&link.path, run.project) {
                Err(error) => (Err(error), Vec::new()),
                Ok(model) => {
                    let mut checked = CheckedModel {
                        path: files::absolute(&link.path),
                        model,
                        verdicts: <_>::default(),
                        shifts: <_>::default(),
                    };
                    let earlier = self.checked().find(|earlier| Arc::ptr_eq(&earlier.model, &checked.model));
                    checked.verdicts = verdicts(&checked, earlier, ids, run.control)?;
                    let faults = checked.model.faults();
                    (Ok(checked), faults)
                }
            };
            let baseline = match &mut checked {
                Ok(checked) => self.compare(checked, ids, run)?,
                Err(_) => None,
            };
            models.push(LinkedModel { link: link.clone(), stamp, checked, faults, baseline });
        }
        Ok(Self { written_links: ids.links.iter().map(|link| link.value.clone()).collect(), models, rooms: None })
    }

    /// Adds what moved since the project's baseline, which is read again only when it or the model changes.
    fn compare(
        &self,
        checked: &mut CheckedModel,
        ids: &Ids,
        run: &Run<'_>,
    ) -> Result<Option<Result<Arc<Baseline>, Error>>, Cancelled> {
        let kept = self.models.iter().find_map(|earlier| {
            let (before, baseline) = (earlier.checked.as_ref().ok()?, earlier.baseline.as_ref()?.as_ref().ok()?);
            let is_current = Arc::ptr_eq(&before.model, &checked.model) && baseline.is_current(checked, run.project);
            is_current.then(|| (Some(Ok(Arc::clone(baseline))), before.shifts.clone()))
        });
        let (baseline, known) = kept.unwrap_or_else(|| (Baseline::load(checked, run.project), FxHashMap::default()));
        if let Some(Ok(baseline)) = &baseline {
            checked.shifts = baseline.shifts(checked, ids, known, run.control)?;
        }
        Ok(baseline)
    }

    /// The results without the models that have changed on disk, so that old and new are never in memory together.
    pub fn without_stale(&self) -> Self {
        let is_current = |model: &&LinkedModel| model.stamp == Stamp::of(&model.link.path);
        Self { models: self.models.iter().filter(is_current).cloned().collect(), rooms: None, ..self.clone() }
    }

    /// Whether these results are for the models that the document's instructions name now.
    pub fn fit(&self, ids: &Ids) -> bool {
        self.written_links.iter().eq(ids.links.iter().map(|link| &link.value))
    }

    pub fn checked(&self) -> impl Iterator<Item = &CheckedModel> {
        self.models.iter().filter_map(|model| model.checked.as_ref().ok())
    }

    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.models
            .iter()
            .filter_map(|model| model.checked.as_ref().err())
            .chain(self.rooms.iter().filter_map(|rooms| rooms.as_ref().err()))
    }

    /// One warning for the room rules that fail or have errors, which leads to each of them.
    pub fn room_findings(&self, span: Span) -> Option<Finding> {
        let (file, assessments) = match self.rooms.as_ref()? {
            Ok(rooms) => &**rooms,
            Err(error) => return Some(error_finding("room-rules-fail", span, error)),
        };
        let on_models = self
            .checked()
            .zip(assessments)
            .flat_map(|(on, found)| crate::ide::rooms::findings(found, &on.model, &on.path));
        let all = file.rules.diagnostics.iter().cloned().chain(on_models.map(|finding| finding.diagnostic));
        let related: Vec<_> = all
            .flat_map(|one| related(&file.path, Some(file.lines.line_of(one.span.start) + 1), &one.message))
            .collect();
        let message = format!("{}: {}", file_name(&file.path), crate::text::words::count(related.len(), "finding"));
        (!related.is_empty())
            .then(|| Finding { diagnostic: Diagnostic::warning("room-rules-fail", span, message), related })
    }

    /// What is wrong with the models themselves, shown on their links, or at `fallback`.
    pub fn link_findings(&self, ids: &Ids, fallback: Span) -> Vec<Finding> {
        let mut findings = Vec::new();
        for LinkedModel { link, checked, faults, baseline, .. } in &self.models {
            let span = link.instruction.and_then(|index| ids.links.get(index)).map_or(fallback, |link| link.span);
            if let Err(error) = checked {
                findings.push(error_finding("model-unusable", span, error));
            }
            if let Some(Err(error)) = baseline {
                findings.push(error_finding("baseline-unusable", span, error));
            }
            findings.extend(faults.iter().map(|fault| {
                let message = format!("{}: {}", file_name(&link.path), fault.message);
                let related = related(&link.path, fault.line, &fault.message);
                Finding { diagnostic: Diagnostic::warning(fault.code, span, message), related }
            }));
        }
        findings
    }
}

fn verdicts(
    checked: &CheckedModel,
    earlier: Option<&CheckedModel>,
    ids: &Ids,
    control: &Control,
) -> Result<FxHashMap<u64, Arc<Verdict>>, Cancelled> {
    use rayon::prelude::*;
    let kept = |spec: &Specification| Some((spec.fingerprint, Arc::clone(earlier?.verdicts.get(&spec.fingerprint)?)));
    let mut verdicts: FxHashMap<_, _> = ids.specifications.iter().filter_map(kept).collect();
    let changed: Vec<_> = ids.specifications.iter().filter(|spec| !verdicts.contains_key(&spec.fingerprint)).collect();
    let outcomes = check::run(&checked.model, &changed, control)?;
    let judge = |(spec, outcome): (&Specification, _)| {
        (spec.fingerprint, Arc::new(Verdict::new(&checked.model, spec, outcome)))
    };
    verdicts.par_extend(changed.into_par_iter().zip(outcomes).map(judge));
    Ok(verdicts)
}

/// An error in another file, shown at `span` with a way to its place.
pub(super) fn error_finding(code: &'static str, span: Span, error: &Error) -> Finding {
    let message = format!("{}: {}", file_name(error.path()), error.message());
    Finding {
        diagnostic: Diagnostic::error(code, span, message),
        related: related(error.path(), error.line(), error.message()),
    }
}

fn related(path: &Path, line: Option<usize>, message: &str) -> Vec<Related> {
    let path: PathBuf = files::absolute(path);
    line.map(|line| Related { path, line, message: message.to_owned() }).into_iter().collect()
}

fn file_name(path: &Path) -> std::ffi::os_str::Display<'_> {
    path.file_name().unwrap_or(path.as_os_str()).display()
}
