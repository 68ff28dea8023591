//! Which spaces merely enclose other rooms, such as a flat, a storey's gross area or the plot.

use geo::{Area, BooleanOps, InteriorPoint};

use super::{ApertureKind, RoomId, Survey};
use crate::building::Body;
use crate::building::geometry::{along, distance, edges, vector};
use crate::mesh::Bounds;

/// A room with this share of its floor and of its height in a space is enclosed by it.
const ENCLOSED: f64 = 0.8;
/// The shares of a space that the rooms in it fill, for `Enclosure::Filled` and `Enclosure::Divided`.
const FILLED: f64 = 0.7;
const DIVIDED: f64 = 0.25;
/// Floors that are closer than this are those of one storey.
const SAME_STOREY: f64 = 1.5;
/// How far from a space's outline its walls may stand.
const WALLED: f64 = 0.5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    /// Rooms fill it.
    Filled,
    /// Rooms with a wall between them fill much of it. It is a hall with cabins if their doors lead into the rest.
    Divided,
    /// It lies round rooms and their walls, and has no wall of its own.
    Plot,
}

pub(super) fn enclosure(survey: &Survey, id: RoomId) -> Option<Enclosure> {
    let room = &survey.rooms[id];
    let (outer, span) = (room.body.as_ref().ok()?, room.span());
    let area = outer.footprint.unsigned_area();
    let is_enclosed = |&(other, inner): &(RoomId, &Body)| {
        let (other_span, own_area) = (survey.rooms[other].span(), inner.footprint.unsigned_area());
        // Of two equal spaces, neither encloses the other.
        (own_area < 0.98 * area || other_span.height() < span.height() / 2.0 && own_area < area / ENCLOSED)
            && !survey.rooms[other].is_parking
            && span.common_height(other_span) >= ENCLOSED * other_span.height().min(span.height())
            && inner.footprint.intersection(&outer.footprint).unsigned_area() >= ENCLOSED * own_area
    };
    let inner: Vec<_> = survey.rooms_near(span, 0.0).filter(is_enclosed).collect();
    // A room that was drawn up through the next storey does not enclose the rooms there.
    inner.iter().find(|(_, body)| body.bounds.min.z < span.min.z + SAME_STOREY)?;
    // Rooms end under their ceilings, and a gross space under the next floor.
    let filled = |&(other, body): &(RoomId, &Body)| {
        body.footprint.unsigned_area()
            * (span.common_height(survey.rooms[other].span()) / (0.75 * span.height())).min(1.0)
    };
    let middle = |body: &Body| Some(vector(body.footprint.interior_point()?.0).extend(body.bounds.min.z + 1.0));
    let is_divided = |pair: &[(RoomId, &Body)]| {
        middle(pair[0].1).zip(middle(pair[1].1)).is_some_and(|(a, b)| survey.walls.block(a, b, |_| false))
    };
    match inner.iter().map(filled).sum::<f64>() / area {
        FILLED.. => Some(Enclosure::Filled),
        _ if is_plot(survey, outer, span) => Some(Enclosure::Plot),
        DIVIDED.. if inner.windows(2).any(is_divided) => Some(Enclosure::Divided),
        _ => None,
    }
}

fn is_plot(survey: &Survey, space: &Body, span: Bounds) -> bool {
    let mut outline = edges(&space.footprint).flat_map(|edge| along(edge, WALLED));
    survey.walls.near(span, 0.0).next().is_some()
        && !outline.any(|point| {
            let upright = Bounds::between(point.extend(span.min.z), point.extend(span.max.z));
            survey.walls.near(upright, WALLED).any(|wall| distance(&wall.body.footprint, point) <= WALLED)
        })
}

/// Whether a door leads from a room onto floor that only this space has.
pub(super) fn is_walked(survey: &Survey, id: RoomId) -> bool {
    let (room, span) = (&survey.rooms[id], survey.rooms[id].span());
    let doors = survey.apertures_near(span, 0.0).filter(|door| door.kind == ApertureKind::Door && !door.is_hatch);
    doors.filter(|door| (door.centre.z - span.min.z).abs() < SAME_STOREY).any(|door| {
        let outward = match door.sides.each_ref().map(Vec::is_empty) {
            [true, false] => -door.normal,
            [false, true] => door.normal,
            _ => return false,
        };
        let beyond = door.centre.truncate() + outward * (door.thickness / 2.0 + WALLED);
        room.plan_at(door.centre.z).is_some_and(|plan| distance(plan, beyond) == 0.0)
    })
}
