//! Doors, windows and empty openings: where each stands in its wall, and the rooms straight out of its two sides.

use geo::Area;
use glam::{DVec2, DVec3};

use super::in_wall::InWall;
use super::walls::Wall;
use super::{RoomId, SPLIT_LEVEL, Survey};
use crate::building::geometry::{Oblong, crossings, distance};
use crate::ifc::{InstanceId, Model, Read, Relationship, Way};
use crate::mesh::{Bounds, ShapeFault};

/// How far from the face of its wall a room may start.
const REACH: f64 = 0.6;
/// The same above and under a hatch or a skylight.
const PLUMB_REACH: f64 = 1.5;
/// A wall that is no thicker is tiling or plaster, which modellers often leave uncut.
const LINING: f64 = 0.035;
/// The places across its width from which rooms are looked for, the first one first.
const SHARES_OF_WIDTH: [f64; 3] = [0.0, -0.35, 0.35];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ApertureKind {
    Door,
    Window,
    /// An opening that nothing fills.
    Empty,
}

pub(crate) struct Aperture {
    pub element: InstanceId,
    pub kind: ApertureKind,
    /// In the middle of the wall, at the height of its sill.
    pub centre: DVec3,
    /// A unit vector across the wall, towards the second side.
    pub normal: DVec2,
    pub width: f64,
    pub height: f64,
    /// Of the wall.
    pub thickness: f64,
    /// Whether it lies in a floor or a roof. Its first side is then the lower one.
    pub is_hatch: bool,
    /// The rooms on each side, the one straight out of its middle first.
    pub sides: [Vec<RoomId>; 2],
}

fn follow<'m>(model: &'m Model, from: InstanceId, class: &str, way: Way) -> &'m [InstanceId] {
    model.related(from, Relationship::named(model.schema(), class), way).known
}

pub(super) fn all(model: &Model) -> Vec<InstanceId> {
    let is_empty = |&opening: &InstanceId| {
        follow(model, opening, "IfcRelFillsElement", Way::Down).is_empty()
            && follow(model, opening, "IfcRelVoidsElement", Way::Up).iter().any(|&host| model.is_a(host, "IfcWall"))
    };
    let fillings = ["IfcDoor", "IfcWindow"].into_iter().flat_map(|class| model.instances_of(class));
    fillings.chain(model.instances_of("IfcOpeningElement").into_iter().filter(is_empty)).collect()
}

/// The product whose shape places an element: its opening, unless it shares that with others.
pub(super) fn stand_in(model: &Model, element: InstanceId) -> InstanceId {
    let is_its_own = |&opening: &InstanceId| follow(model, opening, "IfcRelFillsElement", Way::Down).len() == 1;
    follow(model, element, "IfcRelFillsElement", Way::Up).first().copied().filter(is_its_own).unwrap_or(element)
}

