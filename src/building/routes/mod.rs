//! Walking routes: straight inside rooms, round their corners, through the middles of doors, and along stairs.

mod ends;
mod floor;
mod network;
mod search;
mod worst;

use glam::DVec3;
use rustc_hash::FxHashMap;

pub(super) use network::Network;

use super::{Kept, RoomId, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Read, Unreadable};
use floor::Spot;
use search::Field;

/// The shortest way from a room's worst point, or from an element, to the nearest target.
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    /// In metres.
    pub length: f64,
    /// The spaces passed, in order.
    pub rooms: Vec<InstanceId>,
    pub target: InstanceId,
    /// On the floor, from the start.
    pub line: Vec<DVec3>,
}

/// The routes from everywhere to some targets.
pub(crate) struct Routes<'m> {
    model: &'m Model,
    network: &'m Network,
    field: Field,
    /// For each room that is a target or lies in one, that target.
    arrived: FxHashMap<RoomId, InstanceId>,
    /// Why there may be shorter routes than these, or more of them.
    pub doubt: Option<Unreadable>,
}

/// Works out what all routes of a model share.
pub(crate) fn prepare<'m>(model: &'m Model, control: &Control) -> Result<&'m Network, Cancelled> {
    keep(&Kept::of(model).network, || Network::new(model, control))
}

impl<'m> Routes<'m> {
    /// `targets` are spaces and elements. No route leads through the `closed` rooms.
    pub fn to(
        model: &'m Model,
        targets: &[InstanceId],
        closed: &[RoomId],
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let network = prepare(model, control)?;
        network.prepare_places(model, targets, control)?;
        let (mut seeds, mut arrived, mut doubt) = (Vec::new(), FxHashMap::default(), network.doubt);
        for &target in targets {
            let spots = match network.rooms_of(model, target) {
                Some(rooms) => rooms.map(|rooms| {
                    arrived.extend(rooms.iter().map(|&room| (room, target)));
                    rooms.into_iter().flat_map(|room| network.gates_of(room)).collect()
                }),
                None => network.places_of(model, target),
            };
            match spots {
                Ok(spots) => seeds.extend(spots.into_iter().map(|spot: Spot| (spot, target))),
                Err(cause) => doubt = doubt.or(Some(cause)),
            }
        }
        Ok(Self { model, network, field: Field::new(network, seeds, closed), arrived, doubt })
    }

    /// None if no route is known. A zone has that of the worst room in it.
    pub fn from(&self, object: InstanceId) -> Read<Option<Walk>> {
        let by_length = |a: &Walk, b: &Walk| a.length.total_cmp(&b.length);
        match self.network.rooms_of(self.model, object) {
            Some(rooms) => {
                let walks = rooms?.into_iter().map(|room| self.leaving(room)).collect::<Read<Option<Vec<_>>>>()?;
                Ok(walks.and_then(|walks| walks.into_iter().max_by(by_length)))
            }
            None => Ok(self
                .network
                .places_of(self.model, object)?
                .into_iter()
                .filter_map(|spot| self.starting_at(spot))
                .min_by(by_length)),
        }
    }

    fn leaving(&self, room: RoomId) -> Read<Option<Walk>> {
        let floors = self.network.floors_of(room)?.filter(|&floor| self.network.floors[floor].is_real);
        let worst = floors.map(|floor| match self.arrived.contains_key(&room) {
            true => self.starting_at(self.network.floors[floor].corners_to_start_from().next()?),
            false => self.starting_at(worst::spot(&self.network.floors[floor], &self.field)?),
        });
        Ok(worst
            .collect::<Option<Vec<_>>>()
            .and_then(|walks| walks.into_iter().max_by(|a, b| a.length.total_cmp(&b.length))))
    }

    fn starting_at(&self, start: Spot) -> Option<Walk> {
        let space = |spot: Spot| self.network.layout.rooms()[self.network.floors[spot.floor].room].instance;
        if let Some(&target) = self.arrived.get(&self.network.floors[start.floor].room) {
            return Some(Walk { length: 0.0, rooms: vec![space(start)], target, line: vec![start.at] });
        }
        let (length, first) = self.field.best(&self.network.floors[start.floor], start, 0.0)?;
        let (mut rooms, mut line) = (vec![space(start)], vec![start.at]);
        for step in self.field.onward(first) {
            rooms.push(space(step.spot));
            line.push(step.spot.at);
            line.extend(step.link.into_iter().flat_map(|link| self.network.links[link].between.iter().rev()));
        }
        rooms.dedup();
        line.dedup();
        Some(Walk { length: (length * 100.0).round() / 100.0, rooms, target: self.field.target(first), line })
    }
}
