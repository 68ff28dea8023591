//! `check`. The command line (`files`) and the editor (`documents::ids`) both run a [`Check`] on each model, and
//! gather the runs in a [`Reporter`].

mod baseline;
mod files;
mod reporter;
mod run;

pub(crate) use baseline::Baseline;
pub(crate) use files::{CheckRequest, Progress, check};
pub(crate) use reporter::Reporter;
pub(crate) use run::{Check, ModelRun};
