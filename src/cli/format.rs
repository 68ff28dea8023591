//! `ids-lsp fmt`.

use std::path::PathBuf;

use super::Ending;
use crate::jobs;
use crate::project::Error;
use crate::report::terminal::Plain;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    let (mut ending, mut listed) = (Ending::Clean, String::new());
    let (formatted, outsiders) = jobs::format::format(&arguments.paths, !arguments.check)?;
    super::warn_of_outsiders(&outsiders);
    for (path, differed) in formatted {
        match differed {
            Ok(false) => {}
            Ok(true) => {
                listed += &format!(
                    "{} {}\n",
                    if arguments.check { "Not formatted:" } else { "Formatted" },
                    Plain(path.display())
                );
                ending = ending.max(Ending::clean_if(!arguments.check));
            }
            Err(error) => ending = super::refuse(&error),
        }
    }
    super::output::print(&listed)?;
    Ok(ending)
}
