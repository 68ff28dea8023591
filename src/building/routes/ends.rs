//! Where a route starts or ends: in which rooms for a space, and at which spots for an element.

use geo::{Area, BooleanOps, InteriorPoint};
use glam::DVec3;

use super::floor::Spot;
use super::network::Network;
use crate::building::geometry::{distance, grown, nearest, vector};
use crate::building::survey::LEVEL;
use crate::building::{Body, RoomId};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Bounds, ShapeFault};

/// How far from a room the middle of an element may be, in its wall.
const REACH: f64 = 0.6;
/// An element that comes this near to a room is not behind a wall or a slab.
const TOUCHING: f64 = 0.08;
/// What a zone has beside its rooms is walls and shafts, if it is less wide than twice this.
const LEFT_OVER: f64 = 1.0;

impl Network {
    /// The room that a space is, or those in it if it is a zone. None for what is no space.
    pub(super) fn rooms_of(&self, model: &Model, object: InstanceId) -> Option<Read<Vec<RoomId>>> {
        let (survey, id) = (&self.layout.survey, self.layout.survey.room_of(object)?);
        let space = &survey.rooms[id];
        let within = |zone: &Body| {
            let is_inside = |&(room, body): &(RoomId, &Body)| {
                survey.rooms[room].span().common_height(space.span()) > 1.0
                    && body
                        .footprint
                        .interior_point()
                        .is_some_and(|point| distance(&zone.footprint, vector(point.0)) == 0.0)
            };
            let rooms: Vec<_> = survey.rooms_near(space.span(), 0.0).filter(is_inside).collect();
            let rest = zone.footprint.difference(&geo::unary_union(rooms.iter().map(|(_, body)| &body.footprint)));
            if !space.is_gross && grown(&rest, -LEFT_OVER).unsigned_area() > 0.0 {
                return Err(model.shape_fault(object, ShapeFault::PartlyFilled));
            }
            Ok(rooms.into_iter().map(|(room, _)| room).collect())
        };
        Some(
            space
                .body
                .as_ref()
                .map_err(|&cause| cause)
                .and_then(|body| if space.is_zone { within(body) } else { Ok(vec![id]) }),
        )
    }

    /// Meshes together what `places_of` would mesh one by one.
    pub(crate) fn prepare_places(
        &self,
        model: &Model,
        objects: &[InstanceId],
        control: &Control,
    ) -> Result<(), Cancelled> {
        let unknown = objects
            .iter()
            .copied()
            .filter(|object| !self.places.contains_key(object) && model.is_a(*object, "IfcElement"));
        model.prepare_shapes(&unknown.collect::<Vec<_>>(), control)
    }

    /// Where one stands at an element: on the floor under its middle, in the nearest room.
    pub(super) fn places_of(&self, model: &Model, element: InstanceId) -> Read<Vec<Spot>> {
        let is_its_stair =
            |&holder: &InstanceId| holder == element || model.is_a(holder, "IfcStair") || model.is_a(holder, "IfcRamp");
        if let Some(spots) =
            model.holders(element).take(2).filter(is_its_stair).find_map(|holder| self.places.get(&holder))
        {
            return spots.clone();
        }
        if !model.is_a(element, "IfcElement") {
            return Ok(Vec::new());
        }
        let corners = match model.shape(element) {
            Ok(mesh) => mesh.vertices().to_vec(),
            Err(cause) if cause.is_absent_body() && !model.is_a(element, "IfcDoor") => {
                vec![model.origin(element).ok_or_else(|| model.shape_fault(element, ShapeFault::NoBody))?]
            }
            Err(cause) => return Err(cause),
        };
        let Bounds { min, max } = Bounds::of(corners.iter().copied()).unwrap_or_default();
        let middle = min.midpoint(max).with_z(min.z + (max.z - min.z).min(2.0) / 2.0);
        let Some(room) = self.room_at(element, middle, &corners) else {
            // It may be in a room whose place is not known.
            let lost = self.layout.rooms().iter().find_map(|room| room.body.as_ref().err());
            return lost.map_or(Ok(Vec::new()), |&cause| Err(cause));
        };
        let real = self.floors_of(room)?.map(|floor| &self.floors[floor]).filter(|floor| floor.is_real);
        let floor = real.reduce(|lower, floor| if floor.height <= middle.z + LEVEL { floor } else { lower });
        Ok(Vec::from_iter(floor.and_then(|floor| floor.spot(middle.with_z(floor.height)))))
    }

    fn room_at(&self, element: InstanceId, middle: DVec3, corners: &[DVec3]) -> Option<RoomId> {
        let (survey, extent) = (&self.layout.survey, Bounds::of(corners.iter().copied())?);
        let rooms = survey.rooms_near(Bounds::between(middle, middle), REACH).filter_map(|(id, _)| {
            let (room, span) = (&survey.rooms[id], survey.rooms[id].span());
            let (plan, over) = (room.plan_at(middle.z)?, (span.min.z - middle.z).max(middle.z - span.max.z).max(0.0));
            let entry = nearest(plan, middle.truncate())?.extend(middle.z);
            let is_in_view = || {
                !survey.walls.block(middle, entry, |wall| wall == element)
                    || corners.iter().any(|corner| distance(plan, corner.truncate()) <= TOUCHING)
            };
            let aside = entry.distance(middle);
            (aside <= REACH && span.common_height(extent) >= -TOUCHING && is_in_view())
                .then(|| (aside + over, room.area(), id))
        });
        rooms.min_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal)).map(|(.., room)| room)
    }
}
