//! `ids-lsp model`: the commands about models alone.

mod cross_links;
mod diff;
mod git;
mod graph;
mod merge;
mod query;
mod rooms;
mod structure;

use super::Ending;
use crate::project::Error;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show what changed between two versions of a model
    Diff(diff::Arguments),
    /// Apply or undo a patch
    Apply(diff::ApplyArguments),
    /// Merge two versions that have a common base
    Merge(merge::Arguments),
    /// Keep pairs of objects across two disciplines' models
    #[command(subcommand)]
    Links(cross_links::Command),
    /// List the linked objects that a change touches
    Impact(cross_links::ImpactArguments),
    /// Make git diff and merge the models of this repository
    GitSetup(git::Arguments),
    /// The diff driver that git runs
    #[command(hide = true)]
    GitDiff(git::DriverArguments),
    /// Write a model as Turtle in the Building Topology Ontology
    Graph(graph::Arguments),
    /// Run SPARQL on models and Turtle files, after inference
    Query(query::Arguments),
    /// Show how a model's rooms lie, and check room rules
    Rooms(rooms::Arguments),
    /// Convert the members that bear load for Ansys or CalculiX, and rate the conversion
    Structure(structure::Arguments),
}

pub(super) fn run(command: &Command) -> Result<Ending, Error> {
    match command {
        Command::Diff(arguments) => diff::run(arguments),
        Command::Apply(arguments) => diff::apply(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Links(command) => cross_links::run(command),
        Command::Impact(arguments) => cross_links::impact(arguments),
        Command::GitSetup(arguments) => git::setup(arguments),
        Command::GitDiff(arguments) => git::diff(arguments),
        Command::Graph(arguments) => graph::run(arguments),
        Command::Query(arguments) => query::run(arguments),
        Command::Rooms(arguments) => rooms::run(arguments),
        Command::Structure(arguments) => structure::run(arguments),
    }
}
