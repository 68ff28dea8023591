//! Which elements bound which rooms, by their shapes.

use geo::{Area, BooleanOps, Buffer, Euclidean, InteriorPoint, Length, MultiLineString, MultiPolygon};
use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::building::geometry::{BoxIndex, along, distance, edges, rings, vector};
use crate::building::survey::{ApertureKind, placed};
use crate::building::{Body, Room, Survey};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Partial, Underived, Unreadable, Way};
use crate::mesh::Bounds;

/// A wall bounds a room if their heights overlap by this much,
const COMMON_HEIGHT: f64 = 0.4;
/// and it lies this near
const NEAR: f64 = 0.05;
/// to this much of the room's outline.
const COMMON_LENGTH: f64 = 0.3;
/// The room of a curtain wall may end at its posts, or behind its glass.
const NEAR_GLASS: f64 = 0.2;
/// How far under a room's floor a slab may lie, for a screed, and how far over its ceiling, for a suspended one.
const UNDER_FLOOR: f64 = 0.35;
const OVER_CEILING: f64 = 1.5;

/// The classes to which exporters give boundaries, and for which none are derived.
const LEFT_OUT: [&str; 8] = [
    "IfcBeam",
    "IfcBuildingElementProxy",
    "IfcCovering",
    "IfcMember",
    "IfcPlate",
    "IfcRampFlight",
    "IfcStairFlight",
    "IfcVirtualElement",
];

pub(crate) struct Derived {
    /// From elements to their spaces, and from spaces to their elements; in id order.
    steps: [FxHashMap<InstanceId, Vec<InstanceId>>; 2],
    /// The rooms and elements whose place is not known, in id order.
    unplaced: Vec<(InstanceId, Unreadable)>,
    /// Stairs and ramps, and the flights that are part of none.
    stairs: FxHashSet<InstanceId>,
    /// The rooms that no wall bounds.
    pub(super) bare: Vec<InstanceId>,
    /// Why none can be derived.
    pub(super) failure: Option<Unreadable>,
}

impl Derived {
    pub(super) fn new(model: &Model, control: &Control) -> Result<Self, Cancelled> {
        let survey = Survey::of(model, control)?;
        let mut unplaced = survey.unplaced.clone();
        unplaced.retain(|&(element, _)| !model.is_a(element, "IfcOpeningElement"));
        let mut read = |classes: &[&str]| {
            let elements: Vec<_> = classes.iter().flat_map(|class| model.instances_of(class)).collect();
            model.prepare_shapes(&elements, control)?;
            Ok(Elements::new(placed(control.each(elements, |one| (one, Body::of(model, one)))?, &mut unplaced)))
        };
        let (columns, floors) = (read(&["IfcColumn"])?, read(&["IfcSlab", "IfcRoof"])?);
        let of_room = |room: &Room| {
            let Some(body) = room.body.as_ref().ok().filter(|_| !room.is_zone) else { return Vec::new() };
            let elements = room
                .plans()
                .flat_map(|(span, plan)| walls(model, survey, span, plan))
                .chain(columns.standing_in(room, body))
                .chain(floors.under_and_over(survey, room, body));
            elements.map(|element| (element, room.instance)).collect()
        };
        let mut pairs = control.each(&survey.rooms, of_room)?.concat();
        let is_wall = |element: InstanceId| model.is_a(element, "IfcWall") || model.is_a(element, "IfcCurtainWall");
        let walled: FxHashSet<_> =
            pairs.iter().filter(|&&(element, _)| is_wall(element)).map(|&(_, room)| room).collect();
        for aperture in survey.apertures.iter().filter(|aperture| aperture.kind != ApertureKind::Empty) {
            let most = if aperture.kind == ApertureKind::Door { 1 } else { usize::MAX };
            let rooms = aperture.sides.iter().flat_map(|side| side.iter().take(most));
            pairs.extend(rooms.map(|&room| (aperture.element, survey.rooms[room].instance)));
        }
        for stair in &survey.stairs {
            pairs.extend(
                stair
                    .rooms_on_the_way(survey)
                    .into_iter()
                    .map(|(_, room)| (stair.element, survey.rooms[room].instance)),
            );
        }
        let rooms = survey.rooms.iter().filter(|room| !room.is_zone);
        let lost_rooms: Vec<_> =
            rooms.clone().filter_map(|room| Some((room.instance, *room.body.as_ref().err()?))).collect();
        let failure = lost_rooms.first().filter(|_| lost_rooms.len() == rooms.clone().count()).map(|&(_, cause)| cause);
        let failure = failure.or_else(|| {
            (walled.is_empty() && !survey.walls.all().is_empty())
                .then(|| model.without_boundaries(Underived::NoContact))
        });
        let is_bare = |room: &&Room| room.body.is_ok() && !room.is_outdoors && !walled.contains(&room.instance);
        let bare = rooms.filter(is_bare).map(|room| room.instance).collect();
        let stairs = survey.stairs.iter().map(|stair| stair.element).collect();
        unplaced.extend(lost_rooms);
        unplaced.sort_unstable();
        pairs.sort_unstable();
        pairs.dedup();
        let mut steps = <[FxHashMap<_, Vec<_>>; 2]>::default();
        for (element, space) in pairs {
            steps[0].entry(element).or_default().push(space);
            steps[1].entry(space).or_default().push(element);
        }
        Ok(Self { steps, unplaced, stairs, bare, failure })
    }

