//! Looks for the faults that would mislead a check: in every instance for `lint`, and in its own objects for a check.

use parking_lot::Mutex;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::fault::Fault;
use crate::ifc::{InstanceId, InstanceMap, Model, ModelFault, ReadError, Relationship};
use crate::text::Severity;

/// How many faults of one kind `lint` lists.
const LISTED: usize = 100;
/// The relationships in which nothing can be its own ancestor.
const WHOLES: [&str; 2] = ["IfcRelAggregates", "IfcRelNests"];

/// What the checks of a model have looked at, so that a later one pays only for other objects.
#[derive(Default)]
pub(in crate::ifc) struct Inspected(Mutex<Seen>);

#[derive(Default)]
struct Seen {
    /// By instance. Empty before the first inspection.
    is_done: Vec<bool>,
    /// The lowest instance with each GlobalId.
    first_with: FxHashMap<Box<str>, InstanceId>,
}

impl Model {
    /// Reads every instance, and returns the faults.
    pub fn lint(&self) -> Vec<ModelFault> {
        self.list_faults_up_to(LISTED);
        WHOLES.iter().for_each(|class| _ = self.upward(Relationship::named(self.schema(), class)));
        // Afresh, since a check keeps fewer faults.
        self.inspect_unless(&Inspected::default(), self.file.all());
        let mut faults = self.faults();
        faults.sort_by_key(|fault| fault.line);
        faults
    }

    /// The faults of a model, or the one for which it could not be read.
    pub fn lint_reading(reading: Result<&Self, &ReadError>) -> Vec<ModelFault> {
        let unusable = |error: &ReadError| {
            vec![ModelFault {
                code: "model-unusable",
                message: error.to_string(),
                line: error.line(),
                severity: Severity::Error,
            }]
        };
        reading.map_or_else(unusable, Self::lint)
    }

    /// Notes the faults of some instances.
    pub fn inspect(&self, instances: impl Iterator<Item = InstanceId>) {
        self.inspect_unless(&self.inspected, instances);
    }

    /// The lock is not held while the pool works, which may bring another check to this thread.
    fn inspect_unless(&self, Inspected(seen): &Inspected, instances: impl Iterator<Item = InstanceId>) {
        let mut is_taken = seen.lock().is_done.clone();
        is_taken.resize(self.file.all().len(), false);
        let mut new: Vec<_> = instances.filter(|one| !std::mem::replace(&mut is_taken[one.index()], true)).collect();
        new.sort();
        let is_rooted: Vec<_> = self.keywords().map(|keyword| self.keyword_is_a(keyword, "IfcRoot")).collect();
        let read = |&instance: &InstanceId| {
            self.inspect_values(instance);
            let global_id = is_rooted[self.keyword(instance).index()].then(|| self.value_at(instance, 0).text())??;
            Some((Box::from(global_id), instance))
        };
        let used = WHOLES.map(|class| self.upward_if_built(Relationship::named(self.schema(), class)));
        let (global_ids, ()): (Vec<_>, _) = rayon::join(
            || new.par_iter().with_min_len(1024).filter_map(read).collect(),
            || self.note_cycles(&used.into_iter().flatten().collect::<Vec<_>>()),
        );
        let mut seen = seen.lock();
        seen.first_with.reserve(global_ids.len());
        for (global_id, instance) in global_ids {
            let first = seen.first_with.entry(global_id).or_insert(instance);
            if *first != instance {
                let later = instance.max(*first);
                *first = instance.min(*first);
                self.faults.note(Fault::DuplicateGlobalId { instance: later, first: *first });
            }
        }
        seen.is_done.resize(is_taken.len(), false);
        new.iter().for_each(|instance| seen.is_done[instance.index()] = true);
    }

    /// Walks up from every part, depth first. A whole that is met again while it is still open closes a cycle.
    fn note_cycles(&self, relations: &[&InstanceMap]) {
        let wholes = |part| relations.iter().flat_map(move |map| map.get(part)).copied();
        let mut is_open = FxHashMap::default();
        for (start, _) in relations.iter().flat_map(|map| map.pairs()) {
            let mut path = Vec::from_iter((!is_open.contains_key(&start)).then(|| (start, wholes(start))));
            while let Some((part, above)) = path.last_mut() {
                let next = above.next();
                is_open.insert(*part, next.is_some());
                match next.map(|whole| (whole, is_open.get(&whole))) {
                    Some((whole, None)) => path.push((whole, wholes(whole))),
                    Some((whole, Some(true))) => self.faults.note(Fault::Cycle(whole)),
                    Some(_) => {}
                    None => drop(path.pop()),
                }
            }
        }
    }

    pub(in crate::ifc) fn inspect_values(&self, owner: InstanceId) {
        // A complex instance has no one class, and has its fault already.
        if self.keyword_name(self.keyword(owner)).is_empty() {
            return;
        }
        let look_up = |id| {
            if self.file.find(id).is_none() {
                self.faults.note(Fault::Dangling { owner, id });
            }
        };
        match self.file.count_values(owner, look_up) {
            Err(_) => self.faults.note(Fault::Malformed(owner)),
            Ok(count) if self.class(owner).is_some() && count != self.declared(owner).len() => {
                self.faults.note(Fault::AttributeCount(owner));
            }
            Ok(_) => {}
        }
    }
}
