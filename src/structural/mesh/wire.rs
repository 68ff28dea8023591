//! The nodes at corners and along lines. All that meet along a line get the same nodes there.

use glam::DVec3;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use crate::structural::system::TOLERANCE;

/// Nodes by their places.
pub(super) struct Finder(RTree<GeomWithData<[f64; 3], usize>>);

pub(super) struct Wire {
    pub nodes: Vec<DVec3>,
    corners: Finder,
    divisions: usize,
    /// The nodes between two corners, from the lower one on.
    pieces: FxHashMap<[usize; 2], std::ops::Range<usize>>,
    /// The corners in cubes as large as the tolerance.
    cubes: FxHashMap<[i64; 3], usize>,
}

impl Finder {
    pub fn new(nodes: impl Iterator<Item = (usize, DVec3)>) -> Self {
        Self(RTree::bulk_load(nodes.map(|(node, place)| GeomWithData::new(place.into(), node)).collect()))
    }

    /// Those in the box round some points, by their numbers.
    pub fn near(&self, points: &[DVec3]) -> Vec<usize> {
        let (low, high) =
            points.iter().fold((DVec3::MAX, DVec3::MIN), |(low, high), &one| (low.min(one), high.max(one)));
        let envelope = AABB::from_corners((low - TOLERANCE).into(), (high + TOLERANCE).into());
        let mut found = Vec::from_iter(self.0.locate_in_envelope(envelope).map(|node| node.data));
        found.sort_unstable();
        found
    }

    pub fn nearest(&self, point: DVec3) -> Option<usize> {
        self.0.nearest_neighbor(point.into()).map(|node| node.data)
    }

    /// Those on a line, from its start to its end.
    fn along(&self, nodes: &[DVec3], [start, end]: [DVec3; 2]) -> Vec<usize> {
        let (direction, mut found) = ((end - start).normalize_or_zero(), self.near(&[start, end]));
        found.retain(|&node| (nodes[node] - start).reject_from_normalized(direction).length() < TOLERANCE);
        found.sort_by(|&a, &b| (nodes[a] - start).dot(direction).total_cmp(&(nodes[b] - start).dot(direction)));
        found
    }
}

impl Wire {
    pub fn new(corners: impl Iterator<Item = DVec3>, divisions: usize) -> Self {
        let mut wire = Self {
            nodes: Vec::new(),
            corners: Finder(RTree::new()),
            divisions,
            pieces: FxHashMap::default(),
            cubes: FxHashMap::default(),
        };
        corners.for_each(|corner| _ = wire.node(corner));
        Self { corners: Finder::new(wire.nodes.iter().copied().enumerate()), ..wire }
    }

    /// The corner within the tolerance of a place, or a new one.
    fn node(&mut self, place: DVec3) -> usize {
        let cube = (place / TOLERANCE).round().to_array().map(|count| count as i64);
        let round = (0..27).map(|at| [cube[0] + at % 3 - 1, cube[1] + at / 3 % 3 - 1, cube[2] + at / 9 - 1]);
        let mut known = round.filter_map(|cube| self.cubes.get(&cube).copied());
        known.find(|&node| self.nodes[node].distance(place) < TOLERANCE).unwrap_or_else(|| {
            *self.cubes.entry(cube).or_insert_with(|| {
                self.nodes.push(place);
                self.nodes.len() - 1
            })
        })
    }

    /// A node of its own, even where another is.
    pub fn add(&mut self, place: DVec3) -> usize {
        self.nodes.push(place);
        self.nodes.len() - 1
    }

    /// The corners on a line, from its start to its end.
    pub fn stops(&mut self, ends: [DVec3; 2]) -> Vec<usize> {
        let [first, last] = ends.map(|end| self.node(end));
        let mut stops = self.corners.along(&self.nodes, [self.nodes[first], self.nodes[last]]);
        stops.retain(|stop| ![first, last].contains(stop));
        stops.insert(0, first);
        stops.extend((first != last).then_some(last));
        stops
    }

    /// A line is cut at each corner on it, and each piece is divided evenly.
    pub fn chain(&mut self, ends: [DVec3; 2]) -> Vec<usize> {
        let stops = self.stops(ends);
        let mut chain = vec![stops[0]];
        for &[start, end] in stops.array_windows() {
            let piece = super::side(start, end);
            let [from, to] = piece.map(|node| self.nodes[node]);
            let count = self.divisions.min((from.distance(to) / (10.0 * TOLERANCE)) as usize).max(1);
            let inner = self.pieces.entry(piece).or_insert_with(|| {
                let first = self.nodes.len();
                self.nodes.extend((1..count).map(|step| from.lerp(to, step as f64 / count as f64)));
                first..self.nodes.len()
            });
            if start < end {
                chain.extend(inner.clone())
            } else {
                chain.extend(inner.clone().rev())
            }
            chain.push(end);
        }
        chain
    }
}
