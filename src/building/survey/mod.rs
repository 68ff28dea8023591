//! Where things stand: rooms, walls, doors and windows with the rooms on their sides, and stairs with their stops.

mod apertures;
mod rooms;
mod stairs;
mod walls;
mod zones;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use apertures::{Aperture, ApertureKind};
pub(super) use rooms::FLAT;
pub(crate) use rooms::{Room, RoomId};
pub(super) use stairs::LEVEL;
pub(crate) use stairs::Stair;
pub(super) use walls::Walls;

use super::geometry::BoxIndex;
use super::{Body, Kept, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Unreadable};
use crate::mesh::Bounds;

pub(crate) struct Survey {
    /// In the order of their numbers.
    pub rooms: Vec<Room>,
    ids: FxHashMap<InstanceId, RoomId>,
    index: BoxIndex,
    pub(super) walls: Walls,
    pub apertures: Vec<Aperture>,
    aperture_index: BoxIndex,
    pub stairs: Vec<Stair>,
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
        let mut survey = Self {
            ids: rooms.iter().enumerate().map(|(id, room)| (room.instance, id)).collect(),
            index: BoxIndex::new(rooms.iter().map(|room| room.body.as_ref().ok().map(|_| room.span()))),
            rooms,
            walls,
            apertures: Vec::new(),
            aperture_index: BoxIndex::new([]),
            stairs: Vec::new(),
            unplaced: Vec::new(),
        };
        for zone in zones::enclosing(&survey, control)? {
            survey.rooms[zone].is_zone = true;
        }
        let apertures = control.each(apertures, |element| (element, Aperture::place(model, &survey, element)))?;
        let stairs = control.each(stairs, |element| (element, Stair::place(model, &survey, element)))?;
        survey.apertures = placed(apertures, &mut unplaced).into_iter().map(|(_, aperture)| aperture).collect();
        survey.stairs = placed(stairs, &mut unplaced).into_iter().map(|(_, stair)| stair).collect();
        survey.aperture_index = BoxIndex::new(survey.apertures.iter().map(|one| Some(one.bounds())));
        // An empty opening without a shape cuts nothing.
        unplaced.retain(|&(element, cause)| !(cause.is_absent_body() && model.is_a(element, "IfcOpeningElement")));
        Ok(Self { unplaced, ..survey })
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
