//! `ids-lsp model git-setup`, and the drivers that it installs.

use std::path::{Path, PathBuf};

use super::diff::CHANGES_SHOWN;
use crate::cli::{Ending, output, refuse, warn};
use crate::jobs;
use crate::project::Error;
use crate::project::git::Repository;
use crate::project::models::Version;
use crate::report::history::write_diff;
use crate::report::terminal::{Plain, STRONG};

const HOOK: &str = include_str!("pre-receive.sh");

const ADVICE: &str = "\
`git diff` and `git merge` now treat the .ifc files of this clone as models.
Run this again in each new clone, when a driver asks for it, and if ids-lsp moves to a folder that is not on the PATH.

To refuse a change that breaks a requirement or a link, run this in CI:

    ids-lsp check RULES.ids --since origin/main
    ids-lsp model links check NAME.links.json

or install the hook in the repository that is pushed to:

    ids-lsp model git-setup --hook > hooks/pre-receive && chmod +x hooks/pre-receive
";

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// Install nothing, and print a pre-receive hook that refuses IDS regressions and broken links
    #[arg(long)]
    hook: bool,
}

pub(super) fn setup(Arguments { hook }: &Arguments) -> Result<Ending, Error> {
    if !hook {
        jobs::git_setup::install_drivers()?;
    }
    output::print(if *hook { HOOK } else { ADVICE }).map(|()| Ending::Clean)
}

/// Says so if the setup is outdated.
fn notice_outdated(model: &Path) -> bool {
    let is_outdated = jobs::git_setup::is_outdated();
    if is_outdated {
        warn(model, "an earlier release has set up this clone; run `ids-lsp model git-setup` again");
    }
    is_outdated
}

/// Runs a merge that git has asked for.
pub(super) fn drive_merge(model: &Path, merge: impl FnOnce() -> Result<Ending, Error>) -> Ending {
    let is_outdated = notice_outdated(model);
    let ending = merge().unwrap_or_else(|error| {
        refuse(&error);
        refuse(&Error::new(model, "not merged; it is left as our version, without their changes"))
    });
    // Git may be merging the common ancestors. Under such a setup it would go on with one of them, and lose a change.
    if ending != Ending::Clean && is_outdated && Repository::around(Path::new(".")).is_merging_criss_cross() {
        refuse(&Error::new(model, "this merge is not safe until you have run `ids-lsp model git-setup` again"));
        return Ending::Fatal;
    }
    ending
}

#[derive(clap::Args)]
pub(in crate::cli) struct DriverArguments {
    /// The path, then the file, hash and mode of each version, and the new path if it was renamed
    #[arg(required = true)]
    from_git: Vec<PathBuf>,
}

/// Always ends well, since git gives up all remaining files otherwise.
pub(super) fn diff(DriverArguments { from_git }: &DriverArguments) -> Result<Ending, Error> {
    output::print(&format!("{STRONG}model diff {}{STRONG:#}\n", Plain(from_git[0].display())))?;
    let model = from_git.get(7).unwrap_or(&from_git[0]);
    notice_outdated(model);
    let is_absent = |file: &Path| file == Path::new("/dev/null");
    let text = match &from_git[..] {
        [_, old, ..] if is_absent(old) => Ok("The model is new\n".to_owned()),
        [_, _, _, _, new, ..] if is_absent(new) => Ok("The model is deleted\n".to_owned()),
        [_, old, _, _, new, ..] => difference(old, new, model),
        _ => Ok("The model is not merged yet\n".to_owned()),
    };
    if let Err(error) = text.and_then(|text| output::print(&text)) {
        refuse(&error);
    }
    Ok(Ending::Clean)
}

fn difference(old: &Path, new: &Path, model: &Path) -> Result<String, Error> {
    let (mut text, (before, after)) = (Vec::new(), Version::read_copies(old, new, Some(model))?);
    write_diff(&jobs::history::diff(&before, &after, None)?, CHANGES_SHOWN, &mut text)
        .map_err(|error| Error::new(new, error))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
