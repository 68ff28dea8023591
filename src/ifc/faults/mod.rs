//! What is wrong with a model.

pub(super) mod fault;
pub(super) mod soundness;
