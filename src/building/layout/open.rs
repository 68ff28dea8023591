//! Rooms that touch or overlap, and have no wall between them.

use geo::{Area, BooleanOps, Distance, Euclidean, LineString, MultiPolygon, Polygon, Rect, unary_union};
use glam::{DVec2, DVec3};

use super::access::NARROWEST;
use super::obstacles::{Doubt, Obstacles};
use super::{Passage, Threshold};
use crate::building::boundaries::Written;
use crate::building::geometry::{along, coord, distance, edges, flat, grown, nearest};
use crate::building::survey::{ApertureKind, BARRED_AT, LEVEL, Walls};
use crate::building::{Aperture, Room, RoomId, Survey};
use crate::control::{Cancelled, Control};
use crate::mesh::Bounds;

/// Rooms that are closer than this touch.
const TOUCHING: f64 = 0.03;
/// The same for rooms that both have a virtual boundary.
const VIRTUALLY_TOUCHING: f64 = 0.35;
/// One must get from this share of a room's floor into the other. Less is a strip that reaches through the wall.
const LEAST_SHARE: f64 = 0.25;
/// Only the floor this near to where the rooms meet counts, so a long corridor costs each neighbour little.
const SURROUNDINGS: f64 = 6.0;
const SPACING: f64 = 0.25;

pub(super) struct OpenSides<'a> {
    pub survey: &'a Survey,
    pub written: &'a Written,
    pub obstacles: &'a Obstacles<'a>,
}

impl OpenSides<'_> {
    /// The open sides, and the walls for which some could not be counted.
    pub fn find(&self, control: &Control) -> Result<(Vec<Threshold>, Vec<Doubt>), Cancelled> {
        let of_room = |a: RoomId| {
            let room = &self.survey.rooms[a];
            if room.is_zone || room.body.is_err() {
                return Vec::new();
            }
            let later = self.survey.rooms_near(room.span(), VIRTUALLY_TOUCHING).filter(|&(b, _)| b > a);
            later.filter_map(|(b, _)| self.between([a, b], &[&self.survey.walls])).collect()
        };
        let (mut open, mut doubts) = (Vec::new(), Vec::new());
        for threshold in control.each(0..self.survey.rooms.len(), of_room)?.into_iter().flatten() {
            let (screens, ids) = (self.obstacles.screens(control)?, threshold.rooms);
            let is_screened = Bounds::of(threshold.points.iter().map(|&point| point + DVec3::Z))
                .is_some_and(|around| screens.placed.near(around, 1.0).next().is_some());
            let threshold =
                if is_screened { self.between(ids, &[&self.survey.walls, &screens.placed]) } else { Some(threshold) };
            match self.obstacles.any_lost(screens, ids.map(|id| &self.survey.rooms[id])) {
                Some(doubt) => doubts.extend(threshold.map(|_| doubt)),
                None => open.extend(threshold),
            }
        }
        Ok((open, doubts))
    }

    fn between(&self, ids: [RoomId; 2], walls: &[&Walls]) -> Option<Threshold> {
        let rooms = ids.map(|id| &self.survey.rooms[id]);
        let spans = rooms.map(Room::span);
        let is_virtual = rooms.iter().all(|room| self.written.has_open_side(room.instance));
        let reach = if is_virtual { VIRTUALLY_TOUCHING } else { TOUCHING };
        let floor = spans[0].min.z.max(spans[1].min.z);
        let [a, b] = [rooms[0].plan_at(floor)?, rooms[1].plan_at(floor)?];
        if spans[0].common_height(spans[1]) < 1.0 || Euclidean.distance(a, b) > reach {
            return None;
        }
        let common = Bounds::between(spans[0].min.max(spans[1].min), spans[0].max.min(spans[1].max));
        let window = Bounds { min: common.min - SURROUNDINGS, max: common.max + SURROUNDINGS };
        let frame = Rect::new(flat(window.min), flat(window.max)).to_polygon();
        let near = |own: &MultiPolygon, other: &MultiPolygon| -> MultiPolygon {
            own.intersection(&frame).into_iter().filter(|part| Euclidean.distance(part, other) <= reach).collect()
        };
        let [a, b] = [&near(a, b), &near(b, a)];
        let seam = |own: &MultiPolygon, other: &MultiPolygon| {
            let points = edges(own).flat_map(|edge| along(edge, SPACING));
            points.filter(|&point| distance(other, point) <= reach).collect::<Vec<_>>()
        };
        let mut points = [seam(a, b), seam(b, a)];
        // Where they only touch, the two seams are one.
        if a.intersection(b).unsigned_area() < 0.01 {
            points[1].clear();
        }
        points.iter().find(|seam| !seam.is_empty())?;
        let walkable = common_floor([a, b], &self.barriers(walls, window, floor), reach)?;
        let crossing = |point: DVec2| {
            let floors =
                [0, 1].map(|side| rooms[side].floor_under(nearest([a, b][side], point).unwrap_or(point).extend(floor)));
            let (lower, level) = (ids[usize::from(floors[1] < floors[0])], floors[0].max(floors[1]));
            let is_level = (floors[0] - floors[1]).abs() <= LEVEL || self.survey.has_landing(lower, level);
            (is_level && distance(&walkable, point) <= NARROWEST / 2.0 - 0.05).then(|| point.extend(level))
        };
        let points: Vec<DVec3> = points.into_iter().flatten().filter_map(crossing).collect();
        (!points.is_empty()).then_some(Threshold { rooms: ids, element: None, passage: Passage::Opening, points })
    }

    /// The faces of the walls, and the doors and windows.
    fn barriers(&self, walls: &[&Walls], around: Bounds, floor: f64) -> MultiPolygon {
        let around =
            Bounds { min: around.min.with_z(floor + BARRED_AT[0]), max: around.max.with_z(floor + BARRED_AT[1]) };
        let faces = walls
            .iter()
            .flat_map(|walls| BARRED_AT.into_iter().flat_map(move |height| walls.section(around, floor + height)));
        let fillings = self
            .survey
            .apertures_near(around, 0.0)
            .filter(|one| one.kind != ApertureKind::Empty && !one.is_hatch)
            .map(Aperture::ends);
        unary_union(&faces.chain(fillings).filter_map(strip).collect::<Vec<_>>())
    }
}

