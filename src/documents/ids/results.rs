//! The results of an open IDS document on its linked models.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::baseline::KeptBaseline;
use crate::check::Outcome;
use crate::control::{Cancelled, Control};
use crate::documents::marking::{self, file_name, related};
use crate::ide::Marker;
use crate::ide::ids::{CheckedModel, Verdict};
use crate::ids::{Ids, Specification};
use crate::ifc::ModelFault;
use crate::jobs::check::{Check, ModelRun};
use crate::project::files::{self, Stamp};
use crate::project::models::ModelCache;
use crate::project::models::linked::Link;
use crate::project::room_rules::RoomRules;
use crate::project::{Error, Project};
use crate::text::{Diagnostic, Span};

/// What the last check found. Verdicts are kept by fingerprint, so an edit drops only its own specification's.
#[derive(Clone, Default)]
pub(super) struct Results {
    /// The link instructions as they were written then.
    written_links: Vec<String>,
    models: Vec<LinkedModel>,
    /// Those beside the document.
    room_rules: Option<Result<Arc<RoomRules>, Error>>,
}

#[derive(Clone)]
struct LinkedModel {
    link: Link,
    stamp: Stamp,
    found: Result<Arc<ModelResults>, Error>,
}

struct ModelResults {
    run: ModelRun,
    /// The same, in words.
    checked: CheckedModel,
    faults: Vec<ModelFault>,
    baseline: Option<Result<KeptBaseline, Error>>,
}

/// What a new check is made from.
pub(super) struct Renewal<'a> {
    pub ids: &'a Ids,
    pub links: Vec<Link>,
    pub project: &'a Project,
    pub cache: &'a ModelCache,
    pub control: &'a Control,
}

impl Results {
    /// Only specifications that changed, or whose model did, are run.
    pub fn renewed(
        &self,
        renewal: &Renewal<'_>,
        room_rules: Option<Result<RoomRules, Error>>,
    ) -> Result<Self, Cancelled> {
        let &Renewal { ids, project, cache, control, .. } = renewal;
        let check = Check { ids, room_rules: room_rules.as_ref().and_then(|file| file.as_ref().ok()) };
        let mut models = Vec::new();
        for link in &renewal.links {
            let stamp = Stamp::of(&link.path);
            let found = match link.model().and_then(|path| cache.get(path, project)) {
                Err(error) => Err(error),
                Ok(model) => {
                    let earlier = self.found().find(|earlier| Arc::ptr_eq(&earlier.run.model, &model));
                    let run = check.run(&files::absolute(&link.path), model, earlier.map(|one| &one.run), control)?;
                    Ok(Arc::new(ModelResults::new(run, earlier, renewal)?))
                }
            };
            models.push(LinkedModel { link: link.clone(), stamp, found });
        }
        let written_links = ids.links.iter().map(|link| link.value.clone()).collect();
        Ok(Self { written_links, models, room_rules: room_rules.map(|file| file.map(Arc::new)) })
    }

    /// The results without the models that have changed on disk, so that old and new are never in memory together.
    pub fn without_stale(&self) -> Self {
        let is_current = |model: &&LinkedModel| model.stamp == Stamp::of(&model.link.path);
        Self { models: self.models.iter().filter(is_current).cloned().collect(), room_rules: None, ..self.clone() }
    }

    /// Whether these results are for the models that the document's instructions name now.
    pub fn fit(&self, ids: &Ids) -> bool {
        self.written_links.iter().eq(ids.links.iter().map(|link| &link.value))
    }

    fn found(&self) -> impl Iterator<Item = &ModelResults> {
        self.models.iter().filter_map(|model| model.found.as_deref().ok())
    }

    pub fn runs(&self) -> impl Iterator<Item = &ModelRun> {
        self.found().map(|found| &found.run)
    }

    /// Of the models of `runs`.
    pub fn stamps(&self) -> impl Iterator<Item = Stamp> {
        self.models.iter().filter(|model| model.found.is_ok()).map(|model| model.stamp)
    }

