//! A mesh as the input of a solver. Nodes and elements count from 1, and have the same numbers in every deck.

mod apdl;
mod calculix;

pub(crate) use apdl::write_apdl;
pub(crate) use calculix::{calculix_caveat, write_calculix};

use super::Discretised;

/// A name for a comment. Other signs could end the comment, or start a command.
fn plain(name: &str) -> String {
    name.chars().take(60).map(|c| if c.is_ascii_alphanumeric() || " -./".contains(c) { c } else { '_' }).collect()
}

/// Each held direction of some nodes, from 0 to 5.
fn held(fixed: impl Iterator<Item = (usize, [bool; 6])>) -> impl Iterator<Item = (usize, usize)> {
    fixed.flat_map(|(node, fixed)| (0..6).filter(move |&at| fixed[at]).map(move |at| (node + 1, at)))
}

/// Each force and moment, with its node and its direction from 0 to 5.
fn forces(mesh: &Discretised) -> impl Iterator<Item = (usize, usize, f64)> {
    let all =
        mesh.forces.iter().flat_map(|(node, wrench)| (0..6).map(move |at| (node + 1, at, wrench[at / 3][at % 3])));
    all.filter(|(.., value)| *value != 0.0)
}