impl Aperture {
    pub(super) fn place(model: &Model, survey: &Survey, element: InstanceId) -> Read<Self> {
        let opening = stand_in(model, element);
        let mesh = model.shape(opening).or_else(|_| model.shape(element))?;
        let (bounds, points) = (mesh.bounds(), mesh.vertices().iter().map(|point| point.truncate()));
        let oblong = Oblong::round(points).ok_or_else(|| model.shape_fault(element, ShapeFault::Empty))?;
        let kind = match element {
            _ if model.is_a(element, "IfcDoor") => ApertureKind::Door,
            _ if model.is_a(element, "IfcWindow") => ApertureKind::Window,
            _ => ApertureKind::Empty,
        };
        let hosts: Vec<_> = model
            .holders(element)
            .take(3)
            .chain(follow(model, opening, "IfcRelVoidsElement", Way::Up).iter().copied())
            .collect();
        let is_in_a_floor =
            hosts.iter().any(|&host| ["IfcSlab", "IfcRoof"].iter().any(|class| model.is_a(host, class)));
        let is_hatch = is_in_a_floor
            || kind != ApertureKind::Empty
                && bounds.height() < 0.6 * oblong.width
                && oblong.width > 0.5
                && opening == element;
        let mut aperture = Self {
            element,
            kind,
            centre: oblong.centre.extend(bounds.min.z),
            normal: oblong.way.perp(),
            width: oblong.length,
            height: bounds.height(),
            thickness: oblong.width.min(REACH),
            is_hatch,
            sides: <_>::default(),
        };
        if is_hatch {
            aperture.sides = aperture.rooms_under_and_above(survey);
            return Ok(aperture);
        }
        let near: Vec<&Wall> = survey
            .walls
            .near(bounds, 0.05)
            .filter(|wall| wall.body.bounds.common_height(bounds) > bounds.height() / 4.0)
            .collect();
        let to_wall = |wall: &Wall| {
            if hosts.contains(&wall.element) { -1.0 } else { distance(&wall.body.footprint, oblong.centre) }
        };
        let host = near
            .iter()
            .filter(|wall| to_wall(wall) < oblong.width / 2.0)
            .min_by(|a, b| to_wall(a).total_cmp(&to_wall(b)));
        if let Some(InWall { centre, normal, width, thickness }) =
            host.and_then(|host| InWall::of(&mesh, oblong, &host.body))
        {
            aperture = Self { centre: centre.extend(bounds.min.z), normal, width, thickness, ..aperture };
        }
        // Exporters leave the wall uncut round a door, but an empty opening that does not go through is a niche.
        let is_round_it = |wall: &&&Wall| {
            kind != ApertureKind::Empty
                && (hosts.contains(&wall.element) || distance(&wall.body.footprint, aperture.centre.truncate()) < 0.01)
        };
        let linings = survey.walls.near(aperture.bounds(), aperture.thickness / 2.0 + LINING);
        let linings = linings.filter(|wall| kind != ApertureKind::Empty && wall.thickness <= LINING);
        let ignored: Vec<_> =
            near.iter().filter(is_round_it).copied().chain(linings).map(|wall| wall.element).collect();
        aperture.sides = [-1.0, 1.0].map(|sense| aperture.rooms_towards(survey, aperture.normal * sense, &ignored));
        Ok(aperture)
    }

    /// The height at which one passes through it, or looks.
    pub(in crate::building) fn middle(&self) -> DVec3 {
        self.centre + DVec3::Z * (self.height / 2.0).min(1.0)
    }

    pub(in crate::building) fn bounds(&self) -> Bounds {
        let [start, end] = self.ends();
        Bounds::between(start.extend(self.centre.z), end.extend(self.centre.z + self.height))
    }

    pub fn ends(&self) -> [DVec2; 2] {
        [-0.5, 0.5].map(|share| self.centre.truncate() + self.normal.perp() * self.width * share)
    }

    /// Of the part that has any room on that room's side, the share that has that one. None if no part has it.
    pub(in crate::building) fn share_of(&self, survey: &Survey, room: RoomId) -> Option<f64> {
        const COLUMNS: u32 = 40;
        let rows = (self.height / 0.25).ceil().clamp(1.0, 100.0) as u32;
        let [start, end] = self.ends();
        let place = |index: u32| {
            let (across, up) = (f64::from(index % COLUMNS) + 0.5, f64::from(index / COLUMNS) + 0.5);
            start.lerp(end, across / f64::from(COLUMNS)).extend(self.centre.z + self.height * up / f64::from(rows))
        };
        let near: Vec<_> = survey.rooms_near(self.bounds(), self.thickness / 2.0 + REACH).map(|(id, _)| id).collect();
        let on_side = |way: DVec2| {
            let faces = |id: RoomId, at: DVec3| {
                let (room, face) = (&survey.rooms[id], self.thickness / 2.0);
                let stretches =
                    room.plan_at(at.z - 1.0).map(|plan| crossings(plan, at.truncate(), way)).unwrap_or_default();
                (room.span().min.z..=room.span().max.z).contains(&at.z)
                    && stretches.iter().any(|&[entry, exit]| exit > face + 0.05 && entry <= face + REACH)
            };
            let (own, rest): (Vec<_>, Vec<_>) = (0..COLUMNS * rows).map(place).partition(|&at| faces(room, at));
            let others = rest.into_iter().filter(|&at| near.iter().any(|&other| faces(other, at))).count();
            (!own.is_empty()).then(|| own.len() as f64 / (own.len() + others) as f64)
        };
        (!self.is_hatch && near.len() > 1).then(|| on_side(self.normal).or_else(|| on_side(-self.normal)))?
    }

