//! The engine that runs specifications on a model: values in, values out.

mod condition;
mod diagnosis;
mod explain;
mod explanation;
mod facets;
mod logic;
mod look_alike;
mod matcher;
mod memo;
mod nested;
mod phrase;
mod related;
mod run;
mod select;
mod shapes;
mod status;
#[cfg(test)]
mod tests;

pub(crate) use diagnosis::{Diagnosis, NearMiss, diagnose};
pub(crate) use explain::{Explainer, Objection};
pub(crate) use phrase::property as property_in_words;
pub(crate) use run::{Outcome, Unmet, run};
pub(crate) use select::funnel;
pub use status::Status;
