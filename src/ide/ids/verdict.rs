//! A specification's result on a model, worded once after the check so that keystrokes only place it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::building::whereabouts::Whereabouts;
use crate::check::{self, Diagnosis, Explainer, Objection, Outcome};
use crate::ide::ifc::Failed;
use crate::ids::Specification;
use crate::ids::wording::class_noun;
use crate::ifc::{InstanceId, Model};
use crate::text::words;

/// How many failing objects of a requirement become related locations.
const LISTED: usize = 20;
/// How many related objects of one failure do.
const RELATED_LISTED: usize = 4;
/// How many reasons are compared to see whether all failures have the same one.
const COMPARED: usize = 500;

/// A linked model and the verdicts on it, by the fingerprints of their specifications.
#[derive(Clone)]
pub(crate) struct CheckedModel {
    pub path: PathBuf,
    pub model: Arc<Model>,
    pub verdicts: FxHashMap<u64, Arc<Verdict>>,
    /// What moved since the baseline, in words.
    pub shifts: FxHashMap<u64, String>,
}

impl CheckedModel {
    pub fn verdict(&self, specification: &Specification) -> Option<&Verdict> {
        self.verdicts.get(&specification.fingerprint).map(Arc::as_ref)
    }

    /// What the instance with an id fails of these specifications.
    pub fn failures(&self, specifications: &[Specification], id: u64) -> Vec<Failed> {
        let failed = |specification: &Specification| {
            let (instance, failures) = (self.model.file().find(id)?, &self.verdict(specification)?.outcome.failures);
            let failure = &failures[failures.binary_search_by_key(&instance, |failure| failure.instance).ok()?];
            let reasons = Explainer::new(&self.model, specification).reasons(failure).into_iter().map(|r| r.message);
            Some(Failed { specification: specification.name.clone(), reasons: reasons.collect() })
        };
        specifications.iter().filter_map(failed).collect()
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().display().to_string()
    }
}

pub(crate) struct Verdict {
    pub outcome: Arc<Outcome>,
    /// How many objects could not be checked.
    pub(super) unchecked: usize,
    pub(super) complaints: Vec<Complaint>,
    pub(super) diagnosis: Diagnosis,
}

/// The failures of one requirement, or the matches of a prohibited specification.
pub(super) struct Complaint {
    pub requirement: Option<usize>,
    pub code: &'static str,
    pub message: String,
    /// Lines of the model, and what to say of each.
    pub places: Vec<(usize, String)>,
}

impl Verdict {
    pub fn new(model: &Model, specification: &Specification, outcome: Arc<Outcome>) -> Self {
        let diagnosis = check::diagnose(model, specification, &outcome);
        if outcome.failures.is_empty() {
            return Self { outcome, unchecked: 0, complaints: Vec::new(), diagnosis };
        }
        let wording = Wording { model, explainer: Explainer::new(model, specification), outcome: &outcome };
        let requirements = (0..specification.requirements.len()).map(Some).chain([None]);
        let of_requirement =
            |requirement| [true, false].map(|is_unchecked| wording.complaint(requirement, is_unchecked));
        let complaints = requirements.flat_map(of_requirement).flatten().collect();
        drop(wording);
        Self { unchecked: outcome.unchecked(), outcome, complaints, diagnosis }
    }
}

struct Wording<'a> {
    model: &'a Model,
    explainer: Explainer<'a>,
    outcome: &'a Outcome,
}

impl Wording<'_> {
    /// Objects that could not be checked get a complaint of their own, so that other failures do not hide the cause.
    fn complaint(&self, requirement: Option<usize>, is_unchecked: bool) -> Option<Complaint> {
        let failing = self.outcome.failures.iter().filter(|failure| match requirement {
            Some(index) => failure.requirements.contains(&index),
            None => failure.requirements.is_empty(),
        });
        let failing = failing.filter(|failure| failure.is_unchecked == is_unchecked);
        let total = failing.clone().count();
        let mut all = failing.map(|failure| (failure.instance, self.explainer.reason(failure, requirement)));
        let reasons: Vec<_> = all.by_ref().take(LISTED).collect();
        let (_, first) = reasons.first()?;
        let is_alike = |reason: &Objection| reason.message == first.message;
        let uniform =
            total <= COMPARED && reasons.iter().all(|one| is_alike(&one.1)) && all.all(|one| is_alike(&one.1));

        let objects = words::count(self.outcome.applicable.len(), &noun(self.model, &self.outcome.applicable));
        let share = if total < self.outcome.applicable.len() || requirement.is_some() {
            format!("{total} of {objects}")
        } else {
            objects
        };
        let example = if uniform { "" } else { ", for example" };
        let cap = if total > LISTED { format!(" (the first {LISTED} are listed)") } else { String::new() };
        Some(Complaint {
            requirement,
            code: first.code,
            message: format!("{share}{example}: {}{cap}", first.message),
            places: reasons.iter().flat_map(|(id, reason)| self.places(*id, reason)).collect(),
        })
    }

    fn places(&self, failing: InstanceId, reason: &Objection) -> Vec<(usize, String)> {
        let (line, culprit) = labelled(self.model, failing);
        let related = reason.related.iter().take(RELATED_LISTED).map(|&id| {
            let (line, label) = labelled(self.model, id);
            (line, format!("{label}, related to {culprit}"))
        });
        let whereabouts = Some(Whereabouts::of(self.model, failing).words()).filter(|words| !words.is_empty());
        let place = whereabouts.map(|words| format!(" ({words})")).unwrap_or_default();
        std::iter::once((line, format!("{culprit}{place}: {}", reason.message))).chain(related).collect()
    }
}

/// An instance's line, and `#12 IfcWall "North"`.
pub(crate) fn labelled(model: &Model, id: InstanceId) -> (usize, String) {
    let found = model.describe(id);
    let name = found.name.map(|name| format!(" \"{name}\"")).unwrap_or_default();
    (found.line, format!("#{} {}{name}", found.id, found.class))
}

/// "wall" where all the instances are walls, else "object".
fn noun(model: &Model, instances: &[InstanceId]) -> String {
    let of_each_class: FxHashMap<_, _> = instances.iter().map(|&id| (model.keyword(id), id)).collect();
    let nouns: FxHashSet<_> = of_each_class.into_values().map(|id| class_noun(model.class_name(id))).collect();
    nouns.iter().next().filter(|_| nouns.len() == 1).cloned().unwrap_or_else(|| "object".into())
}
