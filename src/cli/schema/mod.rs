//! `ids-lsp schema`. A SCHEMA is an EXPRESS file or the name of a built-in IFC version.

mod combinations;
mod compare;
mod show;

use std::path::Path;

use super::Ending;
use crate::project::{Error, stored};
use crate::report::Finding;
use crate::report::terminal::{DOUBTFUL, Plain};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show an entity's supertypes, subtypes, attributes and references, or draw it in EXPRESS-G
    Show(show::Arguments),
    /// Count the structures that can hang from an entity
    Combinations(combinations::Arguments),
    /// Rate how much of one schema survives in another, and list the losses
    Compare(compare::Arguments),
}

pub(super) fn run(command: &Command) -> Result<Ending, Error> {
    match command {
        Command::Show(arguments) => show::run(arguments),
        Command::Combinations(arguments) => combinations::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
    }
}

/// Says so if a profile or a mapping is not UTF-8.
fn warn_about(stored: Option<&Path>) -> Result<(), Error> {
    for Finding { path, line, message, .. } in stored.map(stored::warnings).transpose()?.unwrap_or_default() {
        anstream::eprintln!("{DOUBTFUL}warning{DOUBTFUL:#}: {}:{line}: {}", Plain(path), Plain(message));
    }
    Ok(())
}
