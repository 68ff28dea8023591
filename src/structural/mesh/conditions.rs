//! Puts supports and loads on the nodes.

use glam::DVec3;

use super::faces::Flat;
use super::wire::Finder;
use super::{Chains, Discretised, Nodes, size};
use crate::ifc::InstanceId;
use crate::structural::Conversion;
use crate::structural::account::Ledger;
use crate::structural::system::{Build, Joint, Load, Panel, System, TOLERANCE, Wrench};

const GRAVITY: f64 = 9.806_65;
/// In metres: how far a support or a load at a point is moved to meet a node.
const REACH: f64 = 0.5;

impl Discretised {
    pub(super) fn apply(&mut self, system: &System, chains: &Chains, conversion: &Conversion, ledger: &mut Ledger<'_>) {
        let finder = &Finder::new(self.nodes.iter().copied().enumerate());
        for joint in system.joints.iter().filter(|joint| joint.fixed.contains(&true)) {
            self.support(finder, chains, joint, ledger).unwrap_or_else(|cause| ledger.leave_out(joint.source, cause));
        }
        if conversion.clamp_base {
            self.clamp_base();
        }
        let shells = self.groups.iter().filter(|group| matches!(group.build, Build::Shell(..)));
        let has_area_load = system.loading.loads.iter().any(|(_, load)| matches!(load, Load::Area(..)));
        let cells = Vec::from_iter(shells.filter(|_| has_area_load).flat_map(|group| group.cells.iter().cloned()));
        let centres = Finder::new(cells.iter().map(|cell| self.centre(cell)).enumerate());
        for (source, load) in &system.loading.loads {
            let done = match load {
                Load::Point(place, wrench) => {
                    self.node_at(finder, *place, *source, ledger).map(|node| self.push(node, *wrench))
                }
                Load::Line(ends) => self.load_line(chains, *ends),
                Load::Area(panel, force) => {
                    self.load_area(panel, *force, centres.near(&panel.0[0]).into_iter().map(|at| &cells[at]))
                }
            };
            done.unwrap_or_else(|cause| ledger.leave_out(*source, cause));
        }
        self.weigh(system.loading.weight * GRAVITY);
        self.free_the_pins(ledger);
        self.note_open_joints(system, chains, ledger);
        self.note_swivels(system, ledger);
    }

