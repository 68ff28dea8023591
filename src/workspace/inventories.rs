//! Builds a model's inventories ahead of the completions that read them.

use std::sync::{Arc, Weak};

use crate::ide::ids::CheckedModel;
use crate::ifc::{Keyword, Model, Topic};

/// It holds the model weakly, and ends early when no document links that any more.
pub(super) struct Work {
    model: Weak<Model>,
    keywords: Vec<Keyword>,
}

impl Work {
    /// All classes of objects, first those that the specifications apply to.
    pub fn of(CheckedModel { model, verdicts, .. }: &CheckedModel) -> Self {
        let applicable = verdicts.values().filter_map(|verdict| verdict.outcome.applicable.first());
        let keywords = applicable.map(|&object| model.keyword(object)).chain(model.keywords());
        let keywords = keywords.filter(|&keyword| model.keyword_is_a(keyword, "IfcObjectDefinition"));
        Self { model: Arc::downgrade(model), keywords: keywords.collect() }
    }

    pub fn run(self) {
        for (keyword, topic) in self.keywords.into_iter().flat_map(|keyword| Topic::ALL.map(|topic| (keyword, topic))) {
            let Some(model) = self.model.upgrade() else { return };
            model.inventory(keyword, topic);
        }
    }
}