/// Where the middle of a walker can be who gets into both rooms without passing a barrier.
fn common_floor([a, b]: [&MultiPolygon; 2], barriers: &MultiPolygon, reach: f64) -> Option<MultiPolygon> {
    let both = grown(&grown(&a.union(b), reach), -reach + 0.001);
    let radius = NARROWEST / 2.0 - 0.01;
    let free = grown(&both.difference(barriers), -radius);
    // The floor that they share says nothing, unless one room has hardly any other.
    let own = [(a, b), (b, a)].map(|(room, other)| {
        Some(room.difference(other))
            .filter(|own| own.unsigned_area() > LEAST_SHARE * room.unsigned_area())
            .unwrap_or_else(|| room.clone())
    });
    let reaches_both = |part: &MultiPolygon| {
        let part = grown(part, radius);
        own.iter().all(|room| part.intersection(room).unsigned_area() >= LEAST_SHARE * room.unsigned_area())
    };
    Some(free.into_iter().map(MultiPolygon::from).filter(reaches_both).flatten().collect::<MultiPolygon>())
        .filter(|parts| !parts.0.is_empty())
}

/// A thin rectangle along a line, counterclockwise.
fn strip([start, end]: [DVec2; 2]) -> Option<Polygon> {
    let way = (end - start).try_normalize()? * 0.005;
    let corners = [start - way - way.perp(), end + way - way.perp(), end + way + way.perp(), start - way + way.perp()];
    Some(Polygon::new(LineString::from(corners.map(coord).to_vec()), Vec::new()))
}
