//! The engine that runs specifications on a model: values in, values out.

mod condition;
mod diagnosis;
mod explain;
mod facets;
mod matcher;
mod memo;
mod moment;
mod phrase;
mod related;
mod run;
mod select;
#[cfg(test)]
mod tests;

pub(crate) use diagnosis::{Diagnosis, NearMiss, diagnose};
pub(crate) use explain::{Explainer, Reason};
pub(crate) use run::{Cancelled, Control, Failure, Outcome, Status, run};
pub(crate) use select::funnel;
