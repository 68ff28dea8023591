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
    /// The nodes in cubes as large as the tolerance.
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
    pub fn along(&self, nodes: &[DVec3], [start, end]: [DVec3; 2]) -> Vec<usize> {
        let (direction, mut found) = ((end - start).normalize_or_zero(), self.near(&[start, end]));
        found.retain(|&node| (nodes[node] - start).reject_from_normalized(direction).length() < TOLERANCE);
        found.sort_by(|&a, &b| (nodes[a] - start).dot(direction).total_cmp(&(nodes[b] - start).dot(direction)));
        found
    }
}

impl Wire {
    pub fn new(corners: impl Iterator<Item = DVec3>, divisions: usize) -> Self {
        let mut wire =
            Self { nodes: Vec::new(), corners: Finder(RTree::new()), divisions, cubes: FxHashMap::default() };
        corners.for_each(|corner| _ = wire.node(corner));
        Self { corners: Finder::new(wire.nodes.iter().copied().enumerate()), ..wire }
    }

    /// The node within the tolerance of a place, or a new one.
    pub fn node(&mut self, place: DVec3) -> usize {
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

    /// A line is cut at each corner on it, and each piece is divided evenly.
    pub fn chain(&mut self, ends: [DVec3; 2]) -> Vec<usize> {
        let [first, last] = ends.map(|end| self.node(end));
        let mut stops = self.corners.along(&self.nodes, [self.nodes[first], self.nodes[last]]);
        stops.retain(|stop| ![first, last].contains(stop));
        let mut chain = vec![first];
        for stop in stops.into_iter().chain([last]) {
            let (from, to) = (self.nodes[chain[chain.len() - 1]], self.nodes[stop]);
            let pieces = self.divisions.min((from.distance(to) / (10.0 * TOLERANCE)) as usize);
            chain.extend((1..pieces).map(|step| self.node(from.lerp(to, step as f64 / pieces as f64))));
            chain.push(stop);
        }
        chain.dedup();
        chain
    }
}
