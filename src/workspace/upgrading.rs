//! `upgrade`: IDS files rewritten as 1.0.

use std::path::{Path, PathBuf};

use super::project::Project;
use super::source::{self, Source};
use super::{Error, Language, files};
use crate::text::{LineIndex, apply_edits};
use crate::{ids, xml};

pub(crate) struct Upgraded {
    pub was_older: bool,
    /// Where the meaning could not be kept: the line in the original, and what was done.
    pub losses: Vec<(usize, String)>,
}

type Outcome = Result<Upgraded, Error>;

/// Upgrades each file in place, or the only one into `output`.
pub(crate) fn upgrade(paths: &[PathBuf], output: Option<&Path>) -> Result<Vec<(PathBuf, Outcome)>, Error> {
    let paths = source::collect(paths, &[Language::Ids])?;
    if let Some(output) = output.filter(|_| paths.len() > 1) {
        return Err(Error::new(output, format!("--output takes one file, and {} were given", paths.len())));
    }
    Ok(paths.into_iter().map(|path| (path.clone(), upgrade_one(&path, output))).collect())
}

fn upgrade_one(path: &Path, output: Option<&Path>) -> Outcome {
    let project = Project::of(path)?;
    let source = Source::read(path, project.config.limits.source())?;
    let document = xml::Document::parse(source.text().into());
    let lines = LineIndex::new(document.text().clone());
    let analysis = ids::analyze(&document, &project.options);
    let upgrade = ids::upgrade(&document, &analysis, &project.options).ok_or_else(|| {
        let cause = document.diagnostics().iter().chain(&analysis.diagnostics).find(|found| found.is_error());
        let line = cause.map(|cause| lines.line_of(cause.span.start) + 1);
        Error::new(path, format!("left as it is: {}", cause.map_or("", |cause| &cause.message))).on_line(line)
    })?;
    let text = apply_edits(source.text(), &upgrade.edits);
    match output {
        Some(output) => files::replace(output, &source.encode(&text)?)?,
        None => source.rewrite(&text)?,
    }
    let losses = upgrade.losses.into_iter().map(|loss| (lines.line_of(loss.span.start) + 1, loss.value));
    Ok(Upgraded { was_older: !upgrade.edits.is_empty(), losses: losses.collect() })
}
