//! `ids-lsp model`: the commands about models alone.

mod graph;
mod query;
mod rooms;

use super::Ending;
use crate::workspace::Error;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Write a model as Turtle in the Building Topology Ontology
    Graph(graph::Arguments),
    /// Run SPARQL on models and Turtle files, after inference
    Query(query::Arguments),
    /// Show how a model's rooms lie, and check room rules
    Rooms(rooms::Arguments),
}

pub(super) fn run(command: &Command) -> Result<Ending, Error> {
    match command {
        Command::Graph(arguments) => graph::run(arguments),
        Command::Query(arguments) => query::run(arguments),
        Command::Rooms(arguments) => rooms::run(arguments),
    }
}
