//! `ids-lsp upgrade`.

use std::path::{Path, PathBuf};

use super::Ending;
use crate::report::terminal::Plain;
use crate::workspace::{self, Error, Upgraded};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// IDS files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the one upgraded file here, and leave the original as it is
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let (mut ending, mut listed) = (Ending::Clean, String::new());
    for (path, upgraded) in workspace::upgrade(&arguments.paths, arguments.output.as_deref())? {
        match upgraded {
            Ok(upgraded) => {
                listed += &summary(&path, arguments.output.as_deref(), &upgraded);
                ending = ending.max(Ending::clean_if(upgraded.losses.is_empty()));
            }
            Err(error) => ending = super::refuse(&error),
        }
    }
    super::output::print(&listed)?;
    Ok(ending)
}

fn summary(path: &Path, output: Option<&Path>, upgraded: &Upgraded) -> String {
    let (path, target) = (Plain(path.display()), output.map(|to| format!(" to {}", Plain(to.display()))));
    let heading = match (upgraded.was_older, target) {
        (true, target) => format!("Upgraded {path}{}\n", target.unwrap_or_default()),
        (false, None) => format!("{path} is IDS 1.0 already\n"),
        (false, Some(target)) => format!("{path} is IDS 1.0 already; copied{target}\n"),
    };
    upgraded
        .losses
        .iter()
        .fold(heading, |text, (line, loss)| text + &format!("  line {line} of the original: {loss}\n"))
}
