//! Between which rooms one can walk: through doors, over open boundaries, and up stairs.

use std::collections::BTreeMap;

use geo::{Area, BooleanOps, Distance, Euclidean, Point, Rect};
use rustc_hash::FxHashSet;

use super::adjacency::Index;
use super::{Layout, Passage, RoomId};
use crate::ifc::geometry::Bounds;
use crate::ifc::{InstanceId, Model, Relationship, Way};

/// How far beyond a stair's box its landing may start, in metres.
const LANDING: f64 = 0.5;

/// The space boundaries of a model, by room.
#[derive(Default)]
struct Boundaries {
    of_element: BTreeMap<InstanceId, Vec<RoomId>>,
    /// The rooms with a boundary that is no physical one.
    open: FxHashSet<RoomId>,
    /// The elements that bound a room against the outside.
    external: FxHashSet<InstanceId>,
}

impl Boundaries {
    fn of(model: &Model, layout: &Layout) -> Self {
        let (rooms, mut boundaries) = (layout.by_instance(), Self::default());
        for boundary in model.instances_of("IfcRelSpaceBoundary") {
            let Some(&room) = model.reference(boundary, "RelatingSpace").and_then(|space| rooms.get(&space)) else {
                continue;
            };
            let is = |attribute, item: &str| {
                model.value(boundary, attribute).enumeration().is_some_and(|found| found == item)
            };
            boundaries.open.extend(is("PhysicalOrVirtualBoundary", "VIRTUAL").then_some(room));
            if let Some(element) = model.reference(boundary, "RelatedBuildingElement") {
                boundaries.of_element.entry(element).or_default().push(room);
                boundaries.external.extend(is("InternalOrExternalBoundary", "EXTERNAL").then_some(element));
            }
        }
        for rooms in boundaries.of_element.values_mut() {
            rooms.sort_unstable();
            rooms.dedup();
        }
        boundaries
    }

    fn rooms(&self, element: InstanceId) -> Vec<RoomId> {
        self.of_element.get(&element).cloned().unwrap_or_default()
    }
}

pub(super) fn connect(layout: &mut Layout, model: &Model, index: &Index, touching: &[[RoomId; 2]]) {
    let boundaries = Boundaries::of(model, layout);
    let (mut access, mut exits) = (BTreeMap::new(), Vec::new());
    let mut join = |rooms: &[RoomId], passage| {
        for (position, &a) in rooms.iter().enumerate() {
            rooms[position + 1..]
                .iter()
                .filter(|&&b| a != b)
                .for_each(|&b| _ = access.entry([a.min(b), a.max(b)]).or_insert(passage));
        }
    };
    for door in model.instances_of("IfcDoor") {
        let bounded = boundaries.rooms(door);
        let is_external = bounded.is_empty() || boundaries.external.contains(&door);
        let sides = || model.bounds(door).map(|at| beside(layout, index, at)).unwrap_or_default();
        let rooms = match bounded.len() {
            0 => sides(),
            1 | 2 => bounded,
            // A door has two sides, though exporters also name a room that it only touches.
            _ => Some(sides())
                .filter(|two| two.len() == 2 && two.iter().all(|id| bounded.contains(id)))
                .unwrap_or(bounded),
        };
        join(&rooms, Passage::Door);
        exits.extend(rooms.first().filter(|_| is_external && rooms.len() == 1));
    }
    let fills = Relationship::named(model.schema(), "IfcRelFillsElement");
    for (&element, rooms) in &boundaries.of_element {
        if model.is_a(element, "IfcVirtualElement")
            || model.is_a(element, "IfcOpeningElement") && model.related(element, fills, Way::Down).known.is_empty()
        {
            join(rooms, Passage::Opening);
        }
    }
    // Some exporters give an open boundary no element, and some give no boundaries at all.
    let is_open = |pair: &&[RoomId; 2]| {
        boundaries.of_element.is_empty() || pair.iter().any(|room| boundaries.open.contains(room))
    };
    touching.iter().filter(is_open).chain(&layout.intersects).for_each(|pair| join(pair, Passage::Opening));
    for stair in ["IfcStair", "IfcRamp"].into_iter().flat_map(|class| model.instances_of(class)) {
        let bounded = Some(boundaries.rooms(stair)).filter(|rooms| rooms.len() > 1);
        join(&bounded.or_else(|| ends(layout, index, model.bounds(stair)?)).unwrap_or_default(), Passage::Stair);
    }
    exits.sort_unstable();
    exits.dedup();
    (layout.access, layout.exits) = (access.into_iter().collect(), exits);
}

/// The rooms on the two sides of a door, by its position.
fn beside(layout: &Layout, index: &Index, door: Bounds) -> Vec<RoomId> {
    let centre = (door.min + door.max) / 2.0;
    let distance = |id: RoomId| {
        let body = layout.rooms[id].body_at(centre.z)?;
        Some((Euclidean.distance(&Point::new(centre.x, centre.y), &body.footprint), id))
            .filter(|(gap, _)| *gap <= layout.distance)
    };
    let mut near: Vec<_> = index.near(door, layout.distance).into_iter().filter_map(distance).collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    near.into_iter().take(2).map(|(_, id)| id).collect()
}

/// The rooms at the foot and at the head of a stair: those that cover most of it at each height.
fn ends(layout: &Layout, index: &Index, stair: Bounds) -> Option<Vec<RoomId>> {
    let near = index.near(stair, LANDING);
    let room_at = |height: f64, reach: f64| {
        let around = Rect::new((stair.min.x - reach, stair.min.y - reach), (stair.max.x + reach, stair.max.y + reach))
            .to_polygon();
        let covered = |&id: &RoomId| {
            let body = layout.rooms[id].body_at(height)?;
            Some((body.footprint.intersection(&around).unsigned_area(), id)).filter(|(area, _)| *area > 0.0)
        };
        near.iter().filter_map(covered).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    };
    Some(vec![room_at(stair.min.z + LANDING, 0.0)?, room_at(stair.max.z + LANDING, LANDING)?])
}
