//! Which names and values a model's objects have, and how many have each.

use std::borrow::Cow;
use std::sync::{OnceLock, Weak};

use rustc_hash::FxHashMap;

use crate::ifc::{Datum, InstanceId, Keyword, Model, Scalar};

/// How many distinct values of one attribute or property are kept. Some have a value for each object.
const VALUES_KEPT: usize = 256;
const OBJECTS_IN_A_STEP: usize = 128;

/// What a tally is about. Each has its own levels of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// Item or user's text.
    PredefinedTypes,
    /// Attribute, data type, value.
    Attributes,
    /// Set, property, data type, value.
    Properties,
    /// Name or category.
    Materials,
    /// System, code.
    Classifications,
}

/// Says which names of one level are of interest.
pub(crate) type Filter<'a> = &'a dyn Fn(&str) -> bool;

/// A tree of names, each with the number of objects that have it. Values are written as in IDS, in SI.
#[derive(Default)]
pub(crate) struct Tally {
    pub count: usize,
    /// The object that was counted last, so that none counts twice.
    last: Option<InstanceId>,
    below: FxHashMap<Box<str>, Tally>,
}

/// The tallies of one class, by topic.
pub(in crate::ifc) type Inventory = [OnceLock<Tally>; Topic::ALL.len()];

impl Topic {
    pub const ALL: [Self; 5] =
        [Self::Properties, Self::PredefinedTypes, Self::Attributes, Self::Materials, Self::Classifications];
}

impl Tally {
    /// The names of the next level, in no order.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.below.iter().map(|(name, tally)| (&**name, tally))
    }

    /// The names below those that the filters take, level by level. A name comes once for each way to it.
    pub fn under(&self, path: &[Filter<'_>]) -> Vec<(&str, &Self)> {
        path.iter().fold(self.entries().collect(), |level: Vec<_>, takes| {
            level.into_iter().filter(|(name, _)| takes(name)).flat_map(|(_, tally)| tally.entries()).collect()
        })
    }
}

/// At most `limit` of the objects, evenly spread.
pub(crate) fn sample(objects: &[InstanceId], limit: usize) -> Vec<InstanceId> {
    let size = limit.min(objects.len());
    (0..size).map(|at| objects[at * objects.len() / size]).collect()
}

impl Model {
    /// The whole tally of a class. It is built on first use, which reads every instance of the class.
    pub fn inventory(&self, keyword: Keyword, topic: Topic) -> &Tally {
        self.inventories[keyword.index()][topic as usize]
            .get_or_init(|| self.tally(Tally::default(), self.instances(keyword), topic, None))
    }

    pub fn has_inventory(&self, keyword: Keyword, topic: Topic) -> bool {
        self.inventories[keyword.index()][topic as usize].get().is_some()
    }

    /// Builds an inventory in short steps, between which the model can be dropped. None if it was.
    pub fn prepare_inventory(weak: &Weak<Self>, keyword: Keyword, topic: Topic) -> Option<()> {
        let mut tally = Tally::default();
        loop {
            let model = weak.upgrade()?;
            let rest = &model.instances(keyword)[tally.count..];
            if rest.is_empty() || model.has_inventory(keyword, topic) {
                model.inventories[keyword.index()][topic as usize].get_or_init(|| tally);
                return Some(());
            }
            tally = model.tally(tally, &rest[..rest.len().min(OBJECTS_IN_A_STEP)], topic, None);
        }
    }

    /// A tally of some objects that goes only as far as `Tally::under` looks with this path.
    pub fn survey(&self, objects: &[InstanceId], topic: Topic, path: &[Filter<'_>]) -> Tally {
        self.tally(Tally::default(), objects, topic, Some(path))
    }

    fn tally(&self, mut tally: Tally, objects: &[InstanceId], topic: Topic, path: Option<&[Filter<'_>]>) -> Tally {
        tally.count += objects.len();
        for &object in objects {
            let mut counter = Counter { model: self, object, tally: &mut tally, path };
            match topic {
                Topic::PredefinedTypes => counter.predefined_type(),
                Topic::Attributes => counter.attributes(),
                Topic::Properties => counter.properties(),
                Topic::Materials => counter.materials(),
                Topic::Classifications => counter.classifications(),
            }
        }
        tally
    }
}

/// Counts one object at one level of a tally.
struct Counter<'a> {
    model: &'a Model,
    object: InstanceId,
    tally: &'a mut Tally,
    /// None for all names at all levels.
    path: Option<&'a [Filter<'a>]>,
}

