//! The rooms of a model, and the four relations between them.

mod access;
mod adjacency;
mod footprint;
mod walls;

use geo::MultiPolygon;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::ifc::geometry::{Bounds, ShapeFault};
use crate::ifc::{InstanceId, Model, Relationship, Unreadable, Way};

/// What the default distance adds to the thickest wall, in metres.
const MARGIN: f64 = 0.2;

/// The place of a room in `Layout::rooms`.
pub(crate) type RoomId = usize;

pub(crate) struct Room {
    pub instance: InstanceId,
    /// Its `Name`, which is mostly a number, else its id.
    pub number: String,
    pub long_name: Option<String>,
    pub storey: Option<InstanceId>,
    pub body: Result<Body, ShapeFault>,
}

/// A room's shape as a footprint and a range of heights.
pub(crate) struct Body {
    pub footprint: MultiPolygon,
    pub bounds: Bounds,
    /// None where the shape is known only roughly.
    pub volume: Option<f64>,
}

/// What leads from one room to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Passage {
    Door,
    Opening,
    Stair,
    /// The rules say so.
    Declared,
}

/// Pairs are sorted. In `above` and `contains` the first is the upper or outer room; elsewhere it has the lower id.
#[derive(Default)]
pub(crate) struct Layout {
    pub rooms: Vec<Room>,
    /// How far apart neighbours may be, in metres.
    pub distance: f64,
    pub next_to: Vec<[RoomId; 2]>,
    pub above: Vec<[RoomId; 2]>,
    pub intersects: Vec<[RoomId; 2]>,
    /// Those of `intersects` in which one room lies wholly in the other.
    pub contains: Vec<[RoomId; 2]>,
    pub access: Vec<([RoomId; 2], Passage)>,
    /// The rooms with a door to the outside.
    pub exits: Vec<RoomId>,
}

impl Room {
    /// "0.01 Kitchen"
    pub fn label(&self) -> String {
        self.long_name.as_ref().map_or_else(|| self.number.clone(), |name| format!("{} {name}", self.number))
    }

    /// Its body, if that reaches over a height.
    fn body_at(&self, height: f64) -> Option<&Body> {
        self.body.as_ref().ok().filter(|body| (body.bounds.min.z..body.bounds.max.z).contains(&height))
    }

    fn read(model: &Model, instance: InstanceId) -> Self {
        let number = model.name(instance).map_or_else(|| format!("#{}", model.id(instance)), Into::into);
        let long_name = model.text(instance, "LongName").filter(|name| *name != number).map(Into::into);
        Self {
            instance,
            number,
            long_name,
            storey: storey_of(model, instance),
            body: model.shape(instance).and_then(footprint::body),
        }
    }
}

fn storey_of(model: &Model, space: InstanceId) -> Option<InstanceId> {
    let relationships = ["IfcRelAggregates", "IfcRelContainedInSpatialStructure"]
        .map(|class| Relationship::named(model.schema(), class));
    let parent = |&part: &InstanceId| {
        relationships.iter().find_map(|&one| model.related(part, one, Way::Up).known.first().copied())
    };
    std::iter::successors(Some(space), parent)
        .take(crate::text::MAX_NESTING)
        .find(|&above| model.is_a(above, "IfcBuildingStorey"))
}

impl Layout {
    /// Without a `distance`, neighbours may be the thickest wall and a margin apart.
    pub fn of(model: &Model, distance: Option<f64>) -> Self {
        let mut rooms: Vec<Room> =
            model.instances_of("IfcSpace").into_par_iter().map(|space| Room::read(model, space)).collect();
        rooms.sort_by(|a, b| (&a.number, a.instance).cmp(&(&b.number, b.instance)));
        let distance = distance.unwrap_or_else(|| walls::thickest(model) + MARGIN);
        let mut layout = Self { rooms, distance, ..Self::default() };
        let index = adjacency::Index::new(&layout.rooms);
        let touching = adjacency::relate(&mut layout, &index);
        access::connect(&mut layout, model, &index, &touching);
        layout
    }

    /// Why the model may have other rooms, names or passages than these.
    pub fn gap(&self, model: &Model) -> Option<Unreadable> {
        let (schema, space) = (model.schema(), model.schema().class("IfcSpace")?);
        let classes = ["Aggregates", "ContainedInSpatialStructure", "SpaceBoundary", "FillsElement", "VoidsElement"];
        let names = ["Name", "LongName"].into_iter().filter_map(|name| Some(schema.attribute(space, name)?.0));
        let name = |room: &Room, at| model.datum_at(room.instance, at)?.map(|name| model.in_si(&name)).transpose();
        (classes.iter().find_map(|class| model.any_gap(Relationship::named(schema, &format!("IfcRel{class}")))))
            .or_else(|| model.known_class(*model.suspects(|class| class == space).first()?).err())
            .or_else(|| self.rooms.iter().find_map(|room| names.clone().find_map(|at| name(room, at).err())))
    }

    pub fn by_instance(&self) -> FxHashMap<InstanceId, RoomId> {
        self.rooms.iter().enumerate().map(|(id, room)| (room.instance, id)).collect()
    }
}
