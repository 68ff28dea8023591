//! A model as a BOT graph, and rules about its rooms. Values in, values out.

pub(crate) mod graph;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
