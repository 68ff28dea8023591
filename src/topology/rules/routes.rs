//! Breadth-first search over rooms, some of which end a route.

use std::collections::{BTreeSet, VecDeque};

use super::facts::Neighbours;
use crate::building::RoomId;

pub(super) struct Routes {
    /// For each room, the steps from the nearest start; none if no route leads there.
    pub steps: Vec<Option<usize>>,
    /// For each room that is not reached, the index of its cut-off part in `borders`.
    part: Vec<Option<usize>>,
    /// For each such part, the rooms next to it at which routes end.
    borders: Vec<Vec<RoomId>>,
}

impl Routes {
    /// A route may enter any room, but leaves only those that let it pass.
    pub fn new(neighbours: &Neighbours, is_start: &[bool], lets_pass: impl Fn(RoomId) -> bool) -> Self {
        let mut steps: Vec<Option<usize>> = is_start.iter().map(|&is_start| is_start.then_some(0)).collect();
        let mut pending: VecDeque<RoomId> = (0..steps.len()).filter(|&room| is_start[room]).collect();
        while let Some(room) = pending.pop_front() {
            for &next in neighbours[room].iter().filter(|_| lets_pass(room)) {
                if steps[next].is_none() {
                    steps[next] = steps[room].map(|steps| steps + 1);
                    pending.push_back(next);
                }
            }
        }
        let mut routes = Self { part: vec![None; steps.len()], steps, borders: Vec::new() };
        (0..neighbours.len()).for_each(|room| routes.explore(neighbours, room));
        routes
    }

    fn explore(&mut self, neighbours: &Neighbours, start: RoomId) {
        if self.steps[start].or(self.part[start]).is_some() {
            return;
        }
        let (mut pending, mut border) = (vec![start], BTreeSet::new());
        while let Some(room) = pending.pop() {
            if self.steps[room].is_some() {
                border.insert(room);
            } else if self.part[room].replace(self.borders.len()).is_none() {
                pending.extend(&neighbours[room]);
            }
        }
        self.borders.push(border.into_iter().collect());
    }

    /// The rooms that keep routes from a room. There are none where nothing connects it with a start.
    pub fn blockers(&self, room: RoomId) -> &[RoomId] {
        self.part[room].map_or(&[], |part| &self.borders[part])
    }
}
