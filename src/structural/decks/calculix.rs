//! A CalculiX deck. Its linear beams and shells are far too stiff in bending, so each side gets a node in its middle.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{forces, held, plain};
use crate::structural::Discretised;
use crate::structural::mesh::{CellGroup, Nodes, side};
use crate::structural::section::CrossSection;
use crate::structural::system::{Build, Constants};

pub(crate) fn write_calculix(mesh: &Discretised, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "** Written by ids-lsp, in metres and newtons. An engineer must check this model.")?;
    writeln!(out, "** The self-weight, if any, is among the nodal forces.\n*NODE,NSET=NALL")?;
    let (mut middles, mut nodes) = (BTreeMap::new(), mesh.nodes.clone());
    let bending = mesh.groups.iter().filter(|group| !matches!(group.build, Build::Rod(..)));
    for [a, b] in bending.flat_map(|group| &group.cells).flat_map(sides) {
        middles.entry([a, b]).or_insert_with(|| {
            nodes.push(nodes[a].midpoint(nodes[b]));
            nodes.len() - 1
        });
    }
    // A field has at most 20 characters.
    for (number, place) in (1..).zip(nodes) {
        writeln!(out, "{number},{:.12e},{:.12e},{:.12e}", place.x, place.y, place.z)?;
    }
    let mut element = 0;
    for (number, group) in (1..).zip(&mesh.groups) {
        let kind = match (&group.build, group.cells[0].len()) {
            (Build::Rod(..), _) => "T3D2",
            (Build::Beam(..), _) => "B32R",
            (_, 3) => "S6",
            _ => "S8R",
        };
        writeln!(out, "*ELEMENT,TYPE={kind},ELSET=E{number}")?;
        for cell in &group.cells {
            let mut nodes = cell.to_vec();
            match kind {
                "T3D2" => {}
                "B32R" => nodes.insert(1, middles[&side(cell[0], cell[1])]),
                _ => nodes.extend(sides(cell).map(|side| middles[&side])),
            }
            element += 1;
            writeln!(out, "{element}{}", String::from_iter(nodes.iter().map(|node| format!(",{}", node + 1))))?;
        }
        write_section(mesh, number, group, out)?;
    }
    let between = mesh.fixed_sides.iter().filter_map(|(side, fixed)| Some((*middles.get(side)?, *fixed)));
    let fixed = Vec::from_iter(held(mesh.fixed.iter().map(|(node, fixed)| (*node, *fixed)).chain(between)));
    if !fixed.is_empty() {
        writeln!(out, "*BOUNDARY")?;
        fixed.iter().try_for_each(|(node, at)| writeln!(out, "{node},{0},{0}", at + 1))?;
    }
    writeln!(out, "*STEP\n*STATIC\n*CLOAD")?;
    forces(mesh).try_for_each(|(node, at, value)| writeln!(out, "{node},{},{value:.9e}", at + 1))?;
    writeln!(out, "*NODE PRINT,NSET=NALL\nU\n*NODE FILE\nU\n*END STEP")
}

/// What an engineer must know about this deck and not about the other.
pub(crate) fn calculix_caveat(mesh: &Discretised) -> Option<&'static str> {
    let has_open_section =
        mesh.groups.iter().any(|group| matches!(group.build, Build::Beam(.., CrossSection::I { .. })));
    has_open_section.then_some("in CalculiX, an I section can be 75 times too stiff in torsion")
}

fn sides(cell: &Nodes) -> impl Iterator<Item = [usize; 2]> {
    (0..cell.len()).map(|at| side(cell[at], cell[(at + 1) % cell.len()]))
}

/// CalculiX has no I section. A rectangle with the same radii of gyration, and with the modulus scaled to the same
/// axial stiffness, bends as the true section does about both axes.
fn write_section(mesh: &Discretised, number: usize, group: &CellGroup, out: &mut impl Write) -> io::Result<()> {
    let ((name, Constants { modulus, poisson, .. }), names) =
        (&mesh.materials[group.material], format!("ELSET=E{number},MATERIAL=M{number}"));
    let (factor, section) = match group.build {
        Build::Shell(_, thickness) => (1.0, format!("*SHELL SECTION,{names}\n{thickness:.9e}")),
        Build::Rod(_, section) => (1.0, format!("*SOLID SECTION,{names}\n{:.9e}", section.true_area())),
        Build::Beam([start, end], up, section) => {
            let ([area, upright, sideways], across) = (section.properties(), up.cross(end - start).normalize());
            let [height, width] = [upright, sideways].map(|inertia| (12.0 * inertia / area).sqrt());
            let sizes = format!("{width:.9e},{height:.9e}\n{:.9},{:.9},{:.9}", across.x, across.y, across.z);
            (area / (width * height), format!("*BEAM SECTION,{names},SECTION=RECT\n{sizes}"))
        }
    };
    // A beam that cannot contract across, as along a shell, would be up to a third too stiff.
    let poisson = if matches!(group.build, Build::Beam(..)) { 0.0 } else { *poisson };
    writeln!(out, "** Material {}\n*MATERIAL,NAME=M{number}\n*ELASTIC", plain(name))?;
    writeln!(out, "{:.9e},{poisson:.9}\n{section}", modulus * factor)
}
