//! What is wrong with a model.

mod fault;
mod inspection;
mod lint;
mod log;
mod wording;

pub(super) use fault::{Fault, Spot};
pub(super) use inspection::Inspected;
pub(super) use log::Faults;
pub(crate) use wording::ModelFault;
