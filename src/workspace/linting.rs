//! `lint`: the editor's diagnostics for files and folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::project::Project;
use super::{Error, Language, files};
use crate::report::{Finding, LintReport};
use crate::text::{Decoded, Diagnostic, LineIndex, Span};
use crate::{ids, xml};

/// An IDS file, read and analysed.
pub(super) struct IdsFile {
    pub lines: LineIndex,
    pub analysis: ids::Analysis,
}

impl IdsFile {
    pub fn read(path: &Path, project: &Project, strict: bool) -> Result<Self, Error> {
        let decoded = xml::decode(&files::read(path, project.config.limits.source())?);
        let misfit = encoding_warning(&decoded);
        let lines = LineIndex::new(decoded.text.into());
        let options = ids::Options { strict, ..project.options.clone() };
        let mut analysis = ids::analyze(&xml::Document::parse(Arc::clone(lines.text())), &options);
        analysis.diagnostics.splice(0..0, misfit);
        Ok(Self { lines, analysis })
    }

    pub fn findings(&self, path: &Path, project: &Project) -> Vec<Finding> {
        let diagnostics = project.config.grade(self.analysis.diagnostics.iter().cloned());
        diagnostics.iter().map(|diagnostic| Finding::new(path, &self.lines, diagnostic)).collect()
    }
}

fn encoding_warning(decoded: &Decoded) -> Option<Diagnostic> {
    let start = decoded.first_misfit?;
    let span = Span::new(start, decoded.text.ceil_char_boundary(start + 1));
    let name = decoded.encoding.name();
    let message = format!("this byte does not fit the file's encoding, and was read as {name}; save the file as UTF-8");
    Some(Diagnostic::warning("encoding-mismatch", span, message))
}

pub(crate) fn lint(paths: &[PathBuf], strict: bool) -> Result<LintReport, Error> {
    let files = collect(paths)?;
    let mut findings = Vec::new();
    let mut by_config: BTreeMap<Option<PathBuf>, Vec<&Path>> = BTreeMap::new();
    for file in &files {
        by_config.entry(Project::config_of(file)).or_default().push(file);
    }
    for (config, files) in by_config {
        let project = config.map_or_else(|| Ok(Project::default()), |path| Project::load(&path));
        let project = project.unwrap_or_else(|error| {
            findings.push(Finding::on_line(error.path(), error.line(), "config-invalid", error.message()));
            Project::default()
        });
        let lint_one = |path: &&Path| Ok(IdsFile::read(path, &project, strict)?.findings(path, &project));
        findings.extend(files.par_iter().map(lint_one).collect::<Result<Vec<_>, Error>>()?.into_iter().flatten());
    }
    Ok(LintReport::new(files.len(), findings))
}

/// The named files, and the files of our languages in the named folders.
fn collect(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for file in files::below(path, usize::MAX) {
            found.extend(Some(file?).filter(|file| Language::of_path(file).is_some()));
        }
        if found.len() == before {
            return Err(Error::new(path, "the folder holds no file to lint"));
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(files::absolute(path)));
    Ok(found)
}
