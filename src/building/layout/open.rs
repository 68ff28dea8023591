//! Rooms that touch or overlap, and have no wall between them.

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, BooleanOps, Buffer, Distance, Euclidean, LineString, MultiPolygon, Polygon, unary_union};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::access::NARROWEST;
use super::{Passage, Threshold};
use crate::building::boundaries::Written;
use crate::building::geometry::{along, coord, distance, edges, nearest};
use crate::building::survey::{ApertureKind, LEVEL};
use crate::building::{Aperture, Room, RoomId, Survey};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Unreadable};
use crate::mesh::Bounds;

/// Rooms that are closer than this touch.
const TOUCHING: f64 = 0.03;
/// The same for rooms that both have a virtual boundary.
const VIRTUALLY_TOUCHING: f64 = 0.35;
/// The heights above the floor at which a wall is in the way: a parapet, and the wall over a low hole.
const BARRED_AT: [f64; 2] = [0.5, 1.4];
/// One must get from this share of a room's floor into the other. Less is a strip that reaches through the wall.
const LEAST_SHARE: f64 = 0.25;
const SPACING: f64 = 0.25;

type Doubt = (InstanceId, Unreadable);

pub(super) struct OpenSides<'a> {
    survey: &'a Survey,
    written: &'a Written,
    /// The walls that cannot be placed, by storey.
    lost_walls: FxHashMap<Option<InstanceId>, Vec<Doubt>>,
    /// For each room, the heights at which stairs stop in it.
    landings: Vec<Vec<f64>>,
}

fn grown(shape: &MultiPolygon, by: f64) -> MultiPolygon {
    shape.buffer_with_style(BufferStyle::new(by).line_join(LineJoin::Miter(1.0)))
}

impl<'a> OpenSides<'a> {
    pub fn new(model: &Model, survey: &'a Survey, written: &'a Written) -> Self {
        let (mut lost_walls, mut landings) = (FxHashMap::<_, Vec<_>>::default(), vec![Vec::new(); survey.rooms.len()]);
        for &(wall, cause) in &survey.unplaced {
            if model.is_a(wall, "IfcWall") || model.is_a(wall, "IfcCurtainWall") {
                lost_walls.entry(model.storey_of(wall)).or_default().push((wall, cause));
            }
        }
        for stair in &survey.stairs {
            stair.stops.iter().for_each(|&(at, room)| landings[room].push(stair.line[at].z));
        }
        Self { survey, written, lost_walls, landings }
    }

    /// The open sides, and the walls for which some could not be counted.
    pub fn find(&self, control: &Control) -> Result<(Vec<Threshold>, Vec<Doubt>), Cancelled> {
        let of_room = |a: RoomId| {
            let room = &self.survey.rooms[a];
            if room.is_zone || room.body.is_err() {
                return Vec::new();
            }
            let later = self.survey.rooms_near(room.span(), VIRTUALLY_TOUCHING).filter(|&(b, _)| b > a);
            later.filter_map(|(b, _)| self.between([a, b])).collect()
        };
        let (mut open, mut doubts) = (Vec::new(), Vec::new());
        for threshold in control.each(0..self.survey.rooms.len(), of_room)?.into_iter().flatten() {
            match self.lost_wall(threshold.rooms) {
                Some(doubt) => doubts.push(doubt),
                None => open.push(threshold),
            }
        }
        doubts.sort_unstable();
        doubts.dedup();
        Ok((open, doubts))
    }

    /// A wall without a place that may stand between two rooms.
    fn lost_wall(&self, ids: [RoomId; 2]) -> Option<Doubt> {
        let rooms = ids.map(|id| &self.survey.rooms[id]);
        let may_part_them = |&&(wall, _): &&Doubt| match self.written.spaces_of(wall) {
            [] => !rooms.iter().all(|room| self.written.has_open_side(room.instance)),
            spaces => rooms.iter().all(|room| spaces.contains(&room.instance)),
        };
        let storeys = [rooms[0].storey, rooms[1].storey, None];
        storeys.iter().filter_map(|storey| self.lost_walls.get(storey)).flatten().find(may_part_them).copied()
    }

