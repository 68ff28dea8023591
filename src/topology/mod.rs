//! A model's rooms and how they lie, the model as a BOT graph, and rules about rooms. Values in, values out.

pub(crate) mod graph;
pub(crate) mod rooms;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
