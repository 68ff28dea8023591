//! `upgrade`: IDS files rewritten as 1.0, and ported to another IFC version.

use std::path::{Path, PathBuf};

use crate::project::files::{self, Source};
use crate::project::output::Target;
use crate::project::{Error, Language, Project};
use crate::report::{Note, PortedSpecification, UpgradeReport};
use crate::text::{LineIndex, apply_edits};
use crate::{ids, xml};

pub(crate) struct UpgradeRequest<'a> {
    pub paths: &'a [PathBuf],
    pub output: Option<&'a Target>,
    pub destination: Option<ids::Destination>,
    /// Whether to leave every file as it is.
    pub dry_run: bool,
}

type Upgraded = Result<UpgradeReport, Error>;

/// Upgrades each file in place, or the only one into `output`. Also gives those that lie outside the named folders.
pub(crate) fn upgrade(request: &UpgradeRequest<'_>) -> Result<(Vec<Upgraded>, Vec<PathBuf>), Error> {
    let (paths, outsiders) = files::to_rewrite(request.paths, &[Language::Ids])?;
    if let Some(output) = request.output.filter(|_| paths.len() > 1) {
        return Err(Error::new(output.path(), format!("--output takes one file, and {} were given", paths.len())));
    }
    request.output.map_or(Ok(()), |output| paths.iter().try_for_each(|path| output.spare_settings_of(path)))?;
    Ok((paths.iter().map(|path| upgrade_one(path, request)).collect(), outsiders))
}

fn upgrade_one(path: &Path, request: &UpgradeRequest<'_>) -> Upgraded {
    let project = Project::of(path)?;
    let source = Source::read(path, project.config.limits.source())?;
    let (text, report) = upgraded(path, source.text(), &project.options, request.destination)?;
    match request.output {
        _ if request.dry_run => {}
        Some(output) => output.write(&source.encode(&text)?)?,
        None => source.rewrite(&text)?,
    }
    Ok(UpgradeReport { output: request.output.map(|output| output.path().display().to_string()), ..report })
}

/// The new text of a file.
pub(crate) fn upgraded(
    path: &Path,
    text: &str,
    options: &ids::Options,
    destination: Option<ids::Destination>,
) -> Result<(String, UpgradeReport), Error> {
    let document = xml::Document::parse(text.into());
    let lines = LineIndex::new(document.text().clone());
    let analysis = ids::analyze(&document, options);
    let upgrade = ids::upgrade(&document, &analysis, options).ok_or_else(|| {
        let cause = analysis.cause();
        let line = cause.map(|cause| lines.line_of(cause.span.start) + 1);
        Error::new(path, format!("left as it is: {}", cause.map_or("", |cause| &cause.message))).on_line(line)
    })?;
    let current = apply_edits(text, &upgrade.edits);
    let port = destination.map(|to| ids::port(&xml::Document::parse(current.as_str().into()), options, to));
    let losses = upgrade.losses.into_iter();
    let report = UpgradeReport {
        path: path.display().to_string(),
        output: None,
        was_older: !upgrade.edits.is_empty(),
        losses: losses
            .map(|loss| Note { line: lines.line_of(loss.span.start) + 1, name: None, message: loss.value })
            .collect(),
        ifc: destination.map(|to| to.version.name()),
        specifications: port.as_ref().map(PortedSpecification::all).unwrap_or_default(),
    };
    Ok((port.map_or(current, |port| port.text), report))
}
