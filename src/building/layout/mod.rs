//! How the rooms lie to each other, and between which one can walk.

mod access;
mod entrances;
mod neighbours;
mod obstacles;
mod open;

use std::sync::Arc;

use glam::DVec3;

use super::{Kept, Room, RoomId, Survey, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Relationship, Unreadable};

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

/// Where one passes between two rooms other than by a stair.
pub(crate) struct Threshold {
    pub rooms: [RoomId; 2],
    /// The door or the opening, if there is one.
    pub element: Option<InstanceId>,
    pub passage: Passage,
    /// On the floor: the middle of a door, or places along an open side. Empty if only space boundaries tell of it.
    pub points: Vec<DVec3>,
}

/// Pairs are sorted. In `above` and `contains` the first is the upper or outer room; elsewhere it has the lower id.
pub(crate) struct Layout {
    pub survey: Arc<Survey>,
    /// How far apart the neighbours in `next_to` are at most, in metres.
    pub distance: f64,
    pub next_to: Vec<[RoomId; 2]>,
    pub above: Vec<[RoomId; 2]>,
    pub intersects: Vec<[RoomId; 2]>,
    /// Those of `intersects` in which one room lies wholly in the other.
    pub contains: Vec<[RoomId; 2]>,
    pub access: Vec<([RoomId; 2], Passage)>,
    pub thresholds: Vec<Threshold>,
    /// The outer doors at ground level, each with its room.
    pub entrances: Vec<(InstanceId, RoomId)>,
    /// The same at any height.
    pub outer_doors: Vec<(InstanceId, RoomId)>,
    /// The doors, stairs and walls that cannot be placed, so that there may be more access.
    pub doubts: Vec<(InstanceId, Unreadable)>,
    /// The doors that such a wall may close.
    pub(super) doubted_doors: Vec<(InstanceId, Unreadable)>,
}

impl Layout {
    /// With a `distance`, any rooms whose sides face each other within it are neighbours.
    pub fn of(model: &Model, distance: Option<f64>, control: &Control) -> Result<Arc<Self>, Cancelled> {
        let new = || Self::new(model, distance, control).map(Arc::new);
        if distance.is_some() { new() } else { keep(&Kept::of(model).layout, new).cloned() }
    }

    fn new(model: &Model, distance: Option<f64>, control: &Control) -> Result<Self, Cancelled> {
        let survey = Survey::of(model, control)?;
        let neighbours::Neighbours { distance, next_to, above, intersects, contains } =
            neighbours::find(survey, distance, control)?;
        let access::Access { pairs, thresholds, entrances, outer_doors, doubts, doubted_doors } =
            access::find(model, survey, control)?;
        Ok(Self {
            survey: Arc::clone(survey),
            distance,
            next_to,
            above,
            intersects,
            contains,
            access: pairs,
            thresholds,
            entrances,
            outer_doors,
            doubts,
            doubted_doors,
        })
    }

    pub fn rooms(&self) -> &[Room] {
        &self.survey.rooms
    }

    /// Whether two spaces are near enough to be neighbours, if a thick wall stood between them.
    pub fn may_meet(&self, pair: [RoomId; 2]) -> bool {
        let [a, b] = pair.map(|room| self.rooms()[room].span());
        a.common_height(b) > 0.0 && (a.min.max(b.min) - a.max.min(b.max)).max_element() <= neighbours::WIDEST
    }

    /// Why the model may have other rooms, names or passages than these.
    pub fn gap(&self, model: &Model) -> Option<Unreadable> {
        let (schema, space) = (model.schema(), model.schema().class("IfcSpace")?);
        let classes = ["Aggregates", "ContainedInSpatialStructure", "SpaceBoundary", "FillsElement", "VoidsElement"];
        let names = ["Name", "LongName"].into_iter().filter_map(|name| Some(schema.attribute(space, name)?.0));
        let name = |room: &Room, at| model.datum_at(room.instance, at)?.map(|name| model.in_si(&name)).transpose();
        let is_read = |class| class == space || schema.class("IfcWall").is_some_and(|wall| schema.is_a(class, wall));
        (classes.iter().find_map(|class| model.any_gap(Relationship::named(schema, &format!("IfcRel{class}")))))
            .or_else(|| model.known_class(*model.suspects(is_read).first()?).err())
            .or_else(|| self.rooms().iter().find_map(|room| names.clone().find_map(|at| name(room, at).err())))
    }
}
