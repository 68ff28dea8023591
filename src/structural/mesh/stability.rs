//! Where a mesh holds less than it seems to.

use std::collections::BTreeMap;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Chains, Discretised};
use crate::structural::account::Ledger;
use crate::structural::system::{Build, System, TOLERANCE};

/// A shift and a turn of a rigid body.
type Motion = [DVec3; 2];

/// Adds what the orthonormal `known` do not span yet.
fn span(known: &mut Vec<Motion>, motion: Motion) {
    let dot = |a: Motion, b: Motion| a[0].dot(b[0]) + a[1].dot(b[1]);
    let rest = known.iter().fold(motion, |rest, &one| [0, 1].map(|at| rest[at] - one[at] * dot(rest, one)));
    let length = dot(rest, rest).sqrt();
    known.extend((length > 10.0 * TOLERANCE && known.len() < 6).then(|| rest.map(|part| part / length)));
}

impl Discretised {
    /// For each part that its supports leave free to move as a whole, the positions of its groups.
    pub(in crate::structural) fn unsupported_parts(&self) -> Vec<Vec<usize>> {
        let mut leaders = Vec::from_iter(0..self.nodes.len());
        let leader = |leaders: &mut [usize], mut node: usize| {
            while leaders[node] != node {
                leaders[node] = leaders[leaders[node]];
                node = leaders[node];
            }
            node
        };
        for group in &self.groups {
            for &node in group.cells.iter().flatten() {
                let [a, b] = [node, group.cells[0][0]].map(|node| leader(&mut leaders, node));
                leaders[a.max(b)] = a.min(b);
            }
        }
        let mut held = BTreeMap::<usize, Vec<Motion>>::new();
        for (&node, fixed) in &self.fixed {
            let leader = leader(&mut leaders, node);
            let (arm, known) = (self.nodes[node] - self.nodes[leader], held.entry(leader).or_default());
            for (at, axis) in DVec3::AXES.into_iter().enumerate() {
                let motions = [(fixed[at], [axis, arm.cross(axis)]), (fixed[at + 3], [DVec3::ZERO, axis])];
                motions.into_iter().filter(|(is_held, _)| *is_held).for_each(|(_, motion)| span(known, motion));
            }
        }
        let mut parts = BTreeMap::<usize, Vec<usize>>::new();
        for (index, group) in self.groups.iter().enumerate() {
            parts.entry(leader(&mut leaders, group.cells[0][0])).or_default().push(index);
        }
        parts
            .into_iter()
            .filter(|(leader, _)| held.get(leader).is_none_or(|motions| motions.len() < 6))
            .map(|(_, groups)| groups)
            .collect()
    }

    /// A member that misses its joint by a millimetre is not joined.
    pub(super) fn note_open_joints(&self, system: &System, chains: &Chains, ledger: &mut Ledger<'_>) {
        let nodes_of = |group: &super::CellGroup| FxHashSet::from_iter(group.cells.iter().flatten().copied());
        let joined = FxHashSet::from_iter(system.joints.iter().flat_map(|joint| &joint.members));
        let groups = self.groups.iter().map(|group| (system.bearers[group.bearer].source, group));
        let nodes = FxHashMap::from_iter(
            groups.filter(|(source, _)| joined.contains(source)).map(|(source, group)| (source, nodes_of(group))),
        );
        for joint in &system.joints {
            let chain = chains.of([joint.points[0], joint.points[joint.points.len() - 1]]);
            let misses = |member: &&_| {
                nodes.get(*member).is_some_and(|own| !chain.iter().flatten().any(|node| own.contains(node)))
            };
            for &member in joint.members.iter().filter(misses) {
                ledger.assume(Some(member), "it does not reach a connection that it has, and is not joined there");
            }
        }
    }

    /// A shell has no stiffness against turning in its own plane.
    pub(super) fn note_swivels(&self, system: &System, ledger: &mut Ledger<'_>) {
        // None where shells meet at an angle.
        let mut normals = FxHashMap::<usize, Option<DVec3>>::default();
        for group in &self.groups {
            let Build::Shell(panel, _) = &group.build else { continue };
            let normal = panel.normal();
            for &node in group.cells.iter().flatten() {
                normals.entry(node).or_insert(Some(normal)).take_if(|known| known.dot(normal).abs() < 0.99);
            }
        }
        let beams = || self.groups.iter().filter(|group| matches!(group.build, Build::Beam(..)));
        let mut bars = FxHashMap::<usize, usize>::default();
        beams().flat_map(|group| &group.cells).flatten().for_each(|&node| *bars.entry(node).or_default() += 1);
        let free_axis =
            |node: usize, count| normals.get(&node).copied().flatten().filter(|_| bars.get(&node).copied() == count);
        for group in beams() {
            let swivels = |[end, next]: [usize; 2]| {
                let is_askew =
                    |normal: DVec3| (self.nodes[next] - self.nodes[end]).normalize().dot(normal).abs() < 0.99;
                !normals.contains_key(&next) && free_axis(end, Some(1)).is_some_and(is_askew)
            };
            if group.cells.iter().any(|cell| swivels([cell[0], cell[1]]) || swivels([cell[1], cell[0]])) {
                let source = system.bearers[group.bearer].source;
                ledger.assume(Some(source), "it meets a shell at one node, and can swivel there in the shell's plane");
            }
        }
        for (&node, [_, moment]) in &self.forces {
            if free_axis(node, None).is_some_and(|normal| moment.dot(normal).abs() > 1e-6 * moment.length()) {
                ledger.assume(
                    None,
                    format!("the moment at {:.3} acts in a shell's plane, which cannot take it", self.nodes[node]),
                );
            }
        }
    }
}
