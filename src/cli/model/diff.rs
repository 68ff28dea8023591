//! `ids-lsp model diff` and `model apply`.

use std::path::{Path, PathBuf};

use crate::cli::output::Output;
use crate::cli::{Ending, TextOrJson};
use crate::jobs::history;
use crate::project::models::Version;
use crate::project::{Error, files};
use crate::report::history::write_diff;
use crate::report::terminal::DOUBTFUL;
use crate::report::{versioned, write_json};
use crate::text::words;

/// How many changes of an element the text lists unless told otherwise.
pub(super) const CHANGES_SHOWN: usize = 10;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The earlier version: a file, or REV:path in git
    old: PathBuf,
    /// The later version
    new: PathBuf,
    /// Also write the exact difference to this file, for `model apply`
    #[arg(long, value_name = "FILE")]
    patch: Option<PathBuf>,
    /// Pair objects by this attribute, for an exporter that does not keep GlobalIds
    #[arg(long, value_name = "ATTRIBUTE", value_parser = ["Tag", "Name", "Description", "LongName"])]
    key: Option<String>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    /// How many changes the text lists under each element
    #[arg(long, value_name = "N", default_value_t = CHANGES_SHOWN)]
    max_changes: usize,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(
    Arguments { old, new, patch, key, format, max_changes, output }: &Arguments,
) -> Result<Ending, Error> {
    let inputs = [old.as_path(), new.as_path()];
    output.spare(inputs)?;
    if let Some(input) = inputs.iter().find(|input| patch.as_ref().is_some_and(|patch| files::is_same(input, patch))) {
        return Err(Error::new(input, "this input would be overwritten; choose another file for --patch"));
    }
    if let Some((patch, _)) = patch.as_ref().zip(output.file()).filter(|(a, b)| files::is_one_target(a, b)) {
        return Err(Error::new(patch, "the patch would be overwritten; choose another file for --output"));
    }
    let (old, new) = Version::read_both(old, new)?;
    let diff = history::diff(&old, &new, key.as_deref())?;
    if let Some(path) = patch {
        files::replace(path, &pretty(&history::patch(&old, &new)?, path)?)?;
    }
    if diff.pairs_few() && key.is_none() {
        let paired = words::count(diff.paired, "object");
        anstream::eprintln!(
            "{DOUBTFUL}warning{DOUBTFUL:#}: the versions share the GlobalIds of only {paired}; try --key Tag"
        );
    }
    match format {
        TextOrJson::Text => output.styled(|out| write_diff(&diff, *max_changes, out))?,
        TextOrJson::Json => output.exact(|out| write_json(&versioned(&diff), out))?,
    }
    Ok(Ending::clean_if(diff.is_empty()))
}

/// JSON with a line for each value, for a file that people keep.
pub(super) fn pretty(content: &impl serde::Serialize, path: &Path) -> Result<Vec<u8>, Error> {
    Ok((serde_json::to_string_pretty(content).map_err(|error| Error::new(path, error))? + "\n").into_bytes())
}

#[derive(clap::Args)]
pub(in crate::cli) struct ApplyArguments {
    /// A file written by `model diff --patch`
    patch: PathBuf,
    /// Its old version in any numbering: a file, or REV:path in git
    model: PathBuf,
    /// Undo the patch on its new version
    #[arg(long)]
    reverse: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn apply(ApplyArguments { patch, model, reverse, output }: &ApplyArguments) -> Result<Ending, Error> {
    output.spare([patch.as_path()])?;
    output.file().map_or(Ok(()), require_plain)?;
    let (text, [changed, removed, inserted]) = history::apply(patch, &Version::read(model)?, *reverse)?;
    output.exact(|out| {
        *out = text;
        Ok(())
    })?;
    let (changed, removed) = (words::count(changed, "value"), words::count(removed, "instance"));
    anstream::eprintln!("{changed} changed, {removed} removed, {inserted} inserted");
    Ok(Ending::Clean)
}

pub(super) fn require_plain(output: &Path) -> Result<(), Error> {
    match files::has_extension(output, &["ifczip", "zip"]) {
        true => Err(Error::new(output, "the result is not zipped; name an .ifc file for it")),
        false => Ok(()),
    }
}
