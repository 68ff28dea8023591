//! Builds a model's inventories ahead of the completions that read them.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::ide::ids::CheckedModel;
use crate::ifc::{Model, Topic};

/// The models whose inventories are built, or being built.
#[derive(Default)]
pub(super) struct Inventories(Mutex<Vec<Weak<Model>>>);

impl Inventories {
    /// Starts on a model unless that was done before. The work ends early when no document links the model any more.
    pub fn start(&self, CheckedModel { model, verdicts, .. }: &CheckedModel) {
        let (mut started, weak) = (self.0.lock(), Arc::downgrade(model));
        started.retain(|other| other.strong_count() > 0);
        if started.iter().any(|other| other.ptr_eq(&weak)) {
            return;
        }
        started.push(weak.clone());
        // All classes of objects, first those that the specifications apply to.
        let applicable = verdicts.values().filter_map(|verdict| verdict.outcome.applicable.first());
        let keywords = applicable.map(|&object| model.keyword(object)).chain(model.keywords());
        let keywords = keywords.filter(|&keyword| model.keyword_is_a(keyword, "IfcObjectDefinition"));
        let work: Vec<_> = keywords.flat_map(|keyword| Topic::ALL.map(|topic| (keyword, topic))).collect();
        std::thread::spawn(move || {
            work.into_iter().try_for_each(|(keyword, topic)| Model::prepare_inventory(&weak, keyword, topic))
        });
    }
}
