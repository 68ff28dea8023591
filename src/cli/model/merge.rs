//! `ids-lsp model merge`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::diff::pretty;
use super::git;
use crate::cli::{Ending, output};
use crate::history::{Choices, Merged, Side};
use crate::jobs::history;
use crate::project::Error;
use crate::project::git::lfs;
use crate::project::models::Version;
use crate::project::output::{Content, Target};
use crate::report::history::write_conflicts;
use crate::report::terminal::{Plain, STRONG};
use crate::report::versioned;
use crate::text::words;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The version that both sides started from: a file, or REV:path in git; an empty file if there is none
    base: PathBuf,
    /// Our version, whose text the result keeps
    #[arg(value_name = "OURS")]
    our_version: PathBuf,
    /// Their version
    #[arg(value_name = "THEIRS")]
    their_version: PathBuf,
    /// The merged model
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Take our value wherever both sides changed one
    #[arg(long, conflicts_with = "theirs")]
    ours: bool,
    /// Take their value wherever both sides changed one
    #[arg(long)]
    theirs: bool,
    /// Settle one conflict; may be repeated
    #[arg(long, value_name = "ID=ours|theirs", value_parser = choice)]
    choose: Vec<(String, Side)>,
    /// Where open conflicts are written [default: the output's name and .conflicts.json]
    #[arg(long, value_name = "FILE")]
    conflicts: Option<PathBuf>,
    /// The sides are common ancestors that git makes one base of: list nothing, and fail on any conflict
    #[arg(long, hide = true)]
    ancestors: bool,
}

const BASE_IN_DOUBT: &str = "\
Each branch has merged the other before, and those merges had a conflict, so the base is an older version.
If one side has undone a change since, that change is back. Look at the result with `model diff` before `git add`.
";

impl Arguments {
    /// The model that git runs this as a driver for, on temporary copies.
    fn model_in_git(&self) -> Option<&Path> {
        let is_copy = self.output.file_name()?.to_str()?.starts_with(".merge_file_") && self.output == self.our_version;
        self.conflicts.as_ref().filter(|_| is_copy)?.to_str()?.strip_suffix(".conflicts.json").map(Path::new)
    }
}

fn choice(text: &str) -> Result<(String, Side), &'static str> {
    match text.split_once('=') {
        Some((id, "ours")) => Ok((id.to_owned(), Side::Ours)),
        Some((id, "theirs")) => Ok((id.to_owned(), Side::Theirs)),
        _ => Err("expected the id of a conflict, then =ours or =theirs"),
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Ending, Error> {
    match arguments.model_in_git() {
        Some(model) => Ok(git::drive_merge(model, || merge(arguments, Some(model)))),
        None => merge(arguments, None),
    }
}

fn merge(arguments: &Arguments, in_git: Option<&Path>) -> Result<Ending, Error> {
    let Arguments { base, our_version, their_version, output, choose, .. } = arguments;
    let inputs = [base, our_version, their_version].map(PathBuf::as_path);
    let merged = Target::new(output, "--output", Content::MODEL, [])?;
    let side_file = arguments.conflicts.clone().unwrap_or_else(|| output.with_added_extension("conflicts.json"));
    let side_file = Target::new(&side_file, "--conflicts", Content::report(&["json"]), inputs)?;
    side_file.spare_result(&merged, "the merged model")?;
    let rest = arguments.ours.then_some(Side::Ours).or(arguments.theirs.then_some(Side::Theirs));
    let choices = Choices { each: choose.iter().cloned().collect(), rest };
    let (ours, theirs) = Version::read_copies(our_version, their_version, in_git)?;
    let base = Version::read_base(base, &ours, in_git)?;
    let Merged { text, conflicts, is_refused } = history::merge(&base, &ours, &theirs, &choices)?;
    let is_in_doubt = base.is_in_doubt || ours.is_in_doubt || theirs.is_in_doubt;
    if arguments.ancestors && (is_in_doubt || !conflicts.is_empty()) {
        return Ok(Ending::Findings);
    }
    // Git commits a driver's result as it is. A side that moved the model into LFS or out of it decides.
    let is_in_lfs = if ours.is_in_lfs == base.is_in_lfs { theirs.is_in_lfs } else { ours.is_in_lfs };
    let write = || match in_git.filter(|_| is_in_lfs) {
        Some(model) => merged.write(&lfs::stored(&text, model)?),
        None => merged.write(&text),
    };
    if arguments.ancestors {
        return write().map(|()| Ending::Clean);
    }
    if let Some((id, _)) = choose.iter().find(|(id, _)| !conflicts.iter().any(|one| one.id == *id && !one.blocked)) {
        return Err(Error::new(Path::new("--choose"), format!("no conflict that a choice can settle has the id {id}")));
    }

    let mut listing = Vec::new();
    write_conflicts(&conflicts, &mut listing).map_err(|error| Error::new(output, error))?;
    let open: Vec<_> = conflicts.iter().filter(|conflict| conflict.chosen.is_none()).collect();
    let is_written = open.is_empty() || merged.spare(inputs).is_ok();
    if is_written {
        write()?;
    }
    let summary = if open.is_empty() {
        side_file.remove_if(|bytes| bytes.starts_with(b"{\n  \"version\": 1,\n  \"conflicts\""));
        format!("{STRONG}Merged{STRONG:#}\n")
    } else {
        side_file.make_folder()?;
        side_file.write(&pretty(&versioned(json!({ "conflicts": open })), side_file.path())?)?;
        let state = match (is_written, is_refused) {
            (true, false) => "The result has our value where one is to be chosen",
            (true, true) => "The result is our version, without their changes",
            (false, _) => "The model is left as it was",
        };
        let way_out = match open.iter().any(|conflict| conflict.blocked) {
            _ if is_refused => {
                "Undo one of the two changes on its side, or make the other one there too, and merge again"
            }
            true => "Delete a blocked object on both sides, or on neither",
            false => "Merge again with --ours, --theirs or --choose ID=theirs",
        };
        let (count, file) = (words::count(open.len(), "conflict"), Plain(side_file.path().display()));
        format!("\n{STRONG}{count}{STRONG:#}, listed in {file}. {state}.\n{way_out}.\n")
    };
    let doubt = if is_in_doubt { BASE_IN_DOUBT } else { "" };
    output::print(&(String::from_utf8_lossy(&listing).into_owned() + &summary + doubt))?;
    Ok(Ending::clean_if(open.is_empty() && !(is_in_doubt && in_git.is_some())))
}
