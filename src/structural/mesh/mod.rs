//! The one mesh that every deck is written from.

mod conditions;
mod faces;
mod stability;
mod wire;

use std::collections::BTreeMap;

use glam::DVec3;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Conversion;
use super::account::Ledger;
use super::system::{Build, Constants, Load, Panel, System, Wrench};
pub(super) use conditions::side;
use wire::{Finder, Wire};

const MOST_NODES: usize = 5_000_000;

/// The nodes of a finite element: two of a line, or three or four round a face.
pub(super) type Nodes = SmallVec<[usize; 4]>;

pub(crate) struct Discretised {
    pub(super) nodes: Vec<DVec3>,
    pub(super) groups: Vec<CellGroup>,
    pub(super) materials: Vec<(String, Constants)>,
    pub(super) fixed: BTreeMap<usize, [bool; 6]>,
    /// The same for pairs of neighbours, the lower first, that are held along the line between them.
    pub(super) fixed_sides: BTreeMap<[usize; 2], [bool; 6]>,
    pub(super) forces: BTreeMap<usize, Wrench>,
}

/// The finite elements of one member.
pub(super) struct CellGroup {
    /// Its position in the system.
    pub bearer: usize,
    pub build: Build,
    pub material: usize,
    pub cells: Vec<Nodes>,
}

/// The nodes along each line of a joint or a load. One that no member has is none.
struct Chains(FxHashMap<[[u64; 3]; 2], Vec<Option<usize>>>);

impl Chains {
    fn key(ends: [DVec3; 2]) -> [[u64; 3]; 2] {
        ends.map(|end| end.to_array().map(f64::to_bits))
    }

    fn of(&self, ends: [DVec3; 2]) -> &[Option<usize>] {
        &self.0[&Self::key(ends)]
    }

    fn whole(&self, ends: [DVec3; 2]) -> Result<Vec<usize>, &'static str> {
        self.of(ends).iter().copied().collect::<Option<_>>().ok_or("its line is not on members from end to end")
    }
}

/// A length or an area.
fn size(nodes: &[DVec3], cell: &Nodes) -> f64 {
    match SmallVec::<[DVec3; 4]>::from_iter(cell.iter().map(|&node| nodes[node]))[..] {
        [start, end] => start.distance(end),
        ref corners => Panel::area_vector(corners).length(),
    }
}

/// The lines that a member is bounded by.
fn lines(build: &Build) -> Vec<[DVec3; 2]> {
    match build {
        Build::Beam(ends, ..) | Build::Rod(ends, _) => vec![*ends],
        Build::Shell(panel, _) => panel.sides().collect(),
    }
}

impl Discretised {
    pub(super) fn of(system: &System, conversion: &Conversion, ledger: &mut Ledger<'_>) -> Result<Self, String> {
        let (mut extra, divisions) = (Vec::new(), conversion.divisions);
        extra.extend(system.joints.iter().map(|joint| [joint.points[0], joint.points[joint.points.len() - 1]]));
        for (_, load) in &system.loading.loads {
            match load {
                Load::Point(place, _) => extra.push([*place; 2]),
                Load::Line(ends) => extra.push(ends.map(|(place, _)| place)),
                Load::Area(panel, _) => extra.extend(panel.sides()),
            }
        }
        let own = Vec::from_iter(system.bearers.iter().map(|bearer| lines(&bearer.build)));
        let mut wire = Wire::new(own.iter().flatten().chain(&extra).flatten().copied(), divisions);
        let within_limit = |wire: &Wire| match wire.nodes.len() > MOST_NODES {
            true => Err(format!("its mesh has more than the limit of {MOST_NODES} nodes; give fewer --divisions")),
            false => Ok(()),
        };
        let mut chains = Vec::new();
        for (bearer, lines) in system.bearers.iter().zip(&own) {
            let is_rod = matches!(bearer.build, Build::Rod(..));
            let chain = |&ends: &[DVec3; 2]| if is_rod { wire.stops(ends) } else { wire.chain(ends) };
            chains.push(Vec::from_iter(lines.iter().map(chain)));
            within_limit(&wire)?;
        }
        let extra = Vec::from_iter(extra.into_iter().map(|ends| (ends, wire.chain(ends))));
        let (on_lines, mut groups) = (Finder::new(wire.nodes.iter().copied().enumerate()), Vec::new());
        for ((index, bearer), chains) in system.bearers.iter().enumerate().zip(chains) {
            let cells = match &bearer.build {
                Build::Shell(panel, _) => faces::fill(&mut wire, &on_lines, panel, &chains, divisions),
                _ => Some(chains[0].windows(2).map(Nodes::from_slice).collect()),
            };
            let is_proper = |cell: &Nodes| (1..cell.len()).all(|at| !cell[..at].contains(&cell[at]));
            match cells.filter(|cells| !cells.is_empty() && cells.iter().all(is_proper)) {
                Some(cells) => groups.push(CellGroup {
                    bearer: index,
                    build: bearer.build.clone(),
                    material: bearer.material,
                    cells,
                }),
                None => {
                    ledger.lose_member(bearer.source, "it is too slight to be meshed, or its outline crosses itself")
                }
            }
            within_limit(&wire)?;
        }
        if groups.is_empty() {
            return Err("it has no member that can be meshed".into());
        }
        let ((nodes, numbers), (fixed, fixed_sides, forces)) = (used_nodes(&wire.nodes, &mut groups), <_>::default());
        let renumbered =
            |(ends, chain): (_, Vec<usize>)| (Chains::key(ends), chain.into_iter().map(|node| numbers[node]).collect());
        let mut mesh = Self { nodes, groups, materials: system.materials.clone(), fixed, fixed_sides, forces };
        mesh.apply(system, &Chains(extra.into_iter().map(renumbered).collect()), conversion, ledger);
        Ok(mesh)
    }
}

/// Numbers the nodes that the cells have, in the order in which they come. Gives them, and the number of each old one.
fn used_nodes(all: &[DVec3], groups: &mut [CellGroup]) -> (Vec<DVec3>, Vec<Option<usize>>) {
    let (mut numbers, mut used) = (vec![None; all.len()], Vec::new());
    for node in groups.iter_mut().flat_map(|group| &mut group.cells).flatten() {
        let place = all[*node];
        *node = *numbers[*node].get_or_insert_with(|| {
            used.push(place);
            used.len() - 1
        });
    }
    (used, numbers)
}
