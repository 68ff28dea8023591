//! `lint`: the editor's diagnostics for files and folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::{fix, validity};
use crate::project::express::rulebook::Rulebooks;
use crate::project::express::shelf;
use crate::project::files::{self, Source};
use crate::project::room_rules::RoomRules;
use crate::project::stored::{self, Stored};
use crate::project::{Config, Error, IdsFile, Language, Project, TableFile};
use crate::report::{Finding, LintReport};
use crate::{express, ids};

pub(crate) struct LintRequest<'a> {
    pub paths: &'a [PathBuf],
    pub strict: bool,
    /// Whether to apply the safe fixes first.
    pub fix: bool,
    /// An EXPRESS file whose rules are run on all data.
    pub schema: Option<&'a Path>,
}

/// The files that are linted.
pub(crate) fn inputs(&LintRequest { paths, schema, .. }: &LintRequest<'_>) -> Result<Vec<PathBuf>, Error> {
    let languages = [Language::Ids, Language::Express, Language::Ifc, Language::Rooms];
    let is_other = |name: &Path| stored::is_stored(name) || TableFile::has_name(name) || validity::is_other_data(name);
    let mut found = files::collect(paths, &languages, is_other)?;
    let has_schema = |file: &Path| schema.is_some() || !Config::of(file).schemas.is_empty();
    found.retain(|file| !validity::is_other_data(file) || paths.contains(file) || has_schema(file));
    // A folder holds other spreadsheets too.
    found.retain(|file| !TableFile::has_name(file) || paths.contains(file) || !TableFile::is_ruled_out(file));
    match (found.is_empty(), paths.first()) {
        (true, Some(folder)) => Err(Error::new(
            folder,
            "the folder holds only spreadsheets without requirements, or STEP files that need --schema",
        )),
        _ => Ok(found),
    }
}

pub(crate) fn lint(request: &LintRequest<'_>) -> Result<LintReport, Error> {
    let (files, is_within) = (inputs(request)?, files::within(request.paths));
    let mut report = LintReport::new(files.len());
    let (stored, files): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| stored::is_stored(path));
    for path in &stored {
        report.diagnostics.extend(Stored::read(path)?.findings());
    }
    let (schemas, files): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|path| Language::of_path(path) == Some(Language::Express));
    if let Some(schema) = request.schema.filter(|_| !files.iter().any(|path| is_data(path))) {
        return Err(Error::new(schema, "there is no data to run this schema on; name a model or another STEP file"));
    }
    let mut rulebooks = Rulebooks::default();
    let mut by_config: BTreeMap<Option<PathBuf>, Vec<&Path>> = BTreeMap::new();
    for file in &files {
        by_config.entry(Config::nearest(file)).or_default().push(file);
    }
    for (config, files) in by_config {
        let project = config.map_or_else(|| Ok(Project::default()), |path| Project::load(&path));
        let project = project.unwrap_or_else(|error| {
            report.diagnostics.push(config_finding(&error));
            Project::default()
        });
        report.diagnostics.extend(project.config.warning.clone());
        let (models, files): (Vec<&Path>, Vec<&Path>) = files.into_iter().partition(|path| is_data(path));
        // One model at a time is in memory.
        for path in models {
            validity::lint(path, &project, request.schema, &mut rulebooks, &mut report)?;
        }
        let lint_one =
            |path: &&Path| lint_ids(path, &project, &LintRequest { fix: request.fix && is_within(path), ..*request });
        for linted in files.par_iter().map(lint_one).collect::<Vec<_>>() {
            let (findings, fixed) = linted?;
            report.diagnostics.extend(findings);
            report.fixed += fixed;
        }
    }
    let linted: Vec<_> = schemas.iter().map(|path| files::absolute(path)).collect();
    let is_news = |error: &Finding| !linted.contains(&files::absolute(error.path.as_ref()));
    report.diagnostics.extend(rulebooks.errors.into_iter().filter(is_news));
    lint_express(&schemas, &mut report)?;
    Ok(report)
}

fn is_data(path: &Path) -> bool {
    Language::is_model(path) || validity::is_other_data(path)
}

/// The files are one workspace, with whatever else their imports lead to.
fn lint_express(paths: &[PathBuf], report: &mut LintReport) -> Result<(), Error> {
    let read = |path: &PathBuf| {
        let config = Config::nearest(path).map(|config| Config::read(&config)).transpose();
        let fault = config.as_ref().err().map(config_finding);
        let config = config.ok().flatten().unwrap_or_default();
        let fault = fault.or_else(|| config.warning.clone());
        let source = Source::read(path, config.limits.source())?;
        Ok((
            Arc::new(express::File::new(files::absolute(path), source.text().into())),
            (config, fault, source.encoding_warning()),
        ))
    };
    let (parsed, configs): (Vec<_>, Vec<_>) = paths.par_iter().map(read).collect::<Result<_, Error>>()?;
    let mut analysis = express::Analysis::default();
    analysis.update(shelf::with_imports(parsed));
    for (index, (path, (config, fault, encoding))) in paths.iter().zip(configs).enumerate() {
        report
            .diagnostics
            .extend(fault.filter(|fault| report.diagnostics.iter().all(|other| other.path != fault.path)));
        let diagnostics = config.grade(encoding.into_iter().chain(analysis.diagnostics(index)));
        let lines = &analysis.world().files[index].lines;
        report.diagnostics.extend(diagnostics.iter().map(|diagnostic| Finding::new(path, lines, diagnostic)));
    }
    Ok(())
}

fn config_finding(error: &Error) -> Finding {
    Finding::on_line(error.path(), error.line(), "config-invalid", error.message())
}

/// The findings that remain, and how many were fixed.
fn lint_ids(path: &Path, project: &Project, request: &LintRequest<'_>) -> Result<(Vec<Finding>, usize), Error> {
    if Language::of_path(path) == Some(Language::Rooms) {
        return Ok((RoomRules::read(path, &project.config)?.findings(&[], &project.config), 0));
    }
    let options = ids::Options { strict: request.strict, ..project.options.clone() };
    let is_table = TableFile::has_name(path);
    let fixed = if request.fix && !is_table { fix::in_place(path, project, &options)? } else { 0 };
    match IdsFile::read(path, project, &options) {
        Ok(file) => Ok((file.findings(path, &project.config), fixed)),
        Err(error) if is_table && files::read(path, project.config.limits.source()).is_ok() => {
            Ok((vec![Finding::on_line(path, None, "table-unusable", error.message())], 0))
        }
        Err(error) => Err(error),
    }
}
