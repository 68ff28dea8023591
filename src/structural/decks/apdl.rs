//! Ansys APDL, with the mesh in blocks as Ansys archives it.

use std::io::{self, Write};

use super::{forces, held, plain};
use crate::structural::Discretised;
use crate::structural::section::CrossSection;
use crate::structural::system::{Build, Constants};

pub(crate) fn write_apdl(mesh: &Discretised, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "! Written by ids-lsp, in metres, newtons and kilograms. An engineer must check this model.")?;
    writeln!(out, "! The self-weight, if any, is among the nodal forces.\n/PREP7\n/UNITS,SI")?;
    writeln!(out, "ET,1,188\nKEYOPT,1,3,3\nET,2,180\nET,3,181\nKEYOPT,3,3,2")?;
    for (number, (name, Constants { modulus, poisson, density })) in (1..).zip(&mesh.materials) {
        writeln!(out, "! Material {}", plain(name))?;
        writeln!(out, "MP,EX,{number},{modulus:.9E}\nMP,PRXY,{number},{poisson:.9E}\nMP,DENS,{number},{density:.9E}")?;
    }
    for (number, group) in (1..).zip(&mesh.groups) {
        let (kind, sizes) = section(&group.build);
        let sizes = Vec::from_iter(sizes.iter().map(|size| format!("{size:.9E}"))).join(",");
        let layer = if kind == "SHELL" { format!(",{}", group.material + 1) } else { String::new() };
        writeln!(out, "SECTYPE,{number},{kind}\nSECDATA,{sizes}{layer}")?;
    }
    write_nodes(mesh, out)?;
    write_elements(mesh, out)?;
    let supported = Vec::from_iter(mesh.fixed.keys().map(|node| node + 1));
    if !supported.is_empty() {
        writeln!(out, "CMBLOCK,SUPPORTS,NODE,{:8}\n(8i10)", supported.len())?;
        supported
            .chunks(8)
            .try_for_each(|few| writeln!(out, "{}", String::from_iter(few.iter().map(|node| format!("{node:10}")))))?;
    }
    for (node, at) in held(mesh.fixed.iter().map(|(node, fixed)| (*node, *fixed))) {
        writeln!(out, "D,{node},{},0", ["UX", "UY", "UZ", "ROTX", "ROTY", "ROTZ"][at])?;
    }
    for (node, at, value) in forces(mesh) {
        writeln!(out, "F,{node},{},{value:.9E}", ["FX", "FY", "FZ", "MX", "MY", "MZ"][at])?;
    }
    writeln!(out, "FINISH\n/SOLU\nANTYPE,STATIC\nSOLVE\nFINISH")
}

/// A beam's width lies along its y, and its height along its z.
fn section(build: &Build) -> (&'static str, Vec<f64>) {
    match *build {
        Build::Shell(_, thickness) => ("SHELL", vec![thickness]),
        Build::Rod(_, section) => ("LINK", vec![section.true_area()]),
        Build::Beam(.., section) => match section {
            CrossSection::Rectangle { width, height } => ("BEAM,RECT", vec![width, height]),
            CrossSection::Circle { radius } => ("BEAM,CSOLID", vec![radius]),
            CrossSection::Pipe { radius, wall } => ("BEAM,CTUBE", vec![radius - wall, radius]),
            CrossSection::Box { width, height, wall, .. } => ("BEAM,HREC", vec![width, height, wall, wall, wall, wall]),
            CrossSection::I { width, height, web, flange, .. } => {
                ("BEAM,I", vec![width, width, height, flange, flange, web])
            }
        },
    }
}

/// After those of the mesh comes one for each beam, towards which its z points.
fn write_nodes(mesh: &Discretised, out: &mut impl Write) -> io::Result<()> {
    let turning = mesh.groups.iter().filter_map(|group| match group.build {
        Build::Beam([start, _], up, _) => Some(start + up),
        _ => None,
    });
    let all = Vec::from_iter(mesh.nodes.iter().copied().chain(turning));
    writeln!(out, "NBLOCK,6,SOLID,{0:10},{0:10}\n(3i9,6e21.13e3)", all.len())?;
    for (number, place) in (1..).zip(all) {
        writeln!(out, "{number:9}{0:9}{0:9}{1}{2}{3}", 0, fortran(place.x), fortran(place.y), fortran(place.z))?;
    }
    writeln!(out, "N,R5.3,LOC,       -1,")
}

fn write_elements(mesh: &Discretised, out: &mut impl Write) -> io::Result<()> {
    let (mut element, mut turning) = (0, mesh.nodes.len());
    writeln!(
        out,
        "EBLOCK,19,SOLID,{0:10},{0:10}\n(19i9)",
        mesh.groups.iter().map(|group| group.cells.len()).sum::<usize>()
    )?;
    for (section, group) in (1..).zip(&mesh.groups) {
        turning += usize::from(matches!(group.build, Build::Beam(..)));
        for cell in &group.cells {
            element += 1;
            let mut nodes = Vec::from_iter(cell.iter().map(|node| node + 1));
            // A triangle is a quadrangle with its last corner twice.
            let (kind, more) = match group.build {
                Build::Beam(..) => (1, Some(turning)),
                Build::Rod(..) => (2, None),
                Build::Shell(..) => (3, (nodes.len() == 3).then(|| nodes[2])),
            };
            nodes.extend(more);
            let head = [group.material + 1, kind, 1, section, 0, 0, 0, 0, nodes.len(), 0, element];
            head.iter().chain(&nodes).try_for_each(|field| write!(out, "{field:9}"))?;
            writeln!(out)?;
        }
    }
    writeln!(out, "{:9}", -1)
}

/// As `e21.13e3`.
fn fortran(number: f64) -> String {
    let text = format!("{number:.13E}");
    let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
    format!("{digits:>16}E{:+04}", exponent.parse::<i32>().unwrap_or(0))
}
