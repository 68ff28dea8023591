//! Analysis of EXPRESS schemas: what an entity is made of, how many structures it allows, and how much survives a mapping.

mod catalog;
pub(crate) mod combinations;
pub(crate) mod compare;
mod extensions;
mod flatten;
mod portrait;
mod references;
mod stored;
#[cfg(test)]
mod tests;

pub(crate) use catalog::{AttributeKind, Catalog, Form, Id};
pub(crate) use portrait::{Branch, Portrait, PortraitMember, Relative};
