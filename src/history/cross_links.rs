//! Pairs of objects across two disciplines' models, and the foreign objects that a change touches.

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Change, Diff, Element};
use crate::control::Control;
use crate::ifc::{InstanceId, Model, Scalar};
use crate::mesh::Bounds;

const FORMAT: &str = "ids-lsp-links";
const VERSION: u32 = 1;
/// A key that more objects of one model share identifies none of them.
const MOST_SHARING: usize = 8;
/// In metres. Gives a flat box a volume.
const PADDING: f64 = 0.001;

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
        let causes = diff.causes(new.0);
        let impact = |link: &CrossLink| {
            let id = &link.objects[side];
            let (linked, deleted) = match new.element(id) {
                Some(element) => {
                    let changes: Vec<Change> = causes(element.instance);
                    (!changes.is_empty()).then_some((Element { changes, ..element }, false))?
                }
                None => (old.element(id)?, true),
            };
            Some(Impact { foreign: foreign.element(&link.objects[1 - side])?, linked, deleted })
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

/// Pairs the elements whose boxes have at least the share `least` of their joint volume in common.
pub(crate) fn by_boxes(models: [&Model; 2], least: f64) -> Vec<CrossLink> {
    let [ours, theirs] = models.map(|model| {
        let padded = |Bounds { min, max }| Bounds { min: min - PADDING, max: max + PADDING };
        let elements = elements(model);
        Control::unwatched(|control| model.prepare_shapes(&elements, control));
        let boxed =
            elements.into_par_iter().filter_map(|element| Some((element, padded(model.shape(element).ok()?.bounds()))));
        boxed.filter(|(_, bounds)| volume(bounds).is_finite()).collect::<Vec<_>>()
    });
    let entry = |&(element, bounds): &(InstanceId, Bounds)| {
        GeomWithData::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), (element, bounds))
    };
    let tree = RTree::bulk_load(theirs.iter().map(entry).collect());
    let mut links = Vec::new();
    for (a, x) in ours {
        for found in tree.locate_in_envelope_intersecting(AABB::from_corners(x.min.to_array(), x.max.to_array())) {
            let (b, y) = found.data;
            let common = volume(&Bounds { min: x.min.max(y.min), max: x.max.min(y.max) });
            let share = common / (volume(&x) + volume(&y) - common);
            links.extend(
                (share >= least).then(|| link(models, [a, b], format!("boxes: {:.0}%", share * 100.0))).flatten(),
            );
        }
    }
    links
}

fn volume(bounds: &Bounds) -> f64 {
    (bounds.max - bounds.min).to_array().iter().product()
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
