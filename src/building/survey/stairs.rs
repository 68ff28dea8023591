//! Stairs and ramps: the line along which they are climbed, and the rooms at which one can get on or off.

use std::collections::BTreeMap;

use geo::{Area, BooleanOps, Intersects, Line, MultiPolygon};
use glam::{DVec2, DVec3};

use super::{Aperture, ApertureKind, BARRED_AT, RoomId, Survey};
use crate::building::Body;
use crate::building::geometry::{BoxIndex, Oblong, coord, distance, flat, nearest};
use crate::ifc::{InstanceId, Model, Read, Relationship, Way};
use crate::mesh::{Bounds, Mesh, ShapeFault, Triangle};

/// How far from the middle of the first or last tread its room may start.
const REACH: f64 = 1.0;
/// How far a stair may end from the floor that it serves: a screed, and the last riser or two.
pub(in crate::building) const LEVEL: f64 = 0.45;
/// How far apart the ends of two flights on one landing may be.
const LANDING: f64 = 2.5;
/// Nobody treads on a face that has more of the stair this near above it.
const COVERED: f64 = 0.5;
/// Treads that are further apart in height lack a flight between them.
const HIGHEST_STEP: f64 = 0.8;
/// A level face that is smaller than this, in m², is no tread.
const LEAST_TREAD: f64 = 0.06;

pub(crate) struct Stair {
    pub element: InstanceId,
    pub outline: MultiPolygon,
    /// From its foot to its head.
    pub line: Vec<DVec3>,
    /// Each room with its position in `line`, in that order.
    pub stops: Vec<(usize, RoomId)>,
    /// The length of a block, of which it is not known from which end it is climbed. Its `line` is then upright.
    pub(in crate::building) run: f64,
}

/// Stairs and ramps, and the flights that are part of none.
pub(super) fn all(model: &Model) -> Vec<InstanceId> {
    let (classes, aggregates) = (
        ["IfcStair", "IfcRamp", "IfcStairFlight", "IfcRampFlight"],
        Relationship::named(model.schema(), "IfcRelAggregates"),
    );
    let is_in_another = |part: InstanceId| {
        let has_it = |&whole: &InstanceId| {
            classes.iter().any(|class| model.is_a(whole, class))
                && model.pieces(whole).is_ok_and(|pieces| !pieces.contains(&whole))
        };
        model.related(part, aggregates, Way::Up).known.iter().any(has_it)
    };
    classes.into_iter().flat_map(|class| model.instances_of(class)).filter(|&one| !is_in_another(one)).collect()
}

impl Stair {
    pub(super) fn place(model: &Model, survey: &Survey, element: InstanceId) -> Read<Self> {
        // Stringers rise above the last tread.
        let trodden = model.pieces(element)?.into_iter().filter(|&piece| !model.is_a(piece, "IfcMember"));
        let meshes = trodden.map(|piece| model.shape(piece)).collect::<Read<Vec<_>>>()?;
        let body = Mesh::joined(meshes.iter().map(AsRef::as_ref))
            .map_or_else(|| model.shape(element), |mesh| Ok(mesh.into()))
            .map(Body::new)?;
        let (line, run) = match walking_line(&body) {
            Some(line) => (line, 0.0),
            None => {
                let block = Oblong::round(body.mesh.vertices().iter().map(|point| point.truncate()));
                let block = block.ok_or_else(|| model.shape_fault(element, ShapeFault::Empty))?;
                (vec![block.centre.extend(body.bounds.min.z), block.centre.extend(body.bounds.max.z)], block.length)
            }
        };
        // Most of the points of a slope are far apart too.
        let leaps = line.windows(2).filter(|step| step[1].z - step[0].z > HIGHEST_STEP).count();
        if leaps > 0 && line.len() > 6 * leaps {
            return Err(model.shape_fault(element, ShapeFault::Interrupted));
        }
        let mut stair = Self { element, outline: body.footprint, line, stops: Vec::new(), run };
        stair.stops = (0..stair.line.len()).filter_map(|at| Some((at, stair.room_at(survey, at)?))).collect();
        Ok(stair)
    }

    /// Its stops, and each tread with the rooms that it lies in.
    pub(in crate::building) fn rooms_on_the_way(&self, survey: &Survey) -> Vec<(DVec3, RoomId)> {
        let holding = self.line.iter().flat_map(|&point| {
            let rooms = survey.rooms_near(Bounds::between(point, point), 0.0);
            rooms
                .filter(move |(_, body)| distance(&body.footprint, point.truncate()) == 0.0)
                .map(move |(room, _)| (point, room))
        });
        holding.chain(self.stops.iter().map(|&(at, room)| (self.line[at], room))).collect()
    }

    /// At an end, the room whose floor is there, or else the one that the end lies in. On the way, only the former.
    fn room_at(&self, survey: &Survey, at: usize) -> Option<RoomId> {
        let (point, is_end) = (self.line[at], at == 0 || at + 1 == self.line.len());
        let (reach, level) = (REACH + self.run / 2.0, if is_end { LEVEL } else { 0.1 });
        let candidates = survey.rooms_near(Bounds::between(point, point), reach).filter_map(|(id, _)| {
            let (room, plan) = (&survey.rooms[id], survey.rooms[id].plan_at(point.z)?);
            let entry = nearest(plan, point.truncate())?;
            let (gap, floor) = (entry.distance(point.truncate()), room.floor_under(entry.extend(point.z)));
            let is_level = (floor - point.z).abs() <= level;
            let is_within = is_end && gap < 0.3 && (floor..room.span().max.z).contains(&point.z);
            let is_open = || is_free(survey, point, entry.extend(point.z));
            let covered = || plan.intersection(&self.outline).unsigned_area();
            ((is_level || is_within) && gap <= reach && is_open())
                .then(|| (id, (!is_level, gap, -covered(), room.area())))
        });
        candidates.min_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal)).map(|(id, _)| id)
    }
}

