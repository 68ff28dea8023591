//! Which rooms intersect, lie next to each other, or lie above each other. A spatial index finds the pairs to compare.

use geo::{Area, BooleanOps, Line, LinesIter};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Body, Layout, Room, RoomId};
use crate::ifc::geometry::Bounds;

/// The least common floor, in m², and the least common length of facing edges, in metres.
const LEAST_AREA: f64 = 0.01;
const LEAST_LENGTH: f64 = 0.1;
const MOST_SKEW_DEGREES: f64 = 1.0;
/// What rounding may add to a length, in metres.
const SLACK: f64 = 1e-3;
/// Rooms that are closer than this have no wall between them.
const TOUCHING: f64 = 0.02;

pub(super) struct Index(RTree<GeomWithData<Rectangle<[f64; 3]>, RoomId>>);

impl Index {
    pub fn new(rooms: &[Room]) -> Self {
        let entry = |(id, room): (RoomId, &Room)| {
            let Bounds { min, max } = room.body.as_ref().ok()?.bounds;
            Some(GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), id))
        };
        Self(RTree::bulk_load(rooms.iter().enumerate().filter_map(entry).collect()))
    }

    /// The rooms whose boxes come within `reach` of a box, in order.
    pub fn near(&self, bounds: Bounds, reach: f64) -> Vec<RoomId> {
        let reach = DVec3::splat(reach + SLACK);
        let around = AABB::from_corners((bounds.min - reach).into(), (bounds.max + reach).into());
        let mut found: Vec<RoomId> = self.0.locate_in_envelope_intersecting(around).map(|entry| entry.data).collect();
        found.sort_unstable();
        found
    }
}

enum Relation {
    /// With the area that they share.
    Intersects(f64),
    /// With the width of the gap.
    NextTo(f64),
    Stacked,
}

/// Fills in the three relations of geometry, and returns the pairs that touch.
pub(super) fn relate(layout: &mut Layout, index: &Index) -> Vec<[RoomId; 2]> {
    let (rooms, distance) = (&layout.rooms, layout.distance);
    let related = |(a, room): (RoomId, &Room)| -> Option<Vec<_>> {
        let body = room.body.as_ref().ok()?;
        let later = index.near(body.bounds, distance).into_iter().filter(|&b| b > a);
        Some(later.filter_map(|b| Some(([a, b], relation(body, rooms[b].body.as_ref().ok()?, distance)?))).collect())
    };
    let mut touching = Vec::new();
    for (pair, relation) in rooms.par_iter().enumerate().filter_map(related).flatten().collect::<Vec<_>>() {
        let (Ok(first), Ok(second)) = (&rooms[pair[0]].body, &rooms[pair[1]].body) else { continue };
        let swapped = [pair[1], pair[0]];
        match relation {
            Relation::Intersects(area) => {
                layout.intersects.push(pair);
                layout.contains.extend(
                    holds(first, second, area).then_some(pair).or(holds(second, first, area).then_some(swapped)),
                );
            }
            Relation::NextTo(gap) => {
                layout.next_to.push(pair);
                touching.extend((gap < TOUCHING).then_some(pair));
            }
            Relation::Stacked => {
                layout.above.push(if first.bounds.min.z > second.bounds.min.z { pair } else { swapped })
            }
        }
    }
    layout.above.sort_unstable();
    touching
}

fn holds(outer: &Body, inner: &Body, common_area: f64) -> bool {
    let is_within_height =
        outer.bounds.min.z <= inner.bounds.min.z + SLACK && inner.bounds.max.z <= outer.bounds.max.z + SLACK;
    is_within_height && inner.footprint.unsigned_area() - common_area < LEAST_AREA
}

fn relation(a: &Body, b: &Body, distance: f64) -> Option<Relation> {
    // Negative along an axis on which the boxes are apart.
    let overlap = a.bounds.max.min(b.bounds.max) - a.bounds.min.max(b.bounds.min);
    let may_share_floor = overlap.x > 0.0 && overlap.x * overlap.y > LEAST_AREA;
    let area = if may_share_floor { a.footprint.intersection(&b.footprint).unsigned_area() } else { 0.0 };
    match (overlap.z > SLACK, area > LEAST_AREA) {
        (true, true) => Some(Relation::Intersects(area)),
        (true, false) => {
            let gaps = a
                .footprint
                .lines_iter()
                .flat_map(|mine| b.footprint.lines_iter().filter_map(move |theirs| gap(mine, theirs)));
            gaps.filter(|&gap| gap <= distance + SLACK).reduce(f64::min).map(Relation::NextTo)
        }
        (false, shares_floor) => (shares_floor && -overlap.z <= distance + SLACK).then_some(Relation::Stacked),
    }
}

/// How far apart two edges are in the middle of their common stretch, if they face each other.
fn gap(mine: Line, theirs: Line) -> Option<f64> {
    let [start, end, their_start, their_end] =
        [mine.start, mine.end, theirs.start, theirs.end].map(|at| DVec2::new(at.x, at.y));
    let (along, their_way) = ((end - start).try_normalize()?, (their_end - their_start).try_normalize()?);
    // Each has its room on its left, so facing edges run against each other.
    if -along.dot(their_way) < MOST_SKEW_DEGREES.to_radians().cos() {
        return None;
    }
    let [far, near] = [their_start, their_end].map(|point| (point - start).dot(along));
    let (from, to) = (near.max(0.0), far.min(start.distance(end)));
    let middle = their_end.lerp(their_start, ((from + to) / 2.0 - near) / (far - near));
    let outward = (middle - start).perp_dot(along);
    (to - from >= LEAST_LENGTH - SLACK && outward > -TOUCHING).then_some(outward)
}