    fn rooms_towards(&self, survey: &Survey, way: DVec2, ignored: &[InstanceId]) -> Vec<RoomId> {
        let middle = self.middle();
        // A high window may light rooms on several storeys.
        let steps = if self.kind == ApertureKind::Window { self.height.ceil().clamp(1.0, 100.0) } else { 1.0 };
        let further =
            (1..steps as u32).map(|step| middle.z + f64::from(step)).filter(|&z| z < self.centre.z + self.height - 0.3);
        let mut rooms = Vec::new();
        for height in std::iter::once(middle.z).chain(further) {
            for share in SHARES_OF_WIDTH {
                let start = (middle.truncate() + self.normal.perp() * self.width * share).extend(height);
                rooms.extend(self.first_room(survey, start, way, ignored).filter(|room| !rooms.contains(room)));
            }
        }
        rooms
    }

    /// Of rooms that overlap, one whose floor is there, and then the smallest.
    fn first_room(&self, survey: &Survey, start: DVec3, way: DVec2, ignored: &[InstanceId]) -> Option<RoomId> {
        let face = self.thickness / 2.0 + 0.01;
        let end = start + (way * (face + REACH)).extend(0.0);
        let entries = survey.rooms_near(Bounds::between(start, end), 0.0).filter_map(|(id, body)| {
            let stretches = crossings(survey.rooms[id].plan_at(start.z - 1.0)?, start.truncate(), way);
            let entry = stretches.into_iter().find(|[_, exit]| *exit > face + 0.05)?[0].max(face);
            let is_aloft = !survey.rooms[id].has_floor_at((start + (way * entry).extend(0.0)) - DVec3::Z, SPLIT_LEVEL);
            // Rooms on one side of one wall start at the same place, but for rounding.
            (entry <= face + REACH)
                .then(|| (id, entry, (((entry - face) / 0.05).round(), is_aloft, body.footprint.unsigned_area())))
        });
        let (id, entry, _) = entries.min_by(|a, b| a.2.partial_cmp(&b.2).unwrap_or(std::cmp::Ordering::Equal))?;
        let is_walled_off =
            survey.walls.block(start, start + (way * entry).extend(0.0), |wall| ignored.contains(&wall));
        (!is_walled_off).then_some(id)
    }

    fn rooms_under_and_above(&self, survey: &Survey) -> [Vec<RoomId>; 2] {
        let middle = self.centre + DVec3::Z * self.height / 2.0;
        let reach = DVec3::Z * (self.height / 2.0 + PLUMB_REACH);
        let mut rooms: Vec<_> = survey.rooms_near(Bounds::between(middle - reach, middle + reach), 0.0).collect();
        rooms.retain(|(_, body)| distance(&body.footprint, middle.truncate()) == 0.0);
        rooms.sort_by(|a, b| a.1.bounds.min.z.total_cmp(&b.1.bounds.min.z));
        let above = rooms.partition_point(|(_, body)| body.bounds.min.z < middle.z - self.height / 2.0);
        [rooms[..above].last(), rooms.get(above)].map(|room| Vec::from_iter(room.map(|&(id, _)| id)))
    }
}
