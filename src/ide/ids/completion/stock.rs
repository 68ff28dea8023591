//! What the linked models have for a slot, the commonest first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::slot::Slot;
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::Classes;
use crate::ids::wording::class_noun;
use crate::ifc::{Filter, Keyword, Model, Tally, Topic, sample};
use crate::text::words;

/// How many names are offered.
const OFFERED: usize = 300;
/// For how many objects a request builds the inventory itself, where that is not done yet.
const OBJECTS_AWAITED: usize = 1000;
/// How many of them it looks at if there are more.
const OBJECTS_SAMPLED: usize = 40;

/// A name in the models.
#[derive(Default)]
pub(super) struct Stocked {
    pub name: String,
    /// The names of the next level, such as a property's data types. Known only from a whole inventory.
    pub below: BTreeSet<String>,
    objects: usize,
    /// What its objects are called.
    noun: String,
    /// Whether more objects may have it.
    is_partial: bool,
}

impl Slot<'_> {
    /// The names below `path`, with their counts.
    pub fn offer_stock(&self, kind: CompletionKind, topic: Topic, path: &[Filter<'_>]) -> Vec<Completion> {
        self.stock(topic, path).iter().map(|found| self.offer(kind, &found.name, found.detail())).collect()
    }

    pub fn stock(&self, topic: Topic, path: &[Filter<'_>]) -> Vec<Stocked> {
        let mut stock = Stock::default();
        for model in self.request.context.models {
            let keywords = model.keywords().filter(|&keyword| self.is_about(model, keyword));
            let (ready, cold): (Vec<_>, Vec<_>) = keywords.partition(|&keyword| model.has_inventory(keyword, topic));
            let waiting: usize = cold.iter().map(|&keyword| model.instances(keyword).len()).sum();
            let (awaited, sampled) = cold.split_at(if waiting <= OBJECTS_AWAITED { cold.len() } else { 0 });
            for &keyword in ready.iter().chain(awaited) {
                stock.add(model, keyword, model.inventory(keyword, topic), path);
            }
            for &keyword in sampled {
                let objects = sample(model.instances(keyword), OBJECTS_SAMPLED.div_ceil(sampled.len()));
                stock.add(model, keyword, &model.survey(&objects, topic, path), path);
            }
        }
        stock.ranked()
    }

    /// Classes are compared by name, since the model may be of a version that is not listed.
    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        if let Classes::Any = self.classes {
            return model.keyword_is_a(keyword, "IfcObject");
        }
        let name = model.keyword_name(keyword);
        let mut schemas = self.listed.iter();
        schemas.any(|schema| schema.class(name).is_some_and(|class| self.classes.contains(schema.version(), class)))
    }
}

#[derive(Default)]
struct Stock {
    names: FxHashMap<String, Stocked>,
    is_sampled: bool,
}

impl Stock {
    fn add(&mut self, model: &Model, keyword: Keyword, tally: &Tally, path: &[Filter<'_>]) {
        self.is_sampled |= tally.count < model.instances(keyword).len();
        let noun = model.keyword_class(keyword).map_or("object".into(), |class| class_noun(model.schema().name(class)));
        let mut entries = tally.under(path);
        entries.sort_unstable_by_key(|&(name, tally)| (name, Reverse(tally.count)));
        for ways in entries.chunk_by(|a, b| a.0 == b.0) {
            let (name, commonest) = ways[0];
            let found = self.names.entry(name.to_owned()).or_default();
            found.noun = if found.objects == 0 || found.noun == noun { noun.clone() } else { "object".into() };
            // One object may have the name in several sets, so those counts cannot be added.
            found.objects += commonest.count;
            found.is_partial |= ways.len() > 1;
            found.below.extend(ways.iter().flat_map(|(_, tally)| tally.entries().take(2)).map(|(name, _)| name.into()));
        }
    }

    fn ranked(self) -> Vec<Stocked> {
        // A completion is one line of text.
        let names =
            self.names.into_iter().filter(|(name, _)| !name.trim().is_empty() && !name.contains(char::is_control));
        let mut ranked: Vec<_> = names
            .map(|(name, found)| Stocked { name, is_partial: found.is_partial || self.is_sampled, ..found })
            .collect();
        ranked.sort_unstable_by(|a, b| (b.objects, &a.name).cmp(&(a.objects, &b.name)));
        ranked.truncate(OFFERED);
        ranked
    }
}

impl Stocked {
    /// "on 41 walls".
    pub fn detail(&self) -> Option<String> {
        Some(format!("on {}{}", if self.is_partial { "at least " } else { "" }, words::count(self.objects, &self.noun)))
    }
}
