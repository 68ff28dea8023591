//! Between which rooms one can walk. Position and the exporter's space boundaries complete each other.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::entrances::{self, Ground};
use super::obstacles::Obstacles;
use super::open::OpenSides;
use super::{Passage, Threshold};
use crate::building::boundaries::Written;
use crate::building::geometry::{distance, nearest};
use crate::building::survey::{ApertureKind, BARRED_AT, LEVEL, SPLIT_LEVEL};
use crate::building::{Aperture, Body, RoomId, Survey};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Unreadable};

/// The least size of a door or an opening that one walks through.
pub(super) const NARROWEST: f64 = 0.5;
const LOWEST: f64 = 1.5;
/// A room that is this small, in m², and yet this high is a lift's shaft.
const LARGEST_LIFT: f64 = 10.0;
const LOWEST_LIFT: f64 = 5.0;
/// A room that is further than this from a door's middle is not bounded by it, whatever the exporter says.
const BESIDE: f64 = 1.0;

#[derive(Default)]
pub(super) struct Access {
    pub pairs: Vec<([RoomId; 2], Passage)>,
    pub thresholds: Vec<Threshold>,
    pub entrances: Vec<(InstanceId, RoomId)>,
    pub outer_doors: Vec<(InstanceId, RoomId)>,
    pub doubts: Vec<(InstanceId, Unreadable)>,
    pub doubted_doors: Vec<(InstanceId, Unreadable)>,
}

struct Finder<'a> {
    model: &'a Model,
    survey: &'a Survey,
    written: &'a Written,
    obstacles: &'a Obstacles<'a>,
    ground: Ground,
    found: Access,
    stairs: Vec<Vec<RoomId>>,
}

pub(super) fn find(model: &Model, survey: &Survey, control: &Control) -> Result<Access, Cancelled> {
    let (written, ground) = (Written::of(model), Ground::of(model));
    let obstacles = &Obstacles::new(model, survey, written);
    let mut finder = Finder { model, survey, written, obstacles, ground, found: Access::default(), stairs: Vec::new() };
    for aperture in survey.apertures.iter().filter(|one| one.is_hatch || one.width >= NARROWEST && one.height >= LOWEST)
    {
        match aperture.kind {
            ApertureKind::Door => finder.door(aperture),
            ApertureKind::Empty => finder.empty_opening(aperture, control)?,
            ApertureKind::Window => {}
        }
    }
    for stair in &survey.stairs {
        finder.stair(stair.element, stair.stops.iter().map(|&(_, room)| room).collect());
    }
    survey.unplaced.iter().for_each(|&(element, cause)| finder.unplaced(element, cause));
    finder.virtual_elements();
    let Finder { mut found, stairs, .. } = finder;
    let (open, doubted) = OpenSides { survey, written, obstacles }.find(control)?;
    found.thresholds.extend(open);
    found.doubts.extend(doubted);
    found.doubts.sort_unstable();
    found.doubts.dedup();
    let mut pairs = BTreeMap::new();
    let by_stairs = stairs
        .iter()
        .flat_map(|rooms| rooms.iter().flat_map(move |&a| rooms.iter().map(move |&b| ([a, b], Passage::Stair))));
    for ([a, b], passage) in
        found.thresholds.iter().map(|one| (one.rooms, one.passage)).chain(by_stairs).filter(|([a, b], _)| a != b)
    {
        pairs
            .entry([a.min(b), a.max(b)])
            .and_modify(|known: &mut Passage| *known = passage.min(*known))
            .or_insert(passage);
    }
    Ok(Access { pairs: pairs.into_iter().collect(), ..found })
}