impl Counter<'_> {
    /// Counts a name, and gives the level below it if that is of interest.
    fn count(&mut self, name: &str) -> Option<Counter<'_>> {
        if self.path.and_then(<[_]>::first).is_some_and(|takes| !takes(name)) {
            return None;
        }
        if !self.tally.below.contains_key(name) {
            self.tally.below.insert(name.into(), Tally::default());
        }
        let tally = self.tally.below.get_mut(name)?;
        tally.count += usize::from(tally.last.replace(self.object) != Some(self.object));
        let path = match self.path {
            Some(path) => Some(path.get(1..)?),
            None => None,
        };
        Some(Counter { model: self.model, object: self.object, tally, path })
    }

    fn has_counted(&self, name: &str) -> bool {
        self.tally.below.get(name).is_some_and(|tally| tally.last == Some(self.object))
    }

    fn predefined_type(&mut self) {
        if let Ok(Some(found)) = self.model.predefined_type(self.object) {
            self.count(&found.item);
            found.text.unwrap_or_default().map(|text| self.count(&text));
        }
    }

    fn attributes(&mut self) {
        let (model, object) = (self.model, self.object);
        let Ok(record) = model.record(object) else { return };
        for (position, attribute) in record.declared.iter().enumerate() {
            if let Ok(Some(datum)) = model.datum_in(&record, position)
                && let Some(mut below) = self.count(&attribute.name)
            {
                below.datum(&datum);
            }
        }
    }

    fn properties(&mut self) {
        let model = self.model;
        let inherited = model.type_of(self.object).map_or(&[][..], |owner| model.sets(owner));
        for &set in model.sets(self.object).iter().chain(inherited) {
            let Some(mut in_set) = self.count(model.set_name(set.name)) else { continue };
            for property in model.properties(set, None) {
                let name = model.property_name(property);
                // The object's own sets come first, and override its type's.
                if !in_set.has_counted(&name)
                    && let Some(mut below) = in_set.count(&name)
                {
                    model.content(property).unwrap_or_default().data.iter().for_each(|datum| below.datum(datum));
                }
            }
        }
    }

    fn datum(&mut self, datum: &Datum<'_>) {
        let model = self.model;
        let data_type = datum.data_type.map_or("", |id| &model.schema().declaration(id).name);
        let Some(mut values) = self.count(data_type) else { return };
        let Ok(scalar) = model.in_si_quietly(datum) else { return };
        let text: Cow<'_, str> = match scalar {
            Scalar::Text(text) => text,
            Scalar::Integer(number) => number.to_string().into(),
            // Exporters' noise in the last digits is far inside the tolerance of IDS.
            Scalar::Real(number) => ((number * 1e8).round() / 1e8 + 0.0).to_string().into(),
            Scalar::Boolean(truth) => truth.to_string().into(),
            Scalar::Opaque(_) => return,
        };
        if values.tally.below.len() < VALUES_KEPT || values.tally.below.contains_key(&*text) {
            values.count(&text);
        }
    }

    fn materials(&mut self) {
        let model = self.model;
        let parts =
            model.materials(self.object).known.into_iter().flat_map(|material| model.material_parts(material).known);
        for label in parts.flat_map(|part| model.material_labels(part)).flatten() {
            self.count(&label);
        }
    }

    fn classifications(&mut self) {
        let model = self.model;
        for classification in model.classifications(self.object).known {
            if let Some(mut codes) = self.count(&model.system_name(classification).ok().flatten().unwrap_or_default()) {
                for code in model.classification_codes(classification).flatten() {
                    codes.count(&code);
                }
            }
        }
    }
}
