//! The floors of all rooms, and the doors, open sides and stairs that link them.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::floor::{Floor, Spot};
use crate::building::geometry::distance;
use crate::building::survey::{LEVEL, SPLIT_LEVEL};
use crate::building::{ApertureKind, Layout, RoomId, Stair};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Read, Unreadable};
use crate::mesh::{Bounds, ShapeFault};

/// The work in a room grows faster than its corners.
const MOST_CORNERS: usize = 4_000;

/// From one gate to another on a different floor.
pub(super) struct Crossing {
    pub to: usize,
    pub length: f64,
    /// The treads of a stair, in the order of the link.
    pub between: Vec<DVec3>,
}

pub(crate) struct Network {
    pub(super) layout: Arc<Layout>,
    pub(super) floors: Vec<Floor>,
    /// For each room.
    of_room: Vec<Read<Vec<usize>>>,
    /// The gates of all floors, and the corners that one walks round.
    pub(super) spots: Vec<Spot>,
    pub(super) is_corner: Vec<bool>,
    /// For each floor, its spots.
    pub(super) on_floor: Vec<Vec<usize>>,
    pub(super) links: Vec<Crossing>,
    /// For each spot, its links.
    pub(super) leaving: Vec<Vec<usize>>,
    /// Where doors, windows and stairs are reached.
    pub(super) places: FxHashMap<InstanceId, Read<Vec<Spot>>>,
    /// Why there may be more links.
    pub(super) doubt: Option<Unreadable>,
}

impl Network {
    pub(super) fn new(model: &Model, control: &Control) -> Result<Self, Cancelled> {
        let layout = Layout::of(model, None, control)?;
        let (floors, of_room, spots, is_corner, on_floor, links, leaving, places) = <_>::default();
        let mut network = Self {
            layout: Arc::clone(&layout),
            floors,
            of_room,
            spots,
            is_corner,
            on_floor,
            links,
            leaving,
            places,
            doubt: None,
        };
        for (id, room) in layout.rooms().iter().enumerate() {
            control.go_on()?;
            let plans = room.plans().filter(|_| !room.is_zone);
            let floors: Vec<usize> = plans.map(|(span, plan)| network.add_floor(id, span.min.z, true, plan)).collect();
            let is_intricate = floors.iter().any(|&floor| network.floors[floor].corner_count() > MOST_CORNERS);
            let usable =
                if is_intricate { Err(model.shape_fault(room.instance, ShapeFault::TooIntricate)) } else { Ok(floors) };
            network.of_room.push(room.body.as_ref().map_err(|&cause| cause).and(usable));
        }
        for threshold in &layout.thresholds {
            for &point in &threshold.points {
                if let [Some(a), Some(b)] = threshold.rooms.map(|room| network.spot_in(room, point)) {
                    let gates = [a, b].map(|spot| network.add_spot(spot, false));
                    network.link(gates, 0.0, Vec::new());
                }
            }
        }
        for aperture in &layout.survey.apertures {
            // One stands under a window.
            let foot = |room: RoomId| {
                if aperture.kind == ApertureKind::Door {
                    aperture.centre
                } else {
                    aperture.centre.with_z(layout.rooms()[room].floor_under(aperture.centre))
                }
            };
            let spots = aperture
                .sides
                .iter()
                .filter_map(|side| side.first())
                .filter_map(|&room| network.spot_in(room, foot(room)))
                .collect();
            network.places.insert(aperture.element, Ok(spots));
        }
        network.places.extend(layout.doubted_doors.iter().map(|&(door, cause)| (door, Err(cause))));
        layout.survey.stairs.iter().for_each(|stair| network.add_stair(stair));
        let lost_rooms = network
            .of_room
            .iter()
            .zip(layout.rooms())
            .filter(|(_, room)| !room.is_zone)
            .find_map(|(floors, _)| floors.as_ref().err().copied());
        let is_passed = |&&(element, _): &&(InstanceId, Unreadable)| {
            !["IfcWall", "IfcCurtainWall", "IfcWindow"].iter().any(|class| model.is_a(element, class))
        };
        let lost_passages =
            layout.doubts.iter().chain(layout.survey.unplaced.iter().filter(is_passed)).map(|&(_, cause)| cause).next();
        Ok(Self { doubt: lost_passages.or(lost_rooms).or_else(|| layout.gap(model)), ..network })
    }