    fn between(&self, ids: [RoomId; 2]) -> Option<Threshold> {
        let rooms = ids.map(|id| &self.survey.rooms[id]);
        let spans = rooms.map(Room::span);
        let is_virtual = rooms.iter().all(|room| self.written.has_open_side(room.instance));
        let reach = if is_virtual { VIRTUALLY_TOUCHING } else { TOUCHING };
        let floor = spans[0].min.z.max(spans[1].min.z);
        let [a, b] = [rooms[0].plan_at(floor)?, rooms[1].plan_at(floor)?];
        if spans[0].common_height(spans[1]) < 1.0 || Euclidean.distance(a, b) > reach {
            return None;
        }
        let seam = |own: &MultiPolygon, other: &MultiPolygon| {
            let points = edges(own).flat_map(|edge| along(edge, SPACING));
            points.filter(|&point| distance(other, point) <= reach).collect::<Vec<_>>()
        };
        let mut points = [seam(a, b), seam(b, a)];
        // Where they only touch, the two seams are one.
        if a.intersection(b).unsigned_area() < 0.01 {
            points[1].clear();
        }
        let walkable = points
            .iter()
            .any(|seam| !seam.is_empty())
            .then(|| self.common_floor([a, b], spans[0].joined(spans[1]), reach, floor))??;
        let crossing = |point: DVec2| {
            let floors =
                [0, 1].map(|side| rooms[side].floor_under(nearest([a, b][side], point).unwrap_or(point).extend(floor)));
            let (lower, level) = (ids[usize::from(floors[1] < floors[0])], floors[0].max(floors[1]));
            let is_level = (floors[0] - floors[1]).abs() <= LEVEL
                || self.landings[lower].iter().any(|landing| (landing - level).abs() <= LEVEL);
            (is_level && distance(&walkable, point) <= NARROWEST / 2.0 - 0.05).then(|| point.extend(level))
        };
        let points: Vec<DVec3> = points.into_iter().flatten().filter_map(crossing).collect();
        (!points.is_empty()).then_some(Threshold { rooms: ids, element: None, passage: Passage::Opening, points })
    }

    /// Where the middle of a walker can be who gets into both rooms without passing a wall, a door or a window.
    fn common_floor(&self, [a, b]: [&MultiPolygon; 2], around: Bounds, reach: f64, floor: f64) -> Option<MultiPolygon> {
        let around =
            Bounds { min: around.min.with_z(floor + BARRED_AT[0]), max: around.max.with_z(floor + BARRED_AT[1]) };
        let walls = self
            .survey
            .walls
            .near(around, reach)
            .flat_map(|wall| BARRED_AT.into_iter().flat_map(|height| wall.body.mesh.section(floor + height)));
        let fillings = self
            .survey
            .apertures_near(around, reach)
            .filter(|one| one.kind != ApertureKind::Empty && !one.is_hatch)
            .map(Aperture::ends);
        let barriers: Vec<Polygon> =
            walls.map(|ends| ends.map(DVec3::truncate)).chain(fillings).filter_map(strip).collect();
        let both = grown(&grown(&a.union(b), reach), -reach + 0.001);
        let radius = NARROWEST / 2.0 - 0.01;
        let free = grown(&both.difference(&unary_union(&barriers)), -radius);
        let reaches_both = |part: &MultiPolygon| {
            let part = grown(part, radius);
            [a, b].iter().all(|room| part.intersection(*room).unsigned_area() >= LEAST_SHARE * room.unsigned_area())
        };
        Some(free.into_iter().map(MultiPolygon::from).filter(reaches_both).flatten().collect::<MultiPolygon>())
            .filter(|parts| !parts.0.is_empty())
    }
}

/// A thin rectangle along a line, counterclockwise.
fn strip([start, end]: [DVec2; 2]) -> Option<Polygon> {
    let way = (end - start).try_normalize()? * 0.005;
    let corners = [start - way - way.perp(), end + way - way.perp(), end + way + way.perp(), start - way + way.perp()];
    Some(Polygon::new(LineString::from(corners.map(coord).to_vec()), Vec::new()))
}
