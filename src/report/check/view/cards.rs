//! What the view says of one element: its class, place, material, classification and properties.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::building::whereabouts::Whereabouts;
use crate::check::property_in_words;
use crate::ifc::{InstanceId, Model, SetRef};
use crate::report::Instance;

/// The failing objects come first.
const MOST_CARDS: usize = 100_000;
/// Of the sets of one element, and of the properties of one set.
const MOST_LISTED: usize = 500;

#[derive(Default, Serialize)]
pub(crate) struct ElementCards {
    /// By id.
    cards: BTreeMap<u64, ElementCard>,
    /// Many elements have equal ones.
    sets: Vec<ShownSet>,
}

#[derive(Serialize)]
struct ElementCard {
    #[serde(flatten)]
    instance: Instance,
    storey: Option<String>,
    rooms: Vec<String>,
    #[serde(rename = "type")]
    type_name: Option<String>,
    materials: Vec<String>,
    classifications: Vec<String>,
    /// Positions in `ElementCards::sets`: its own, and its type's.
    sets: [Vec<usize>; 2],
}

/// Its name, and those of its properties with their values in words.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct ShownSet(String, Vec<(String, String)>);

impl ElementCards {
    pub fn new(model: &Model, objects: impl Iterator<Item = InstanceId>) -> Self {
        let mut seen = FxHashSet::default();
        let objects: Vec<_> = objects.filter(|&object| seen.insert(object)).take(MOST_CARDS).collect();
        let sets_of = |object: InstanceId| {
            let all =
                [Some(object), model.type_of(object)].map(|holder| holder.map_or(&[][..], |holder| model.sets(holder)));
            all.map(|sets| &sets[..sets.len().min(MOST_LISTED)])
        };
        let mut used: Vec<SetRef> = objects.iter().flat_map(|&object| sets_of(object)).flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let (mut sets, mut known, mut positions) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
        // In turns, so that only the distinct ones are ever all in memory.
        for turn in used.chunks(8_192) {
            for (&set, shown) in turn.iter().zip(turn.par_iter().map(|&set| shown(model, set)).collect::<Vec<_>>()) {
                let position = known.entry(shown).or_insert_with_key(|shown: &ShownSet| {
                    sets.push(shown.clone());
                    sets.len() - 1
                });
                positions.insert(set, *position);
            }
        }
        let card = |&object: &InstanceId| {
            let sets = sets_of(object).map(|sets| sets.iter().map(|set| positions[set]).collect());
            (model.id(object), ElementCard::new(model, object, sets))
        };
        Self { cards: objects.par_iter().map(card).collect(), sets }
    }
}

fn shown(model: &Model, set: SetRef) -> ShownSet {
    let properties = model
        .properties(set, None)
        .take(MOST_LISTED)
        .map(|one| (model.property_name(one).into(), property_in_words(model, one)));
    ShownSet(model.set_name(set.name).into(), properties.collect())
}

impl ElementCard {
    fn new(model: &Model, object: InstanceId, sets: [Vec<usize>; 2]) -> Self {
        let Whereabouts { storey, rooms, type_name } = Whereabouts::of(model, object);
        let parts = model.materials(object).known.into_iter().flat_map(|material| model.material_parts(material).known);
        let mut seen = FxHashSet::default();
        let materials = parts.filter(|&part| model.is_a(part, "IfcMaterial") && seen.insert(part));
        let classification = |one: InstanceId| {
            let names =
                [model.system_name(one).ok().flatten(), model.classification_codes(one).next().and_then(Result::ok)];
            names.into_iter().flatten().collect::<Vec<_>>().join(": ")
        };
        Self {
            instance: Instance::of(model, object),
            storey,
            rooms,
            type_name,
            materials: materials.filter_map(|material| model.name(material)).map(Into::into).collect(),
            classifications: model.classifications(object).known.into_iter().map(classification).collect(),
            sets,
        }
    }
}