    fn add_floor(&mut self, room: RoomId, height: f64, is_real: bool, plan: &geo::MultiPolygon) -> usize {
        let floor = Floor::new(self.floors.len(), room, height, is_real, plan);
        self.on_floor.push(Vec::new());
        if floor.corner_count() <= MOST_CORNERS {
            floor.turning_points().for_each(|corner| _ = self.add_spot(corner, true));
        }
        self.floors.push(floor);
        self.floors.len() - 1
    }

    fn add_spot(&mut self, spot: Spot, is_corner: bool) -> usize {
        self.on_floor[spot.floor].push(self.spots.len());
        self.spots.push(spot);
        self.is_corner.push(is_corner);
        self.leaving.push(Vec::new());
        self.spots.len() - 1
    }

    fn link(&mut self, [a, b]: [usize; 2], length: f64, between: Vec<DVec3>) {
        let back = between.iter().rev().copied().collect();
        for (from, crossing) in
            [(a, Crossing { to: b, length, between }), (b, Crossing { to: a, length, between: back })]
        {
            self.leaving[from].push(self.links.len());
            self.links.push(crossing);
        }
    }

    /// A place high in a room is on a landing, which becomes a floor of its own.
    fn spot_in(&mut self, room: RoomId, point: DVec3) -> Option<Spot> {
        let (layout, gap) = (Arc::clone(&self.layout), |floor: &Floor| (floor.height - point.z).abs());
        let own = self.of_room[room].as_ref().ok()?.iter().map(|&floor| &self.floors[floor]);
        let closest = own.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let plan = layout.rooms()[room].plan_at(point.z)?;
        // A floor may slope, or step up.
        if gap(closest) <= SPLIT_LEVEL || closest.is_real && layout.rooms()[room].has_floor_at(point, LEVEL) {
            return closest.spot(point);
        }
        let landing = self.add_floor(room, point.z, false, plan);
        self.of_room[room].iter_mut().for_each(|floors| floors.push(landing));
        self.floors[landing].spot(point)
    }

    fn add_stair(&mut self, stair: &Stair) {
        let mut stops: Vec<(usize, Spot)> =
            stair.stops.iter().filter_map(|&(at, room)| Some((at, self.spot_in(room, stair.line[at])?))).collect();
        // It also serves the landings that it passes, such as one with a door half way up.
        let around = Bounds::of(stair.line.iter().copied()).unwrap_or_default();
        for (room, _) in self.layout.survey.rooms_near(around, 0.0) {
            for floor in
                self.of_room[room].iter().flatten().map(|&floor| &self.floors[floor]).filter(|floor| !floor.is_real)
            {
                let rise = |at: usize| (stair.line[at].z - floor.height).abs();
                let passing = (0..stair.line.len())
                    .filter(|&at| rise(at) <= LEVEL && distance(&floor.outline, stair.line[at].truncate()) == 0.0);
                stops.extend(
                    passing
                        .min_by(|&a, &b| rise(a).total_cmp(&rise(b)))
                        .and_then(|at| Some((at, floor.spot(stair.line[at])?))),
                );
            }
        }
        stops.sort_by_key(|&(at, _)| at);
        let gates: Vec<(usize, usize)> = stops.iter().map(|&(at, spot)| (at, self.add_spot(spot, false))).collect();
        for pair in gates.windows(2) {
            let line = &stair.line[pair[0].0..=pair[1].0];
            let climb: f64 = line.windows(2).map(|step| step[0].distance(step[1])).sum();
            self.link([pair[0].1, pair[1].1], if line.len() > 1 { climb.hypot(stair.run) } else { 0.0 }, line.to_vec());
        }
        self.places.insert(stair.element, Ok(stops.into_iter().map(|(_, spot)| spot).collect()));
    }

    pub(super) fn floors_of(&self, room: RoomId) -> Read<impl Iterator<Item = usize>> {
        self.of_room[room].as_ref().map(|floors| floors.iter().copied()).map_err(|&cause| cause)
    }

    pub(super) fn gates_of(&self, room: RoomId) -> impl Iterator<Item = Spot> {
        let spots = self.of_room[room].iter().flatten().flat_map(|&floor| &self.on_floor[floor]);
        spots.filter(|&&spot| !self.is_corner[spot]).map(|&spot| self.spots[spot])
    }
}