/// Whether no wall or window stands between two places on a floor.
fn is_free(survey: &Survey, from: DVec3, to: DVec3) -> bool {
    let (way, up) = (Line::new(flat(from), flat(to)), DVec3::Z * BARRED_AT[1]);
    let is_in_the_way = |window: &Aperture| {
        let [start, end] = window.ends().map(coord);
        window.kind == ApertureKind::Window && !window.is_hatch && way.intersects(&Line::new(start, end))
    };
    !survey.walls.block(from + DVec3::Z, to + DVec3::Z, |_| false)
        && !survey.apertures_near(Bounds::between(from + DVec3::Z * BARRED_AT[0], to + up), 0.0).any(is_in_the_way)
}

/// Continues each flight that ends in no room along the one that starts on the same landing.
pub(super) fn chained(survey: &Survey, mut stairs: Vec<Stair>) -> Vec<Stair> {
    let foot = |stair: &Stair| stair.stops.first().is_none_or(|&(at, _)| at > 0).then_some(stair.line[0]);
    let mut feet: Vec<_> = stairs.iter().map(foot).collect();
    let index = BoxIndex::new(feet.iter().map(|&foot| Some(Bounds::between(foot?, foot?))));
    for lower in 0..stairs.len() {
        while let Some(&head) = stairs[lower].line.last()
            && stairs[lower].stops.last().is_none_or(|&(at, _)| at + 1 < stairs[lower].line.len())
        {
            let near = index.near(Bounds::between(head, head), LANDING).into_iter().filter(|&upper| upper != lower);
            let onward = near
                .filter_map(|upper| Some((upper, feet[upper]?)))
                .filter(|&(_, foot)| (foot.z - head.z).abs() <= LEVEL && is_free(survey, head, foot));
            let Some((upper, _)) = onward.min_by(|a, b| a.1.distance(head).total_cmp(&b.1.distance(head))) else {
                break;
            };
            feet[upper] = None;
            let (line, stops) = (stairs[upper].line.clone(), stairs[upper].stops.clone());
            let stair = &mut stairs[lower];
            stair.stops.extend(stops.into_iter().map(|(at, room)| (at + stair.line.len(), room)));
            stair.line.extend(line);
        }
    }
    stairs
}

/// The middles of the treads and landings, and the ends of slopes. None for a mere block.
fn walking_line(body: &Body) -> Option<Vec<DVec3>> {
    let area = |[a, b, c]: Triangle| (b - a).cross(c - a) / 2.0;
    let mut levels = BTreeMap::<i64, (f64, DVec3)>::new();
    for corners in body.mesh.triangles().filter(|&corners| area(corners).normalize_or_zero().z > 0.9999) {
        let (size, level) = (area(corners).z, levels.entry((corners[0].z * 100.0).round() as i64).or_default());
        *level = (level.0 + size, level.1 + corners.iter().sum::<DVec3>() / 3.0 * size);
    }
    levels.retain(|_, (size, _)| *size >= LEAST_TREAD);
    // The concrete under a tread's covering, or under a landing, would make the line zigzag.
    let is_covered = |(size, sum): (f64, DVec3)| {
        let middle = sum / size;
        body.mesh.hits(middle + DVec3::Z * 0.011, middle + DVec3::Z * COVERED).next().is_some()
    };
    levels.retain(|_, level| !is_covered(*level));
    let level_area: f64 = levels.values().map(|(size, _)| size).sum();
    let mut points: Vec<(f64, DVec3)> = levels.values().map(|&(size, sum)| (sum.z / size, sum / size)).collect();
    let is_slope = |&corners: &Triangle| (0.5..=0.9999).contains(&area(corners).normalize_or_zero().z);
    // The tops of stringers and handrails slope too, but are narrow.
    if body.mesh.triangles().filter(is_slope).map(|corners| area(corners).z).sum::<f64>() > level_area / 2.0
        && points.len() < 6
    {
        for solid in body.mesh.solids() {
            let corners: Vec<DVec3> = solid.filter(is_slope).flatten().collect();
            let Some(Bounds { min, max }) = Bounds::of(corners.iter().copied()) else { continue };
            // A landing comes after the slope below it, and before the one above it.
            for (height, order) in [(min.z, min.z + 0.02), (max.z, max.z - 0.02)] {
                let edge = Bounds::of(corners.iter().copied().filter(|corner| (corner.z - height).abs() < 0.005));
                points.extend(edge.map(|edge| (order, edge.min.midpoint(edge.max))));
            }
        }
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut line: Vec<DVec3> = points.into_iter().map(|(_, point)| point).collect();
    let &[first, second, ..] = &line[..] else { return None };
    // The foot lies a step before the first tread.
    if first.z - body.bounds.min.z > 0.05 {
        let back: DVec2 = (first - second).truncate().clamp_length_max(0.3);
        line.insert(0, (first.truncate() + back).extend(body.bounds.min.z.max(first.z - 0.2)));
    }
    Some(line)
}
