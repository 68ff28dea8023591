//! Looks for the faults of single instances, whichever of their values a check reads.

use parking_lot::Mutex;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Fault, Spot};
use crate::ifc::{InstanceId, InstanceMap, Model, Relationship};
use crate::step::{Encoded, Value};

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
    /// Notes the faults of some objects, and of the spatial structure, which shows where an object has been lost.
    pub fn inspect(&self, objects: impl Iterator<Item = InstanceId>) {
        let structure = WHOLES.into_iter().chain(["IfcRelContainedInSpatialStructure"]);
        self.inspect_unless(&self.inspected, objects.chain(structure.flat_map(|class| self.instances_of(class))));
    }

    /// The lock is not held while the pool works, which may bring another check to this thread.
    pub(super) fn inspect_unless(&self, Inspected(seen): &Inspected, instances: impl Iterator<Item = InstanceId>) {
        let mut is_taken = seen.lock().is_done.clone();
        is_taken.resize(self.file.all().len(), false);
        let mut new: Vec<_> = instances.filter(|one| !std::mem::replace(&mut is_taken[one.index()], true)).collect();
        new.sort();
        let is_rooted: Vec<_> = self.keywords().map(|keyword| self.keyword_is_a(keyword, "IfcRoot")).collect();
        let read = |instance: InstanceId| {
            self.inspect_values(instance);
            let global_id = is_rooted[self.keyword(instance).index()].then(|| self.file.values(instance).next())?;
            let global_id = global_id.as_ref().and_then(Value::text);
            if !global_id.as_deref().is_some_and(is_global_id) {
                self.faults.note(Fault::MalformedGlobalId(instance));
            }
            Some((Box::from(global_id?), instance))
        };
        let used = WHOLES.map(|class| self.upward_if_built(Relationship::named(self.schema(), class)));
        let (global_ids, ()): (Vec<_>, _) = rayon::join(
            || new.par_chunks(1024).flat_map_iter(|few| self.file.warmed(few).filter_map(&read)).collect(),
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

    fn inspect_values(&self, owner: InstanceId) {
        let look_up = |id| {
            if self.file.find(id).is_none() {
                self.faults.note(Fault::Dangling { owner, id });
            }
        };
        let mut has_broken_escape = false;
        let decode = |string: Encoded<'_>| has_broken_escape |= string.has_broken_escape();
        match (self.file.visit_values(owner, look_up, decode), self.class(owner)) {
            (Ok(count), Some(_)) if count == self.declared(owner).len() => {}
            // Reading a damaged instance notes its fault.
            (_, Some(_)) => drop(self.record(owner)),
            (Err(_), None) if self.keyword_name(self.keyword(owner)).is_empty() => {
                self.file.values(owner).for_each_reference(look_up);
            }
            (Err(flaw), None) => self.faults.note(Fault::Malformed(Spot::new(owner, None), flaw)),
            (Ok(_), None) => {}
        }
        if has_broken_escape {
            let is_broken = |value| matches!(value, Value::String(string) if string.has_broken_escape());
            let position = self.file.values(owner).position(|value| match value {
                Value::Typed(_, mut members) | Value::List(mut members) => members.any(is_broken),
                single => is_broken(single),
            });
            self.faults.note(Fault::BrokenEscape(Spot::new(owner, position)));
        }
    }
}

/// 128 bits in IFC's alphabet of 64 signs.
fn is_global_id(text: &str) -> bool {
    let is_sign = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    text.len() == 22 && text.starts_with(['0', '1', '2', '3']) && text.bytes().all(is_sign)
}