    /// Up leads from an element to its spaces. There is a gap if the object's own place is not known.
    pub fn related(&self, model: &Model, object: InstanceId, way: Way) -> Partial<&[InstanceId]> {
        let known = self.steps[usize::from(way == Way::Down)].get(&object).map_or(&[][..], Vec::as_slice);
        let lost = self.unplaced.binary_search_by_key(&object, |&(lost, _)| lost);
        Partial {
            known,
            gap: lost.ok().map(|position| self.unplaced[position].1).or_else(|| self.left_out(model, object)),
        }
    }

    /// Why an element has none that an exporter might have given some.
    fn left_out(&self, model: &Model, element: InstanceId) -> Option<Unreadable> {
        (LEFT_OUT.iter().any(|class| model.is_a(element, class)) && !self.stairs.contains(&element))
            .then(|| model.without_boundaries(Underived::OfItsClass(element)))
    }

    /// The same for the first such element that is `wanted`.
    pub fn first_left_out(&self, model: &Model, wanted: impl Fn(InstanceId) -> bool) -> Option<Unreadable> {
        let mut elements = LEFT_OUT.iter().flat_map(|class| model.instances_of(class)).filter(|&one| wanted(one));
        elements.find_map(|element| self.left_out(model, element))
    }

    /// Any of these may bound, or be bounded by, anything.
    pub fn unplaced(&self) -> &[(InstanceId, Unreadable)] {
        &self.unplaced
    }
}

fn walls<'a>(
    model: &'a Model,
    survey: &'a Survey,
    span: Bounds,
    plan: &MultiPolygon,
) -> impl Iterator<Item = InstanceId> + use<'a> {
    let outline: MultiLineString = rings(plan).cloned().collect();
    let beside =
        survey.walls.near(span, NEAR_GLASS).filter(move |wall| wall.body.bounds.common_height(span) >= COMMON_HEIGHT);
    beside
        .filter(move |wall| {
            let near = if model.is_a(wall.element, "IfcCurtainWall") { NEAR_GLASS } else { NEAR };
            let reached = wall.body.footprint.buffer(near);
            Euclidean.length(&reached.clip(&outline, false)) >= COMMON_LENGTH
        })
        .map(|wall| wall.element)
}

struct Elements {
    bodies: Vec<(InstanceId, Body)>,
    index: BoxIndex,
}

impl Elements {
    fn new(bodies: Vec<(InstanceId, Body)>) -> Self {
        Self { index: BoxIndex::new(bodies.iter().map(|(_, body)| Some(body.bounds))), bodies }
    }

    fn near(&self, room: &Room, reach: f64) -> impl Iterator<Item = &(InstanceId, Body)> + use<'_> {
        self.index.near(room.span(), reach).into_iter().map(|position| &self.bodies[position])
    }

    /// Those in a room, or in its outline.
    fn standing_in(&self, room: &Room, body: &Body) -> Vec<InstanceId> {
        let touches = |(_, column): &&(InstanceId, Body)| {
            column.bounds.common_height(room.span()) >= COMMON_HEIGHT
                && edges(&column.footprint)
                    .flat_map(|edge| along(edge, 0.1))
                    .any(|point| distance(&body.footprint, point) <= NEAR)
        };
        self.near(room, NEAR).filter(touches).map(|&(element, _)| element).collect()
    }

    /// Those that a plumb line meets just under the floor, or over the room before any other room's floor.
    fn under_and_over(&self, survey: &Survey, room: &Room, body: &Body) -> Vec<InstanceId> {
        let meets_at = |slab: &Body, point: DVec2| {
            let (own, theirs) = (body.heights_at(point), slab.heights_at(point));
            let (Some(&floor), Some(&ceiling), Some(&bottom), Some(&top)) =
                (own.first(), own.last(), theirs.first(), theirs.last())
            else {
                return false;
            };
            let ceiling = if own.len() > 1 && ceiling > floor + NEAR { ceiling } else { room.span().max.z };
            let between = Bounds::between(point.extend(ceiling), point.extend(bottom));
            let lies_between = |(_, other): (_, &Body)| {
                other
                    .heights_at(point)
                    .first()
                    .is_some_and(|&level| level > floor + COMMON_HEIGHT && level < bottom + 0.01)
            };
            top >= floor - UNDER_FLOOR
                && bottom <= ceiling + OVER_CEILING
                && (bottom <= ceiling || !survey.rooms_near(between, 0.0).any(lies_between))
        };
        let bounds = |(_, slab): &&(InstanceId, Body)| {
            let common = slab.footprint.intersection(&body.footprint);
            // A slab that runs under the wall may reach a little way into the room's outline.
            let parts = common
                .iter()
                .filter(|part| part.unsigned_area() > 0.1 + NEAR * Euclidean.length(part.exterior()) / 2.0);
            parts.filter_map(|part| part.interior_point()).any(|point| meets_at(slab, vector(point.0)))
        };
        self.near(room, OVER_CEILING).filter(bounds).map(|&(element, _)| element).collect()
    }
}
