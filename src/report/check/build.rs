//! Turns the engine's outcomes into a report, wording only the failures that will be shown.

use std::path::Path;

use rayon::prelude::*;

use super::data::{Requirement, Unlisted};
use super::{Detail, Failure, Grade, Instance, ModelReport, Reason, SpecificationReport};
use crate::check::{self, Explainer, Outcome};
use crate::ids::wording::{self, Mood};
use crate::ids::{Cardinality, Facet, Specification};
use crate::ifc::{InstanceId, Model, Schemas};
use crate::text::{LineIndex, words};

/// What outcomes refer to.
pub(crate) struct ReportSource<'a> {
    pub model: &'a Model,
    pub schemas: &'a Schemas,
    /// The IDS file.
    pub lines: &'a LineIndex,
    pub detail: Detail,
}

impl ReportSource<'_> {
    pub fn model_report(&self, path: &Path, outcomes: Vec<(&Specification, &Outcome)>) -> ModelReport {
        ModelReport {
            path: path.display().to_string(),
            rooms: None,
            baseline: None,
            illustrations: <_>::default(),
            schema: self.model.schema_name().to_owned(),
            specifications: outcomes.into_par_iter().map(|(spec, outcome)| self.specification(spec, outcome)).collect(),
        }
    }

    fn specification(&self, specification: &Specification, outcome: &Outcome) -> SpecificationReport {
        SpecificationReport {
            name: specification.name.clone(),
            identifier: specification.identifier.as_ref().map(|identifier| identifier.value.clone()),
            line: self.lines.line_of(specification.head.start) + 1,
            status: outcome.status,
            grade: Grade::of(outcome.status, specification.cardinality, outcome.applicable.len()),
            cardinality: specification.cardinality,
            applicable: outcome.applicable.len(),
            failed: outcome.failures.len(),
            unchecked: outcome.unchecked(),
            summary: tally(specification.cardinality, outcome),
            description: specification.description.clone(),
            instructions: specification.instructions.clone(),
            meaning: wording::specification(specification, self.schemas),
            requirements: self.requirements(specification, outcome),
            notes: self.notes(specification, outcome),
            failures: self.failures(specification, outcome),
            since: None,
            unlisted: self.unlisted(outcome),
        }
    }

    fn requirements(&self, specification: &Specification, outcome: &Outcome) -> Vec<Requirement> {
        let schema = wording::spelling_schema(specification, self.schemas);
        let requirement = |(index, facet): (usize, &Facet)| Requirement {
            line: self.lines.line_of(facet.head.start) + 1,
            meaning: wording::facet(facet, Mood::Demanding, schema),
            instructions: facet.instructions.clone(),
            failed: outcome.failing(index).count(),
        };
        specification.requirements.iter().enumerate().map(requirement).collect()
    }

    fn unlisted(&self, outcome: &Outcome) -> Unlisted {
        let passes = |object: &&InstanceId| outcome.failures.binary_search_by_key(*object, |one| one.instance).is_err();
        // The last place in the list may have gone to a later failure.
        let shown = self.detail.failures_shown;
        let cut = outcome.failures.iter().skip(shown.saturating_sub(1)).filter(|_| outcome.failures.len() > shown);
        if !self.detail.with_passes {
            return Unlisted::default();
        }
        Unlisted {
            passing: outcome.applicable.iter().filter(passes).map(|&object| self.model.id(object)).collect(),
            failing: cut.map(|failure| self.model.id(failure.instance)).collect(),
        }
    }

    fn notes(&self, specification: &Specification, outcome: &Outcome) -> Vec<String> {
        let check::Diagnosis { funnel, near_misses, notes } = check::diagnose(self.model, specification, outcome);
        let near_misses = near_misses.into_iter().map(|miss| miss.message);
        self.version_note(specification).into_iter().chain(notes).chain(funnel).chain(near_misses).collect()
    }

    fn version_note(&self, specification: &Specification) -> Option<String> {
        let version = self.model.version();
        (!specification.versions.contains(&version)).then(|| {
            let listed = words::list(specification.versions.iter().map(|version| version.name()), "and", 3);
            format!("written for {listed}, but the model is {}", self.model.schema().edition())
        })
    }

    fn failures(&self, specification: &Specification, outcome: &Outcome) -> Vec<Failure> {
        let mut shown: Vec<_> = outcome.failures.iter().take(self.detail.failures_shown).collect();
        // A list that is cut short still has a cause for which the specification is invalid.
        if !shown.iter().any(|failure| failure.is_unchecked) && shown.len() < outcome.failures.len() {
            let unchecked = outcome.failures.iter().find(|failure| failure.is_unchecked);
            shown.iter_mut().last().zip(unchecked).into_iter().for_each(|(last, unchecked)| *last = unchecked);
        }
        if shown.is_empty() {
            return Vec::new();
        }
        let explainer = Explainer::new(self.model, specification);
        let reason = |reason: check::Objection| {
            let head = reason.requirement.map_or(specification.head, |index| specification.requirements[index].head);
            let related = reason.related.iter().map(|&id| Instance::of(self.model, id)).collect();
            Reason {
                line: self.lines.line_of(head.start) + 1,
                requirement: reason.requirement,
                code: reason.code,
                message: reason.message,
                related_count: (reason.unlisted > 0).then_some(reason.related.len() + reason.unlisted),
                related,
                route: reason.route,
            }
        };
        let failure = |failure: &check::Unmet| {
            Failure::new(
                Instance::of(self.model, failure.instance),
                explainer.reasons(failure).into_iter().map(reason).collect(),
            )
        };
        shown.into_par_iter().with_min_len(256).map(failure).collect()
    }
}

impl Instance {
    pub(in crate::report) fn of(model: &Model, id: InstanceId) -> Self {
        let found = model.describe(id);
        Self { id: found.id, global_id: found.global_id, class: found.class, name: found.name, line: found.line }
    }
}

/// The counts of a specification in words. Matching nothing is never shown as full compliance.
fn tally(cardinality: Cardinality, outcome: &Outcome) -> String {
    let (applicable, unchecked) = (outcome.applicable.len(), outcome.unchecked());
    let failed = outcome.failures.len() - unchecked;
    match (cardinality, applicable, failed) {
        (_, _, 0) if unchecked > 0 => format!("{unchecked} of {applicable} could not be checked"),
        _ if unchecked > 0 => format!("{unchecked} of {applicable} could not be checked, and {failed} failed"),
        (Cardinality::Prohibited, 0, _) => "none found, as required".into(),
        (Cardinality::Prohibited, ..) => format!("{applicable} found, but none is allowed"),
        (Cardinality::Required, 0, _) => "matched nothing, but at least one object is required".into(),
        (_, 0, _) => "matched nothing".into(),
        (_, _, 0) => format!("{applicable} of {applicable} passed"),
        _ => format!("{failed} of {applicable} failed"),
    }
}