    pub fn checked(&self) -> impl Iterator<Item = &CheckedModel> {
        self.found().map(|found| &found.checked)
    }

    pub fn room_rules(&self) -> Option<&RoomRules> {
        self.room_rules.as_ref()?.as_deref().ok()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        let of_models = self.models.iter().filter_map(|model| model.found.as_ref().err());
        of_models.chain(self.room_rules.iter().filter_map(|file| file.as_ref().err()))
    }

    /// One warning for the room rules that fail or have errors, which leads to each of them.
    pub fn room_markers(&self, span: Span) -> Option<Marker> {
        let file = match self.room_rules.as_ref()? {
            Ok(file) => file,
            Err(error) => return Some(marking::of_error("room-rules-fail", span, error)),
        };
        let on_model = |run: &ModelRun| Some(crate::ide::rooms::markers(run.rooms.as_ref()?, &run.model, &run.path));
        let on_models = self.runs().filter_map(on_model).flatten();
        let all = file.rules.diagnostics.iter().cloned().chain(on_models.map(|marker| marker.diagnostic));
        let related: Vec<_> = all
            .flat_map(|one| related(&file.path, Some(file.lines.line_of(one.span.start) + 1), &one.message))
            .collect();
        let message = format!("{}: {}", file_name(&file.path), crate::text::words::count(related.len(), "finding"));
        (!related.is_empty())
            .then(|| Marker { diagnostic: Diagnostic::warning("room-rules-fail", span, message), related })
    }

    /// What is wrong with the models themselves, shown on their links, or at `fallback`.
    pub fn link_markers(&self, ids: &Ids, fallback: Span) -> Vec<Marker> {
        let mut markers = Vec::new();
        for LinkedModel { link, found, .. } in &self.models {
            let span = link.instruction.and_then(|index| ids.links.get(index)).map_or(fallback, |link| link.span);
            let ModelResults { faults, baseline, .. } = match found {
                Ok(found) => &**found,
                Err(error) => {
                    markers.push(marking::of_error("model-unusable", span, error));
                    continue;
                }
            };
            if let Some(Err(error)) = baseline {
                markers.push(marking::of_error("baseline-unusable", span, error));
            }
            markers.extend(faults.iter().map(|fault| {
                let message = format!("{}: {}", file_name(&link.path), fault.message);
                let related = related(&link.path, fault.line, &fault.message);
                Marker { diagnostic: Diagnostic::warning(fault.code, span, message), related }
            }));
        }
        markers
    }
}

impl ModelResults {
    /// Words a run. What `earlier`, which is for the same model, has worded is kept.
    fn new(
        run: ModelRun,
        earlier: Option<&Self>,
        &Renewal { ids, project, control, .. }: &Renewal<'_>,
    ) -> Result<Self, Cancelled> {
        let verdict = |(specification, outcome): (&Specification, &Arc<Outcome>)| {
            let kept = earlier.and_then(|earlier| earlier.checked.verdicts.get(&specification.fingerprint)).cloned();
            let fresh = || Arc::new(Verdict::new(&run.model, specification, Arc::clone(outcome)));
            (specification.fingerprint, kept.unwrap_or_else(fresh))
        };
        let verdicts = run.judged(ids).into_par_iter().map(verdict).collect();
        let faults = run.model.faults();
        if control.is_cancelled() {
            return Err(Cancelled);
        }
        let kept = earlier.and_then(|earlier| earlier.baseline.as_ref()?.as_ref().ok());
        let baseline = KeptBaseline::new(ids, &run, project, kept);
        let shifts = if let Some(Ok(baseline)) = &baseline { baseline.shifts.clone() } else { FxHashMap::default() };
        let checked = CheckedModel { path: run.path.clone(), model: Arc::clone(&run.model), verdicts, shifts };
        Ok(Self { run, checked, faults, baseline })
    }
}
