//! Pairs of objects across two disciplines' models, and the foreign objects that a change touches.

mod places;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

pub(crate) use places::{Shaped, by_boxes, by_room, by_storey, by_touch};

use super::{Change, Diff, Element};
use crate::ifc::{InstanceId, Model, Scalar};

const FORMAT: &str = "ids-lsp-links";
const VERSION: u32 = 1;
/// A key that more objects of one model share identifies none of them.
const MOST_SHARING: usize = 8;

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CrossLinks {
    format: String,
    version: u32,
    /// Relative to the links file.
    pub models: [String; 2],
    pub links: Vec<CrossLink>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CrossLink {
    /// A GlobalId in each model.
    pub objects: [String; 2],
    /// Why they are linked.
    #[serde(default)]
    pub by: String,
}

/// A foreign object whose partner changed.
#[derive(Debug, Serialize)]
pub(crate) struct Impact {
    #[serde(flatten)]
    pub foreign: Element,
    pub linked: Element,
    pub deleted: bool,
}

/// The objects of a model by GlobalId.
pub(crate) struct Objects<'a>(&'a Model, FxHashMap<String, InstanceId>);

impl<'a> Objects<'a> {
    pub fn of(model: &'a Model) -> Self {
        let objects = model.instances_of("IfcObjectDefinition").into_iter();
        Self(model, objects.filter_map(|object| Some((global_id(model, object)?, object))).collect())
    }

    pub fn has(&self, id: &str) -> bool {
        self.1.contains_key(id)
    }

    fn element(&self, id: &str) -> Option<Element> {
        self.1.get(id).map(|&object| Element::of(self.0, object))
    }
}

impl CrossLinks {
    pub fn new(models: [String; 2]) -> Self {
        Self { format: FORMAT.into(), version: VERSION, models, links: Vec::new() }
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        super::read_json(bytes, FORMAT, VERSION)
    }

    /// Adds the pairs that are new, and counts them.
    pub fn add(&mut self, links: Vec<CrossLink>) -> usize {
        let before = self.links.len();
        let mut known: FxHashSet<_> = self.links.iter().map(|link| link.objects.clone()).collect();
        self.links.extend(links.into_iter().filter(|link| known.insert(link.objects.clone())));
        self.links.sort_by(|a, b| a.objects.cmp(&b.objects));
        self.links.len() - before
    }

    /// The links whose object in the model with the index `side` is missing.
    pub fn broken(&self, side: usize, objects: &Objects<'_>) -> impl Iterator<Item = &CrossLink> {
        self.links.iter().filter(move |link| !objects.has(&link.objects[side]))
    }

