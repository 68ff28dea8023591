//! Runs specifications, in parallel, and records who fails what.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use smallvec::SmallVec;

use super::Status;
use super::condition::Condition;
use super::select::select;
use crate::ids::{Cardinality, Specification};
use crate::ifc::{InstanceId, Model};

/// How many objects one job takes, and how often it looks for a cancellation.
const BATCH: usize = 512;

/// Lets another thread watch and stop a run.
#[derive(Debug, Default)]
pub(crate) struct Control {
    cancelled: AtomicBool,
    done: AtomicUsize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the check was cancelled")]
pub(crate) struct Cancelled;

/// The result of one specification on one model. It holds no place in the IDS file, so it outlives edits elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub status: Status,
    /// In id order.
    pub applicable: Vec<InstanceId>,
    /// In id order.
    pub failures: Vec<Unmet>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unmet {
    pub instance: InstanceId,
    /// Positions in the specification's requirements. Empty for a match of a prohibited specification.
    pub requirements: SmallVec<[usize; 2]>,
}

impl Control {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// How many specifications are finished.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// Maps and filters objects in parallel and in order. The result is incomplete after a cancellation.
    pub(super) fn sift<T: Send>(
        &self,
        objects: &[InstanceId],
        keep: impl Fn(InstanceId) -> Option<T> + Sync,
    ) -> Vec<T> {
        let batches = objects.par_chunks(BATCH).filter(|_| !self.is_cancelled());
        batches.flat_map_iter(|batch| batch.iter().copied().filter_map(&keep)).collect()
    }
}

/// One outcome for each specification, in their order.
pub(crate) fn run(
    model: &Model,
    specifications: &[&Specification],
    control: &Control,
) -> Result<Vec<Outcome>, Cancelled> {
    let outcomes = specifications.par_iter().with_max_len(1).map(|specification| {
        let outcome = (!control.is_cancelled()).then(|| run_one(model, specification, control));
        let outcome = outcome.filter(|_| !control.is_cancelled()).ok_or(Cancelled)?;
        control.done.fetch_add(1, Relaxed);
        Ok(outcome)
    });
    let outcomes: Vec<Outcome> = outcomes.collect::<Result<_, _>>()?;
    model.inspect(outcomes.iter().flat_map(|outcome| &outcome.applicable).copied());
    Ok(outcomes)
}

fn run_one(model: &Model, specification: &Specification, control: &Control) -> Outcome {
    let applicable = select(model, &Condition::all(model, &specification.applicability), control);
    let failures = if specification.cardinality == Cardinality::Prohibited || applicable.is_empty() {
        applicable.iter().map(|&instance| Unmet { instance, requirements: SmallVec::new() }).collect()
    } else {
        let conditions = Condition::all(model, &specification.requirements);
        control.sift(&applicable, |instance| {
            let failed = (0..conditions.len()).filter(|&index| !conditions[index].accepts(instance));
            Some(Unmet { instance, requirements: failed.collect() }).filter(|failure| !failure.requirements.is_empty())
        })
    };
    let lacks_objects = specification.cardinality == Cardinality::Required && applicable.is_empty();
    let status = if specification.invalid {
        Status::Invalid
    } else if lacks_objects || !failures.is_empty() {
        Status::Fail
    } else {
        Status::Pass
    };
    Outcome { status, applicable, failures }
}

impl Outcome {
    /// The failures of the requirement with an index.
    pub fn failing(&self, requirement: usize) -> impl Iterator<Item = &Unmet> {
        self.failures.iter().filter(move |failure| failure.requirements.contains(&requirement))
    }
}
