//! Dijkstra's search from the targets outwards. Lines of sight are tried only where they would shorten a route.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::floor::{Floor, Spot};
use super::network::Network;
use crate::building::RoomId;
use crate::ifc::InstanceId;

/// A spot from which the rest of the way is known.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub spot: Spot,
    distance: f64,
    next: Onward,
    /// The link by which the next step leads to this one, unless they are on one floor.
    pub link: Option<usize>,
}

#[derive(Clone, Copy)]
enum Onward {
    Target(InstanceId),
    Step(usize),
}

pub(super) struct Field {
    /// First those of the network's spots, which are far where no route leads, and then the targets'.
    steps: Vec<Leg>,
    /// For each floor, the steps that a route across it may head for, the nearest to a target first.
    heads: Vec<Vec<usize>>,
    /// For each floor, how many of those are no corners.
    ways_out: Vec<usize>,
}

impl Field {
    pub fn new(network: &Network, seeds: Vec<(Spot, InstanceId)>, closed: &[RoomId]) -> Self {
        let far = |&spot: &Spot| Leg { spot, distance: f64::INFINITY, next: Onward::Step(0), link: None };
        let at_target = |(spot, target)| Leg { spot, distance: 0.0, next: Onward::Target(target), link: None };
        let mut steps: Vec<Leg> = network.spots.iter().map(far).chain(seeds.into_iter().map(at_target)).collect();
        let (mut heads, mut ways_out) = (vec![Vec::new(); network.floors.len()], vec![0; network.floors.len()]);
        // The bits of numbers that are not negative are in the order of the numbers.
        let mut pending: BinaryHeap<_> =
            (network.spots.len()..steps.len()).map(|seed| Reverse((0_u64, seed))).collect();
        while let Some(Reverse((bits, at))) = pending.pop() {
            let Leg { spot, distance, link, .. } = steps[at];
            if bits != distance.to_bits() {
                continue;
            }
            let mut reach = |steps: &mut [Leg], other: usize, distance: f64, link| {
                steps[other] = Leg { distance, next: Onward::Step(at), link, ..steps[other] };
                pending.push(Reverse((distance.to_bits(), other)));
            };
            for &link in network.leaving.get(at).into_iter().flatten() {
                let (other, further) = (network.links[link].to, distance + network.links[link].length);
                if further < steps[other].distance {
                    reach(&mut steps, other, further, Some(link));
                }
            }
            // A gate that was reached across its own floor shortens no way on that floor.
            let is_corner = network.is_corner.get(at) == Some(&true);
            if !is_corner && link.is_none() && at < network.spots.len() {
                continue;
            }
            heads[spot.floor].push(at);
            ways_out[spot.floor] += usize::from(!is_corner);
            let is_closed = closed.contains(&network.floors[spot.floor].room);
            for &other in network.on_floor[spot.floor].iter().filter(|&&other| !is_closed || network.is_corner[other]) {
                let further = distance + spot.at.truncate().distance(steps[other].spot.at.truncate());
                if further < steps[other].distance
                    && network.floors[spot.floor].is_in_sight(spot.inside, steps[other].spot.inside)
                {
                    reach(&mut steps, other, further, None);
                }
            }
        }
        Self { steps, heads, ways_out }
    }

    pub fn ways_out(&self, floor: &Floor) -> usize {
        self.ways_out[floor.id]
    }

    /// The length of the shortest route from a spot, and its first step. Any that is no longer than `enough` will do.
    pub fn best(&self, floor: &Floor, from: Spot, enough: f64) -> Option<(f64, usize)> {
        let mut best: Option<(f64, usize)> = None;
        for &head in &self.heads[floor.id] {
            let (Leg { spot, distance, .. }, shortest) = (self.steps[head], best.map_or(f64::INFINITY, |best| best.0));
            if distance >= shortest || shortest <= enough {
                break;
            }
            let length = distance + spot.at.truncate().distance(from.at.truncate());
            if length < shortest && floor.is_in_sight(from.inside, spot.inside) {
                best = Some((length, head));
            }
        }
        best
    }

    /// A step and those after it.
    pub fn onward(&self, first: usize) -> impl Iterator<Item = Leg> {
        let next = |step: &Leg| if let Onward::Step(next) = step.next { Some(self.steps[next]) } else { None };
        std::iter::successors(Some(self.steps[first]), next)
    }

    pub fn target(&self, first: usize) -> InstanceId {
        let target = |step: Leg| if let Onward::Target(target) = step.next { Some(target) } else { None };
        self.onward(first).find_map(target).expect("each step that was reached leads to a target")
    }
}
