mod graph;
mod rules;
