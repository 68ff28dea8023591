//! The command line: arguments in, reports and exit codes out.

mod check;
mod draft;
mod format;
mod lint;
mod model;
mod output;
mod progress;
mod schema;
mod table;
mod upgrade;
mod wildcards;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::project::Error;
use crate::project::models::mesher;
use crate::report::terminal::{BAD, DOUBTFUL, Plain};

/// Language server and checker for buildingSMART IDS. Without a command it is the language server.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXIT_CODES)]
struct Arguments {
    /// Speak the Language Server Protocol on standard input and output (the default)
    #[arg(long)]
    stdio: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_CODES: &str = "Exit codes: 0 all is well, 1 findings, 2 wrong usage or input that cannot be used.";

#[derive(Subcommand)]
enum Command {
    /// Run the specifications of an IDS file on models
    Check(check::Arguments),
    /// Show the editor's diagnostics for files and folders
    Lint(lint::Arguments),
    /// Format files in place
    Fmt(format::Arguments),
    /// Rewrite IDS 0.9.x files as IDS 1.0, or port them to another IFC version
    Upgrade(upgrade::Arguments),
    /// Turn spreadsheets of requirements into IDS, and back
    #[command(subcommand)]
    Table(table::Command),
    /// Write a first IDS file from models that are known to be good
    Draft(draft::Arguments),
    /// Analyse and compare EXPRESS schemas
    #[command(subcommand)]
    Schema(schema::Command),
    /// Work with models themselves
    #[command(subcommand)]
    Model(model::Command),
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Mesh shapes for another process of this program
    #[command(name = mesher::COMMAND, hide = true)]
    MeshWorker,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum TextOrJson {
    #[default]
    Text,
    Json,
}

/// How a command ended, and its exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Clean = 0,
    Findings = 1,
    Unusable = 2,
    /// Only for git, which then gives up the whole merge.
    Fatal = 255,
}

impl Ending {
    fn clean_if(clean: bool) -> Self {
        if clean { Self::Clean } else { Self::Findings }
    }
}

/// Runs the command that the process's arguments name; none where they name no command.
pub(crate) fn run() -> Option<ExitCode> {
    let arguments = match arguments() {
        Ok(arguments) => arguments,
        Err(error) => return Some(ExitCode::from(refuse(&error) as u8)),
    };
    let ending: Result<Ending, Error> = match arguments.command? {
        Command::Check(arguments) => check::run(&arguments),
        Command::Lint(arguments) => lint::run(&arguments),
        Command::Completions { shell } => completions(shell),
        Command::MeshWorker => Ok(Ending::clean_if(mesher::serve().is_ok())),
        Command::Model(command) => model::run(&command),
        Command::Fmt(arguments) => format::run(&arguments),
        Command::Upgrade(arguments) => upgrade::run(&arguments),
        Command::Table(command) => table::run(&command),
        Command::Draft(arguments) => draft::run(&arguments),
        Command::Schema(command) => schema::run(&command),
    };
    Some(ExitCode::from(ending.unwrap_or_else(|error| refuse(&error)) as u8))
}

fn arguments() -> Result<Arguments, Error> {
    let typed = std::env::args_os().collect();
    Ok(Arguments::parse_from(if cfg!(windows) { wildcards::expanded(Arguments::command(), typed)? } else { typed }))
}

/// Says why input cannot be used.
fn refuse(error: &Error) -> Ending {
    anstream::eprintln!("{BAD}error{BAD:#}: {}", Plain(error));
    Ending::Unusable
}

fn warn(path: &Path, message: &str) {
    anstream::eprintln!("{DOUBTFUL}warning{DOUBTFUL:#}: {}: {message}", Plain(path.display()));
}

/// Says what a file has been given.
fn announce(target: &crate::project::output::Target, content: &str) {
    if !target.is_stream() {
        // The file is written, whether or not anyone reads this.
        let _ = output::print(&format!("Wrote {content} to {}\n", Plain(target.path().display())));
    }
}

/// For the files that a command which rewrites has left out.
fn warn_of_outsiders(outsiders: &[PathBuf]) {
    for path in outsiders {
        warn(path, "left as it is, since a linked folder leads out of the one that was named; name it too");
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Ending, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_PKG_NAME"), &mut script);
    output::print(&String::from_utf8_lossy(&script)).map(|()| Ending::Clean)
}