    /// `side` is the index of the model of which `old` and `new` are versions.
    pub fn impact(&self, side: usize, diff: &Diff, [old, new, foreign]: [&Objects<'_>; 3]) -> Vec<Impact> {
        let (causes, contents) = (diff.causes(new.0), std::cell::LazyCell::new(|| contents(diff, old, new)));
        let impact = |link: &CrossLink| {
            let (id, partner) = (&link.objects[side], foreign.element(&link.objects[1 - side])?);
            let (linked, deleted) = match new.element(id) {
                Some(element) => {
                    let mut changes: Vec<Change> = causes(element.instance);
                    if is_place(new.0, element.instance) && is_place(foreign.0, partner.instance) {
                        changes.extend(contents.get(id).into_iter().flatten().cloned());
                    }
                    (!changes.is_empty()).then_some((Element { changes, ..element }, false))?
                }
                None => (old.element(id)?, true),
            };
            Some(Impact { foreign: partner, linked, deleted })
        };
        self.links.iter().filter_map(impact).collect()
    }
}

/// Pairs the elements whose keys end alike. A key is an attribute or `Set.Property`.
pub(crate) fn by_key(models: [&Model; 2], keys: [&str; 2]) -> Vec<CrossLink> {
    let [ours, theirs] = [0, 1].map(|side| {
        let mut holders = FxHashMap::<String, Vec<InstanceId>>::default();
        for element in elements(models[side]) {
            if let Some(value) = key(models[side], element, keys[side]) {
                holders.entry(value).or_default().push(element);
            }
        }
        holders.retain(|_, elements| elements.len() <= MOST_SHARING);
        holders
    });
    let shared = ours.iter().filter_map(|(value, a)| Some((value, a, theirs.get(value)?)));
    let pairs = shared.flat_map(|(value, a, b)| a.iter().flat_map(move |&a| b.iter().map(move |&b| (value, a, b))));
    pairs.filter_map(|(value, a, b)| link(models, [a, b], format!("{}={}: {value}", keys[0], keys[1]))).collect()
}

/// What follows the last colon, since exporters put an element's number after its family and type.
fn key(model: &Model, element: InstanceId, key: &str) -> Option<String> {
    let text = match key.contains('.') {
        false => model.text(element, key)?.into_owned(),
        true => {
            // Either name may have dots of its own.
            let is_meant =
                |set: &str, name: &str| key.strip_prefix(set).and_then(|rest| rest.strip_prefix('.')) == Some(name);
            match model.all_properties(element).known.iter().find(|(set, name, _)| is_meant(set, name))?.2.first()? {
                Scalar::Text(text) => text.to_string(),
                Scalar::Integer(number) => number.to_string(),
                // Without the last digits, in which a change of unit leaves noise.
                Scalar::Real(number) => (format!("{number:.14e}").parse::<f64>().ok()? + 0.0).to_string(),
                _ => return None,
            }
        }
    };
    text.rsplit(':').next().map(str::trim).filter(|end| !end.is_empty()).map(str::to_owned)
}

/// A storey or a room.
fn is_place(model: &Model, object: InstanceId) -> bool {
    model.is_a(object, "IfcBuildingStorey") || model.is_a(object, "IfcSpace")
}

/// What was added, removed or changed in each storey and room, by its GlobalId. What moved counts where it was, too.
fn contents(diff: &Diff, old: &Objects<'_>, new: &Objects<'_>) -> FxHashMap<String, Vec<Change>> {
    let mut contents = FxHashMap::<String, Vec<Change>>::default();
    let elements = diff.added.iter().chain(&diff.removed).chain(&diff.changed);
    for (element, id) in elements.filter_map(|element| Some((element, element.global_id.as_ref()?))) {
        let places = [old, new].into_iter().flat_map(|Objects(model, objects)| {
            let holders = objects.get(id).into_iter().flat_map(|&object| model.holders(object).skip(1));
            holders.filter(|&holder| is_place(model, holder)).filter_map(|place| global_id(model, place))
        });
        let name = element.name.as_ref().unwrap_or(id);
        let (path, label) = ("Contents", serde_json::Value::from(format!("{} {name}", element.class)));
        let within = |change: &Change| Change { path: format!("{path}.{name}.{}", change.path), ..change.clone() };
        let changes = match (old.has(id), new.has(id)) {
            (false, _) => vec![Change { path: path.into(), old: serde_json::Value::Null, new: label }],
            (_, false) => vec![Change { path: path.into(), old: label, new: serde_json::Value::Null }],
            _ => element.changes.iter().map(within).collect(),
        };
        for place in places.collect::<FxHashSet<_>>() {
            contents.entry(place).or_default().extend(changes.iter().cloned());
        }
    }
    contents
}

fn elements(model: &Model) -> Vec<InstanceId> {
    let mut elements = model.instances_of("IfcElement");
    elements.retain(|&element| !model.is_a(element, "IfcFeatureElementSubtraction"));
    elements
}

fn link(models: [&Model; 2], [a, b]: [InstanceId; 2], by: String) -> Option<CrossLink> {
    Some(CrossLink { objects: [global_id(models[0], a)?, global_id(models[1], b)?], by })
}

fn global_id(model: &Model, object: InstanceId) -> Option<String> {
    model.text(object, "GlobalId").map(String::from)
}
