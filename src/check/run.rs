//! Runs specifications, in parallel, and records who fails what.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::condition::Condition;
use super::select::{candidates, is_selected};
use super::{Status, shapes};
use crate::control::{Cancelled, Control};
use crate::ids::{Cardinality, Specification};
use crate::ifc::{InstanceId, Model};

/// The result of one specification on one model. It holds no place in the IDS file, so it outlives edits elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub status: Status,
    /// In id order, with the objects of which that cannot be known.
    pub applicable: Vec<InstanceId>,
    /// In id order, with the objects that could not be checked.
    pub failures: Vec<Unmet>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unmet {
    pub instance: InstanceId,
    /// Positions in the specification's requirements. Empty for a match of a prohibited specification, and for an
    /// object that may or may not be applicable.
    pub requirements: SmallVec<[usize; 2]>,
    /// Whether something that its verdict rests on cannot be read.
    pub is_unchecked: bool,
}

/// One outcome for each specification, in their order.
pub(crate) fn run(
    model: &Model,
    specifications: &[&Specification],
    control: &Control,
) -> Result<Vec<Outcome>, Cancelled> {
    shapes::prepare(model, specifications, control)?;
    let outcomes = specifications.par_iter().with_max_len(1).map(|specification| {
        let outcome = (!control.is_cancelled()).then(|| run_one(model, specification, control));
        let outcome = outcome.filter(|_| !control.is_cancelled()).ok_or(Cancelled)?;
        control.finish_one();
        Ok(outcome)
    });
    let outcomes: Vec<Outcome> = outcomes.collect::<Result<_, _>>()?;
    model.inspect(outcomes.iter().flat_map(|outcome| &outcome.applicable).copied());
    Ok(outcomes)
}

fn run_one(model: &Model, specification: &Specification, control: &Control) -> Outcome {
    let filters = Condition::all(model, &specification.applicability);
    let candidates = candidates(model, &filters);
    // After a cancellation nothing more is sifted, and the outcome is dropped.
    let _ = shapes::prepare_filters(model, &filters, &candidates, control);
    let selected = control.sift(&candidates, |object| match is_selected(&filters, object) {
        Ok(false) => None,
        selected => Some((object, selected.is_ok())),
    });
    let is_prohibited = specification.cardinality == Cardinality::Prohibited;
    let applicable: Vec<_> = selected.iter().map(|&(instance, _)| instance).collect();
    let is_asked = !is_prohibited
        && !selected.is_empty()
        && shapes::prepare_facets(model, &specification.requirements, &applicable, control).is_ok();
    let conditions = if is_asked { Condition::requirements(model, specification) } else { Vec::new() };
    let failures = control.sift(&selected, |(instance, is_sure)| {
        let mut unmet = Unmet { instance, requirements: SmallVec::new(), is_unchecked: !is_sure };
        for (index, condition) in conditions.iter().enumerate().filter(|_| is_sure) {
            let answer = condition.accepts(instance);
            unmet.is_unchecked |= answer.is_err();
            unmet.requirements.extend((answer != Ok(true)).then_some(index));
        }
        (is_prohibited || unmet.is_unchecked || !unmet.requirements.is_empty()).then_some(unmet)
    });
    let lacks_objects = specification.cardinality == Cardinality::Required && applicable.is_empty();
    let status = if specification.invalid
        || shapes::is_groundless(model, specification)
        || failures.iter().any(|failure| failure.is_unchecked)
    {
        Status::Invalid
    } else if lacks_objects || !failures.is_empty() {
        Status::Fail
    } else {
        Status::Pass
    };
    Outcome { status, applicable, failures }
}

impl Outcome {
    /// How many of the failures could not be checked.
    pub fn unchecked(&self) -> usize {
        self.failures.iter().filter(|failure| failure.is_unchecked).count()
    }

    /// The failures of the requirement with an index.
    pub fn failing(&self, requirement: usize) -> impl Iterator<Item = &Unmet> {
        self.failures.iter().filter(move |failure| failure.requirements.contains(&requirement))
    }
}
