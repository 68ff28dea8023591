//! Which rooms intersect, lie next to each other, or lie above each other.

use geo::{Area, BooleanOps};
use glam::DVec2;

use crate::building::geometry::{SLACK, along, crossings, edges};
use crate::building::{Body, RoomId, Survey};
use crate::control::{Cancelled, Control};
use crate::mesh::Bounds;

/// The least common floor, in m², and the least common length of facing edges.
const LEAST_AREA: f64 = 0.01;
const LEAST_LENGTH: f64 = 0.1;
const MOST_SKEW_DEGREES: f64 = 1.0;
/// How much wider than the walls in it a gap between neighbours may be.
const MARGIN: f64 = 0.2;
/// How wide it may be where no wall stands in it, and how high within a storey.
const WITHOUT_WALLS: f64 = 0.5;
pub(super) const WIDEST: f64 = 3.0;
/// Between storeys, ceilings and ducts may take this much height. No storey fits into it.
const HIGHEST: f64 = 2.0;

#[derive(Default)]
pub(super) struct Neighbours {
    pub distance: f64,
    pub next_to: Vec<[RoomId; 2]>,
    pub above: Vec<[RoomId; 2]>,
    pub intersects: Vec<[RoomId; 2]>,
    pub contains: Vec<[RoomId; 2]>,
}

enum Position {
    /// With the area that they share.
    Intersects(f64),
    /// With the distance that is allowed at that place.
    NextTo(f64),
    Stacked,
}

/// Two rooms, the first with the lower id.
#[derive(Clone, Copy)]
struct RoomPair<'a> {
    survey: &'a Survey,
    ids: [RoomId; 2],
    bodies: [&'a Body; 2],
}

pub(super) fn find(survey: &Survey, distance: Option<f64>, control: &Control) -> Result<Neighbours, Cancelled> {
    let of_room = |a: RoomId| {
        let Ok(body) = &survey.rooms[a].body else { return Vec::new() };
        let later = survey.spaces_near(body.bounds, distance.unwrap_or(WIDEST)).filter(|&(b, _)| b > a);
        let pairs = later.map(|(b, other)| RoomPair { survey, ids: [a, b], bodies: [body, other] });
        pairs.filter_map(|pair| Some((pair, pair.position(distance)?))).collect()
    };
    let (mut found, mut widest) = (Neighbours::default(), None::<f64>);
    for (RoomPair { ids, bodies: [first, second], .. }, position) in
        control.each(0..survey.rooms.len(), of_room)?.into_iter().flatten()
    {
        let swapped = [ids[1], ids[0]];
        match position {
            Position::Intersects(area) => {
                found.intersects.push(ids);
                found.contains.extend(
                    holds(first, second, area).then_some(ids).or(holds(second, first, area).then_some(swapped)),
                );
            }
            Position::NextTo(allowed) => {
                found.next_to.push(ids);
                widest = Some(widest.map_or(allowed, |widest| widest.max(allowed)));
            }
            Position::Stacked => found.above.push(if first.bounds.min.z > second.bounds.min.z { ids } else { swapped }),
        }
    }
    found.above.sort_unstable();
    found.contains.sort_unstable();
    Ok(Neighbours { distance: distance.or(widest).unwrap_or(WITHOUT_WALLS), ..found })
}

fn holds(outer: &Body, inner: &Body, common_area: f64) -> bool {
    let is_within_height =
        outer.bounds.min.z <= inner.bounds.min.z + SLACK && inner.bounds.max.z <= outer.bounds.max.z + SLACK;
    is_within_height && inner.footprint.unsigned_area() - common_area < LEAST_AREA
}

