//! Where things stand: rooms, walls, doors and windows with the rooms on their sides, and stairs with their stops.

mod apertures;
mod in_wall;
mod rooms;
mod stairs;
mod walls;
mod zones;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use apertures::{Aperture, ApertureKind};
pub(super) use in_wall::InWall;
pub(super) use rooms::{FLAT, SPLIT_LEVEL};
pub(crate) use rooms::{Room, RoomId};
pub(super) use stairs::LEVEL;
pub(crate) use stairs::Stair;
pub(super) use walls::{BARRED_AT, Walls};

use super::geometry::BoxIndex;
use super::{Body, Kept, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Unreadable};
use crate::mesh::Bounds;
use zones::Enclosure;

pub(crate) struct Survey {
    /// In the order of their numbers.
    pub rooms: Vec<Room>,
    ids: FxHashMap<InstanceId, RoomId>,
    index: BoxIndex,
    pub(super) walls: Walls,
    pub apertures: Vec<Aperture>,
    aperture_index: BoxIndex,
    pub stairs: Vec<Stair>,
    /// For each room, the heights at which stairs stop in it or pass through it.
    treads: Vec<Vec<f64>>,
    /// The walls, doors, windows and stairs whose place is not known.
    pub unplaced: Vec<(InstanceId, Unreadable)>,
}

impl Survey {
    pub fn of<'m>(model: &'m Model, control: &Control) -> Result<&'m Arc<Self>, Cancelled> {
        keep(&Kept::of(model).survey, || Self::new(model, control).map(Arc::new))
    }

    fn new(model: &Model, control: &Control) -> Result<Self, Cancelled> {
        let spaces = model.instances_of("IfcSpace");
        // Without rooms, nothing else matters.
        let [walls, apertures, stairs] = [walls::all, apertures::all, stairs::all]
            .map(|all| if spaces.is_empty() { Vec::new() } else { all(model) });
        let shown = apertures.iter().map(|&element| apertures::stand_in(model, element));
        let needed: Vec<_> = spaces.iter().chain(&walls).chain(&stairs).copied().chain(shown).collect();
        model.prepare_shapes(&needed, control)?;

        let mut rooms = control.each(spaces, |space| Room::read(model, space))?;
        rooms.sort_by(|a, b| (&a.number, a.instance).cmp(&(&b.number, b.instance)));
        let mut unplaced = Vec::new();
        let walls = Walls::new(placed(control.each(walls, |wall| (wall, Body::of(model, wall)))?, &mut unplaced));
        unplaced
            .extend(walls.all().iter().filter_map(|wall| Some((wall.element, model.whole_shape(wall.element).err()?))));
        let mut survey = Self {
            ids: rooms.iter().enumerate().map(|(id, room)| (room.instance, id)).collect(),
            index: BoxIndex::new(rooms.iter().map(|room| room.body.as_ref().ok().map(|_| room.span()))),
            rooms,
            walls,
            apertures: Vec::new(),
            aperture_index: BoxIndex::new([]),
            stairs: Vec::new(),
            treads: Vec::new(),
            unplaced: Vec::new(),
        };
        let enclosures = control.each(0..survey.rooms.len(), |id| zones::enclosure(&survey, id))?;
        for (room, &enclosure) in survey.rooms.iter_mut().zip(&enclosures) {
            room.is_zone |= matches!(enclosure, Some(Enclosure::Filled | Enclosure::Divided));
            room.is_outdoors |= enclosure == Some(Enclosure::Plot);
        }
        let mut lost = survey.place_apertures(model, &apertures, control)?;
        let is_hall = |&id: &RoomId| {
            enclosures[id] == Some(Enclosure::Divided) && !survey.rooms[id].is_gross && zones::is_walked(&survey, id)
        };
        let halls: Vec<_> = (0..survey.rooms.len()).filter(is_hall).collect();
        if !halls.is_empty() {
            halls.into_iter().for_each(|hall| survey.rooms[hall].is_zone = false);
            lost = survey.place_apertures(model, &apertures, control)?;
        }
        unplaced.extend(lost);
        let stairs = control.each(stairs, |element| (element, Stair::place(model, &survey, element)))?;
        let stairs = placed(stairs, &mut unplaced).into_iter().map(|(_, stair)| stair).collect();
        let stairs = stairs::chained(&survey, stairs);
        let mut treads = vec![Vec::new(); survey.rooms.len()];
        for (at, room) in stairs.iter().flat_map(|stair| stair.rooms_on_the_way(&survey)) {
            treads[room].push(at.z);
        }
        Ok(Self { stairs, treads, unplaced, ..survey })
    }

    /// Gives those that cannot be placed.
    fn place_apertures(
        &mut self,
        model: &Model,
        elements: &[InstanceId],
        control: &Control,
    ) -> Result<Vec<(InstanceId, Unreadable)>, Cancelled> {
        let results = control.each(elements, |&element| (element, Aperture::place(model, self, element)))?;
        let mut lost = Vec::new();
        self.apertures = placed(results, &mut lost).into_iter().map(|(_, aperture)| aperture).collect();
        self.aperture_index = BoxIndex::new(self.apertures.iter().map(|one| Some(one.bounds())));
        // An empty opening without a shape cuts nothing.
        lost.retain(|&(element, cause)| !(cause.is_absent_body() && model.is_a(element, "IfcOpeningElement")));
        Ok(lost)
    }

    /// Whether a stair leads to a height in a room.
    pub(super) fn has_landing(&self, room: RoomId, height: f64) -> bool {
        self.treads[room].iter().any(|tread| (tread - height).abs() <= LEVEL)
    }

    pub fn room_of(&self, space: InstanceId) -> Option<RoomId> {
        self.ids.get(&space).copied()
    }

    /// The rooms and zones whose boxes come within `reach` of a box, in order.
    pub(super) fn spaces_near(&self, bounds: Bounds, reach: f64) -> impl Iterator<Item = (RoomId, &Body)> {
        self.index.near(bounds, reach).into_iter().filter_map(|id| Some((id, self.rooms[id].body.as_ref().ok()?)))
    }

    /// The same without zones.
    pub(super) fn rooms_near(&self, bounds: Bounds, reach: f64) -> impl Iterator<Item = (RoomId, &Body)> {
        self.spaces_near(bounds, reach).filter(|&(id, _)| !self.rooms[id].is_zone)
    }

    pub(super) fn apertures_near(&self, bounds: Bounds, reach: f64) -> impl Iterator<Item = &Aperture> {
        self.aperture_index.near(bounds, reach).into_iter().map(|position| &self.apertures[position])
    }

    pub fn wall_bodies(&self) -> impl Iterator<Item = &Body> {
        self.walls.all().iter().map(|wall| &wall.body)
    }
}

/// What could be read. The causes of the rest are added to `unplaced`.
pub(super) fn placed<T>(
    results: Vec<(InstanceId, Result<T, Unreadable>)>,
    unplaced: &mut Vec<(InstanceId, Unreadable)>,
) -> Vec<(InstanceId, T)> {
    let sort = |(element, result): (InstanceId, Result<T, Unreadable>)| {
        Some((element, result.inspect_err(|&cause| unplaced.push((element, cause))).ok()?))
    };
    results.into_iter().filter_map(sort).collect()
}
