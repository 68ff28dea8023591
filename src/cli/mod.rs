//! The command line: arguments in, reports and exit codes out.

mod check;
mod lint;
mod output;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::report::terminal::{BAD, Plain};
use crate::workspace::Error;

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
}

/// How a command ended that could do its work.
#[derive(Clone, Copy)]
enum Ending {
    Clean,
    Findings,
}

impl Ending {
    fn clean_if(clean: bool) -> Self {
        if clean { Self::Clean } else { Self::Findings }
    }
}

/// Runs the command that the process's arguments name; none where they name no command.
pub(crate) fn run() -> Option<ExitCode> {
    let ending: Result<Ending, Error> = match Arguments::parse().command? {
        Command::Check(arguments) => check::run(&arguments),
        Command::Lint(arguments) => lint::run(&arguments),
    };
    Some(ExitCode::from(match ending {
        Ok(Ending::Clean) => 0,
        Ok(Ending::Findings) => 1,
        Err(error) => {
            anstream::eprintln!("{BAD}error{BAD:#}: {}", Plain(error));
            2
        }
    }))
}