    fn node_at(
        &self,
        finder: &Finder,
        place: DVec3,
        source: InstanceId,
        ledger: &mut Ledger<'_>,
    ) -> Result<usize, &'static str> {
        let nearest = finder.nearest(place).map(|node| (node, self.nodes[node].distance(place)));
        let (node, distance) = nearest.filter(|(_, distance)| *distance < REACH).ok_or("it is on no member")?;
        if distance > 10.0 * TOLERANCE {
            ledger.assume(Some(source), format!("it is moved by {distance:.3} m to the nearest node"));
        }
        Ok(node)
    }

    fn support(
        &mut self,
        finder: &Finder,
        chains: &Chains,
        joint: &Joint,
        ledger: &mut Ledger<'_>,
    ) -> Result<(), &'static str> {
        let nodes = match joint.points[..] {
            [start, end] => chains.whole([start, end])?,
            _ => vec![self.node_at(finder, joint.points[0], joint.source, ledger)?],
        };
        nodes.iter().for_each(|&node| hold(self.fixed.entry(node).or_default(), joint.fixed));
        nodes
            .windows(2)
            .for_each(|pair| hold(self.fixed_sides.entry(side(pair[0], pair[1])).or_default(), joint.fixed));
        Ok(())
    }

    fn clamp_base(&mut self) {
        let lowest = self.nodes.iter().map(|node| node.z).fold(f64::INFINITY, f64::min);
        let is_low = |node: &usize| self.nodes[*node].z < lowest + 10.0 * TOLERANCE;
        self.fixed.extend((0..self.nodes.len()).filter(is_low).map(|node| (node, [true; 6])));
        let cells = self.groups.iter().flat_map(|group| &group.cells);
        let sides = cells.flat_map(|cell| (0..cell.len()).map(|at| side(cell[at], cell[(at + 1) % cell.len()])));
        self.fixed_sides.extend(sides.filter(|side| side.iter().all(is_low)).map(|side| (side, [true; 6])));
    }

    fn push(&mut self, node: usize, [force, moment]: Wrench) {
        let [forces, moments] = self.forces.entry(node).or_default();
        (*forces, *moments) = (*forces + force, *moments + moment);
    }

    /// Each piece gives its ends what it would as a simple beam.
    fn load_line(
        &mut self,
        chains: &Chains,
        [(start, first), (end, last)]: [(DVec3, Wrench); 2],
    ) -> Result<(), &'static str> {
        for pair in chains.whole([start, end])?.windows(2) {
            let [a, b] = [0, 1].map(|at| self.nodes[pair[at]]);
            let at =
                |place: DVec3, part: usize| first[part].lerp(last[part], start.distance(place) / start.distance(end));
            for (node, near, far) in [(pair[0], a, b), (pair[1], b, a)] {
                self.push(node, [0, 1].map(|part| (2.0 * at(near, part) + at(far, part)) * a.distance(b) / 6.0));
            }
        }
        Ok(())
    }

    /// The cells inside share the whole load, although their outline may differ a little from its own.
    fn load_area<'c>(
        &mut self,
        panel: &Panel,
        force: DVec3,
        near: impl Iterator<Item = &'c Nodes>,
    ) -> Result<(), &'static str> {
        let flat = Flat::of(panel);
        let inside = Vec::from_iter(near.filter(|cell| flat.holds(self.centre(cell))));
        let share = inside.iter().map(|cell| size(&self.nodes, cell)).sum::<f64>() / panel.area();
        if share < 0.9 {
            return Err("its face is not all on members");
        }
        inside.into_iter().for_each(|cell| self.spread(cell, force / share));
        Ok(())
    }

    /// Of a force for each metre or square metre.
    fn spread(&mut self, cell: &Nodes, force: DVec3) {
        let each = force * size(&self.nodes, cell) / cell.len() as f64;
        cell.iter().for_each(|&node| self.push(node, [each, DVec3::ZERO]));
    }

    fn centre(&self, cell: &Nodes) -> DVec3 {
        cell.iter().map(|&node| self.nodes[node]).sum::<DVec3>() / cell.len() as f64
    }

    fn weigh(&mut self, acceleration: DVec3) {
        let groups = std::mem::take(&mut self.groups);
        for group in groups.iter().filter(|_| acceleration != DVec3::ZERO) {
            let measure = match group.build {
                Build::Beam(.., section) | Build::Rod(_, section) => section.true_area(),
                Build::Shell(_, thickness) => thickness,
            };
            let force = acceleration * measure * self.materials[group.material].1.density;
            group.cells.iter().for_each(|cell| self.spread(cell, force));
        }
        self.groups = groups;
    }

    /// A node that only rods meet at has no rotation to hold or to load.
    fn free_the_pins(&mut self, ledger: &mut Ledger<'_>) {
        let mut turns = vec![false; self.nodes.len()];
        let stiff = self.groups.iter().filter(|group| !matches!(group.build, Build::Rod(..)));
        stiff.flat_map(|group| &group.cells).flatten().for_each(|&node| turns[node] = true);
        self.fixed.iter_mut().filter(|(node, _)| !turns[**node]).for_each(|(_, fixed)| fixed[3..].fill(false));
        self.fixed.retain(|_, fixed| fixed.contains(&true));
        for (&node, [_, moment]) in self.forces.iter_mut().filter(|(node, _)| !turns[**node]) {
            if std::mem::take(moment) != DVec3::ZERO {
                ledger.assume(
                    None,
                    format!("the moment at {:.3} is dropped, since only rods meet there", self.nodes[node]),
                );
            }
        }
    }
}

pub(in crate::structural) fn side(a: usize, b: usize) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

fn hold(fixed: &mut [bool; 6], more: [bool; 6]) {
    fixed.iter_mut().zip(more).for_each(|(own, more)| *own |= more);
}
