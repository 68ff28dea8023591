//! Which spaces merely enclose other rooms, such as a flat or a storey's gross area.

use geo::{Area, BooleanOps, InteriorPoint};

use super::{RoomId, Survey};
use crate::building::Body;
use crate::building::geometry::vector;
use crate::control::{Cancelled, Control};

/// A room with this share of its floor and of its height in a space is enclosed by it.
const ENCLOSED: f64 = 0.8;
/// A space is a zone if the rooms in it fill this share of it,
const FILLED: f64 = 0.7;
/// or this share, where a wall stands between two of them. Below that, they are cabins in a hall.
const DIVIDED: f64 = 0.25;

pub(super) fn enclosing(survey: &Survey, control: &Control) -> Result<Vec<RoomId>, Cancelled> {
    let found = control.each(0..survey.rooms.len(), |id| is_zone(survey, id).then_some(id))?;
    Ok(found.into_iter().flatten().collect())
}

fn is_zone(survey: &Survey, id: RoomId) -> bool {
    let room = &survey.rooms[id];
    let (Ok(outer), span) = (&room.body, room.span()) else { return false };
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
    // Rooms end under their ceilings, and a gross space under the next floor.
    let filled = |&(other, body): &(RoomId, &Body)| {
        body.footprint.unsigned_area()
            * (span.common_height(survey.rooms[other].span()) / (0.75 * span.height())).min(1.0)
    };
    let share = inner.iter().map(filled).sum::<f64>() / area;
    let middle = |body: &Body| Some(vector(body.footprint.interior_point()?.0).extend(body.bounds.min.z + 1.0));
    let is_divided = |pair: &[(RoomId, &Body)]| {
        middle(pair[0].1).zip(middle(pair[1].1)).is_some_and(|(a, b)| survey.walls.block(a, b, |_| false))
    };
    share >= FILLED || share >= DIVIDED && inner.windows(2).any(is_divided)
}
