//! From a model to the input of a structural solver, with an account of all that is lost or assumed on the way.

pub(crate) mod account;
pub(crate) mod decks;
mod mesh;
mod reading;
mod section;
mod system;
#[cfg(test)]
mod tests;

use account::{Account, Ledger};
pub(crate) use mesh::Discretised;
pub(crate) use system::Constants;

use crate::ifc::Model;

/// What the members are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Basis {
    Solids,
    Analysis,
}

#[derive(Clone)]
pub(crate) struct Conversion {
    /// None for the analysis model if there is one.
    pub basis: Option<Basis>,
    pub case: Option<String>,
    pub self_weight: bool,
    pub divisions: usize,
    /// By name, in place of what the model says.
    pub materials: Vec<(String, Constants)>,
    pub clamp_base: bool,
}

impl Conversion {
    pub fn run(&self, model: &Model) -> Result<(Discretised, Account), String> {
        let mut ledger = Ledger::new(model);
        let system = reading::read(model, self, &mut ledger)?;
        let mesh = Discretised::of(&system, self, &mut ledger)?;
        let account = ledger.close(&system, &mesh);
        Ok((mesh, account))
    }
}
