//! A facet inside another. It remembers its answer for each object, which keeps any depth of nesting linear.

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::explanation::Explanation;
use super::logic;
use super::memo::Memo;
use crate::ids::Facet;
use crate::ifc::{InstanceId, Model, Read};

pub(super) struct Nested<'a> {
    condition: Condition<'a>,
    known: Memo,
    /// Many failing objects can lead to the same related one.
    explained: Mutex<FxHashMap<InstanceId, Explanation>>,
}

impl<'a> Nested<'a> {
    pub fn all(model: &'a Model, facets: impl IntoIterator<Item = &'a Facet>) -> Vec<Self> {
        facets.into_iter().map(|facet| Self::new(model, facet)).collect()
    }

    pub fn new(model: &'a Model, facet: &'a Facet) -> Self {
        Self { condition: Condition::new(model, facet), known: Memo::new(model), explained: Mutex::default() }
    }

    pub fn accepts(&self, object: InstanceId) -> Read<bool> {
        self.known.holds(object, || self.condition.selects(object))
    }

    pub fn all_accept(facets: &[Self], object: InstanceId) -> Read<bool> {
        logic::all(facets.iter().map(|facet| facet.accepts(object)))
    }

    /// Why it accepts an object, or does not.
    pub fn explain(&self, object: InstanceId) -> Explanation {
        if let Some(known) = self.explained.lock().get(&object) {
            return known.clone();
        }
        let explanation = match self.accepts(object) {
            Ok(true) => self.condition.justify(object),
            // Going into one object at each deeper level keeps the message linear in the depth.
            Ok(false) => self.condition.explain(object, 1),
            Err(cause) => Explanation::unreadable(self.condition.model, cause),
        };
        self.explained.lock().insert(object, explanation.clone());
        explanation
    }

    /// Why the first of the facets that rejects an object does.
    pub fn objection(facets: &[Self], object: InstanceId) -> Option<Explanation> {
        facets.iter().find(|facet| facet.accepts(object) == Ok(false)).map(|facet| facet.explain(object))
    }
}
