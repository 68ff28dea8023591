//! Editor features for IFC files, where the diagnostics of a check lead.

mod hover;
mod navigation;
mod outline;
#[cfg(test)]
mod tests;

pub(crate) use hover::{Failed, hover};
pub(crate) use navigation::{definition, inlay_hints, references};
pub(crate) use outline::symbols;