impl RoomPair<'_> {
    fn position(self, distance: Option<f64>) -> Option<Position> {
        let ([a, b], rooms) = (self.bodies, self.ids.map(|id| &self.survey.rooms[id]));
        // Negative along an axis on which the boxes are apart.
        let overlap = a.bounds.max.min(b.bounds.max) - a.bounds.min.max(b.bounds.min);
        let height = rooms[0].span().common_height(rooms[1].span());
        let may_share_floor = overlap.x > 0.0 && overlap.x * overlap.y > LEAST_AREA;
        let level = a.bounds.min.z.max(b.bounds.min.z);
        let [mine, theirs] = [rooms[0].plan_at(level)?, rooms[1].plan_at(level)?];
        let floor =
            may_share_floor.then(|| mine.intersection(theirs)).filter(|floor| floor.unsigned_area() > LEAST_AREA);
        match (height > SLACK, floor) {
            (true, Some(floor)) => Some(Position::Intersects(floor.unsigned_area())),
            _ if rooms.iter().any(|room| room.is_zone) => None,
            (true, None) => {
                let mut gaps =
                    edges(mine).flat_map(|mine| edges(theirs).filter_map(move |theirs| Gap::between(mine, theirs)));
                gaps.find_map(|gap| {
                    distance.map_or_else(
                        || self.allowance(&gap),
                        |distance| (gap.width <= distance + SLACK).then_some(distance),
                    )
                })
                .map(Position::NextTo)
            }
            (false, Some(floor)) => {
                let by_storeys = if rooms[0].storey == rooms[1].storey { WITHOUT_WALLS } else { HIGHEST };
                let between = Bounds::between(a.bounds.min.max(b.bounds.min), a.bounds.max.min(b.bounds.max));
                let is_between = |(_, other): &(RoomId, &Body)| {
                    (between.min.z..between.max.z).contains(&other.bounds.min.midpoint(other.bounds.max).z)
                };
                let uncovered = || {
                    self.others(between)
                        .filter(is_between)
                        .fold(floor, |floor, (_, other)| floor.difference(&other.footprint))
                };
                let is_near = -height <= distance.unwrap_or(by_storeys) + SLACK;
                (is_near && (distance.is_some() || uncovered().unsigned_area() > LEAST_AREA))
                    .then_some(Position::Stacked)
            }
            (false, None) => None,
        }
    }

    fn others(&self, within: Bounds) -> impl Iterator<Item = (RoomId, &Body)> {
        self.survey.rooms_near(within, 0.0).filter(|(id, _)| !self.ids.contains(id))
    }

    /// How wide a gap may be at a place where the two see each other across it; none if they do not.
    fn allowance(self, gap: &Gap) -> Option<f64> {
        let [a, b] = self.ids.map(|id| self.survey.rooms[id].span());
        let heights = [a.min.z.max(b.min.z), a.max.z.min(b.max.z)];
        let at = |start: DVec2| {
            let end = start + gap.outward * gap.width;
            let walls = if gap.width > SLACK { self.survey.walls.thickness_between(start, end, heights) } else { 0.0 };
            let allowed = if walls > SLACK {
                walls + MARGIN
            } else if gap.width > SLACK {
                WITHOUT_WALLS
            } else {
                MARGIN
            };
            let across = Bounds::between(start.extend(heights[0]), end.extend(heights[1]));
            let lies_between = |(id, other): (RoomId, &Body)| {
                let is_in_gap = |&[from, to]: &[f64; 2]| from > -0.02 && to < gap.width + 0.02 && to - from > 0.02;
                self.survey.rooms[id].span().common_height(across) > across.height() / 2.0
                    && crossings(&other.footprint, start, gap.outward).iter().any(is_in_gap)
            };
            (gap.width <= allowed + SLACK && !self.others(across).any(lies_between)).then_some(allowed)
        };
        let step = (gap.stretch[0].distance(gap.stretch[1]) / 16.0).max(0.25);
        along(gap.stretch, step).filter(|_| gap.width <= WIDEST).find_map(at)
    }
}

/// What lies between two edges that face each other.
struct Gap {
    /// The part of the first edge that has the second before it.
    stretch: [DVec2; 2],
    outward: DVec2,
    /// In the middle of that.
    width: f64,
}

impl Gap {
    fn between([start, end]: [DVec2; 2], [their_start, their_end]: [DVec2; 2]) -> Option<Self> {
        let (way, their_way) = ((end - start).try_normalize()?, (their_end - their_start).try_normalize()?);
        // Each has its room on its left, so facing edges run against each other.
        if -way.dot(their_way) < MOST_SKEW_DEGREES.to_radians().cos() {
            return None;
        }
        let [far, near] = [their_start, their_end].map(|point| (point - start).dot(way));
        let (from, to) = (near.max(0.0), far.min(start.distance(end)));
        let middle = their_end.lerp(their_start, ((from + to) / 2.0 - near) / (far - near));
        let (stretch, width) = ([from, to].map(|at| start + way * at), (middle - start).perp_dot(way));
        (to - from >= LEAST_LENGTH - SLACK && width > -0.02).then(|| Self { stretch, outward: -way.perp(), width })
    }
}