impl Finder<'_> {
    /// The rooms that the exporter says an element bounds.
    fn bounded(&self, element: InstanceId) -> Vec<RoomId> {
        let rooms = self.written.spaces_of(element).iter().filter_map(|&space| self.survey.room_of(space));
        rooms.filter(|&room| !self.survey.rooms[room].is_zone).collect()
    }

    fn join(&mut self, rooms: [RoomId; 2], element: InstanceId, passage: Passage, at: Option<&Aperture>) {
        let points = Vec::from_iter(at.map(|aperture| aperture.centre));
        self.found.thresholds.push(Threshold { rooms, element: Some(element), passage, points });
    }

    /// Whether one gets from a room's floor to a sill: by a few steps, a stair or a lift.
    fn is_reached(&self, id: RoomId, aperture: &Aperture, steps: f64) -> bool {
        let room = &self.survey.rooms[id];
        let is_shaft = room.area().is_some_and(|area| area <= LARGEST_LIFT) && room.span().height() > LOWEST_LIFT;
        room.body.is_err()
            || is_shaft
            || room.has_floor_at(aperture.centre, steps)
            || self.survey.has_landing(id, aperture.centre.z)
    }

    fn door(&mut self, door: &Aperture) {
        let mut bounded = self.bounded(door.element);
        let gap = |body: &Body| distance(&body.footprint, door.centre.truncate()) - door.thickness / 2.0;
        bounded.retain(|&room| self.survey.rooms[room].body.as_ref().ok().is_none_or(|body| gap(body) <= BESIDE));
        // Of the rooms on one side, one that the exporter names comes first.
        let pick = |side: &Vec<RoomId>| {
            side.iter().find(|room| bounded.len() == 2 && bounded.contains(room)).or(side.first()).copied()
        };
        let sides = door.sides.each_ref().map(pick);
        let mut rooms: BTreeSet<RoomId> = sides.into_iter().flatten().collect();
        // Exporters also name a room that the door only touches, which is then on the side of the other one.
        let side_of = |room: RoomId| {
            let entry = nearest(&self.survey.rooms[room].body.as_ref().ok()?.footprint, door.centre.truncate())?;
            Some(usize::from((entry - door.centre.truncate()).dot(door.normal) > 0.0))
        };
        let completing: Vec<_> = bounded
            .iter()
            .copied()
            .filter(|&room| {
                !rooms.contains(&room) && side_of(room).is_none_or(|side| sides[side].is_none() || sides[0] == sides[1])
            })
            .collect();
        if rooms.len() + completing.len() <= 2 {
            rooms.extend(completing);
        }
        let indoors: Vec<RoomId> = rooms.iter().copied().filter(|&room| !self.survey.rooms[room].is_outdoors).collect();
        // A second leaf may stand where a room starts away from the door's wall.
        let ends = [rooms.first(), rooms.last()].map(|room| room.map(|&room| &self.survey.rooms[room]));
        if let [Some(a), Some(b)] = ends
            && [a, b].iter().filter_map(|room| room.body.as_ref().ok()).any(|body| gap(body) > 0.1 && !door.is_hatch)
            && let Some(doubt) = self.obstacles.lost_wall([a, b])
        {
            self.found.doubted_doors.push((door.element, doubt.1));
            return self.found.doubts.push(doubt);
        }
        if let [a, b] = Vec::from_iter(rooms)[..]
            && (door.is_hatch || [a, b].iter().all(|&room| self.is_reached(room, door, SPLIT_LEVEL)))
        {
            self.join([a, b], door.element, Passage::Door, Some(door));
        }
        if let [room] = indoors[..]
            && sides != [Some(room); 2]
            && entrances::leads_outside(self.model, self.survey, door, room)
        {
            self.found.outer_doors.push((door.element, room));
            if self.ground.is_near(self.model, &self.survey.rooms[room], door.centre.z) {
                self.found.entrances.push((door.element, room));
            }
        }
    }

    fn empty_opening(&mut self, opening: &Aperture, control: &Control) -> Result<(), Cancelled> {
        let [Some(&a), Some(&b)] = opening.sides.each_ref().map(|side| side.first()) else { return Ok(()) };
        // Some exporters do not say which opening a window fills.
        let is_in_it = |other: &Aperture| {
            other.kind == ApertureKind::Window && other.middle().distance(opening.middle()) < opening.width / 2.0
        };
        // An opening may start under the floor.
        let is_reached = |room: RoomId, steps| {
            let floor = self.survey.rooms[room].span().min.z - opening.centre.z;
            self.is_reached(room, opening, steps) || (0.0..opening.height - LOWEST).contains(&floor)
        };
        let is_walked = |(one, other)| is_reached(one, LEVEL) && is_reached(other, SPLIT_LEVEL);
        if ![(a, b), (b, a)].into_iter().any(is_walked)
            || self.survey.apertures_near(opening.bounds(), opening.thickness).any(is_in_it)
        {
            return Ok(());
        }
        let (screens, across) =
            (self.obstacles.screens(control)?, opening.normal.extend(0.0) * (opening.thickness / 2.0 + 0.1));
        let is_screened = |share: f64| {
            let [start, end] = opening.ends();
            BARRED_AT.iter().any(|&height| {
                let middle = start.lerp(end, share).extend(opening.centre.z) + DVec3::Z * height;
                // A proxy in an opening is mostly a door, such as a lift's.
                screens.placed.block(middle - across, middle + across, |screen| !self.model.is_a(screen, "IfcPlate"))
            })
        };
        match self.obstacles.any_lost(screens, [a, b].map(|room| &self.survey.rooms[room])) {
            _ if [0.2, 0.5, 0.8].into_iter().all(is_screened) => {}
            Some(doubt) => self.found.doubts.push(doubt),
            None => self.join([a, b], opening.element, Passage::Opening, Some(opening)),
        }
        Ok(())
    }

    /// Where position gives only one room, the exporter may name another on a different level.
    fn stair(&mut self, element: InstanceId, mut rooms: Vec<RoomId>) {
        rooms.sort_unstable();
        rooms.dedup();
        let floor = |room: RoomId| self.survey.rooms[room].body.as_ref().ok().map(|body| body.bounds.min.z);
        for room in self.bounded(element) {
            let is_on_a_new_level = rooms.iter().all(|&known| {
                known != room && floor(known).zip(floor(room)).is_none_or(|(a, b)| (a - b).abs() > LEVEL)
            });
            if rooms.len() < 2 && is_on_a_new_level {
                rooms.push(room);
            }
        }
        self.stairs.push(rooms);
    }

    /// Only space boundaries can say what it joins. Walls and windows are left to `Obstacles`.
    fn unplaced(&mut self, element: InstanceId, cause: Unreadable) {
        let (model, rooms) = (self.model, self.bounded(element));
        if ["IfcWall", "IfcCurtainWall", "IfcWindow"].iter().any(|class| model.is_a(element, class)) {
            return;
        }
        let passage = if model.is_a(element, "IfcDoor") { Passage::Door } else { Passage::Opening };
        match rooms[..] {
            [_, _] if passage != Passage::Door && !model.is_a(element, "IfcOpeningElement") => {
                self.stair(element, Vec::new())
            }
            [a, b] => self.join([a, b], element, passage, None),
            [room] if passage == Passage::Door && self.written.is_external(element) => {
                if self.ground.has_room(model, &self.survey.rooms[room]) {
                    self.found.entrances.push((element, room));
                }
            }
            _ => self.found.doubts.push((element, cause)),
        }
    }

    /// They join the rooms of which one has no shape. Others show by their shapes whether they are open.
    fn virtual_elements(&mut self) {
        for element in self.model.instances_of("IfcVirtualElement") {
            if let [a, b] = self.bounded(element)[..]
                && [a, b].iter().any(|&room| self.survey.rooms[room].body.is_err())
            {
                self.join([a, b], element, Passage::Opening, None);
            }
        }
    }
}
