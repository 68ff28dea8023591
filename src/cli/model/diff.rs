//! `ids-lsp model diff` and `model apply`.

use std::path::{Path, PathBuf};

use crate::cli::Ending;
use crate::cli::output::Output;
use crate::jobs::history;
use crate::project::Error;
use crate::project::models::Version;
use crate::project::output::{Content, Target};
use crate::report::history::write_diff;
use crate::report::terminal::DOUBTFUL;
use crate::report::{changes, versioned, write_json};
use crate::text::words;

/// How many changes of an element the text lists unless told otherwise.
pub(super) const CHANGES_SHOWN: usize = 10;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum DiffFormat {
    #[default]
    Text,
    Json,
    Html,
}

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
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(long, value_enum)]
    format: Option<DiffFormat>,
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
    let (format, sink) = output.for_report(*format, inputs)?;
    let patch = patch.as_ref().map(|path| Target::new(path, "--patch", Content::PATCH, inputs)).transpose()?;
    if let Some((report, patch)) = sink.target().zip(patch.as_ref()) {
        report.spare_result(patch, "the patch")?;
    }
    let (old, new) = Version::read_both(old, new)?;
    let diff = history::diff(&old, &new, key.as_deref())?;
    if let Some(target) = patch {
        target.write(&pretty(&history::patch(&old, &new)?, target.path())?)?;
    }
    if diff.pairs_few() && key.is_none() {
        let paired = words::count(diff.paired, "object");
        anstream::eprintln!(
            "{DOUBTFUL}warning{DOUBTFUL:#}: the versions share the GlobalIds of only {paired}; try --key Tag"
        );
    }
    match format {
        DiffFormat::Text => sink.styled(|out| write_diff(&diff, *max_changes, out))?,
        DiffFormat::Json => sink.exact(|out| write_json(&versioned(&diff), out))?,
        DiffFormat::Html => sink.exact(|out| changes::write_page(&diff, old.named(), new.named(), out))?,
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
    /// Apply it even if the result has a fault that the model does not have
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn apply(ApplyArguments { patch, model, reverse, force, output }: &ApplyArguments) -> Result<Ending, Error> {
    let sink = output.sink(Content::MODEL, [patch.as_path()])?;
    let (text, [changed, removed, inserted]) = history::apply(patch, &Version::read(model)?, *reverse, *force)?;
    sink.exact(|out| {
        *out = text;
        Ok(())
    })?;
    let (changed, removed) = (words::count(changed, "value"), words::count(removed, "instance"));
    anstream::eprintln!("{changed} changed, {removed} removed, {inserted} inserted");
    Ok(Ending::Clean)
}
