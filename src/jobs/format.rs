//! `fmt`: the layout of IDS and EXPRESS files.

use std::path::{Path, PathBuf};

use crate::project::files::{self, Source};
use crate::project::{Error, Language, Project};
use crate::text::{LineIndex, apply_edits};
use crate::{express, xml};

/// A file, and whether its layout differed.
type Formatted = (PathBuf, Result<bool, Error>);

/// Without `write`, the files stay as they are. Also gives those that are left out for lying outside the named folders.
pub(crate) fn format(paths: &[PathBuf], write: bool) -> Result<(Vec<Formatted>, Vec<PathBuf>), Error> {
    let format_one = |path: &Path| {
        let source = Source::read(path, Project::of(path)?.config.limits.source())?;
        let text = formatted(path, source.text())?;
        if write {
            source.rewrite(&text)?;
        }
        Ok(text != source.text())
    };
    let (own, outsiders) = files::to_rewrite(paths, &[Language::Ids, Language::Express])?;
    Ok((own.into_iter().map(|path| (path.clone(), format_one(&path))).collect(), outsiders))
}

fn formatted(path: &Path, text: &str) -> Result<String, Error> {
    let (edits, cause) = match Language::of_path(path) {
        Some(Language::Ifc | Language::Rooms) => {
            return Err(Error::new(path, "only IDS and EXPRESS files are formatted"));
        }
        Some(Language::Express) => {
            let file = express::File::new(path.to_owned(), text.into());
            let mut errors = file
                .units
                .iter()
                .zip(&file.starts)
                .filter_map(|(unit, &start)| Some(unit.error.clone()?.shifted(start)));
            (express::format(&file), errors.next())
        }
        _ => {
            let document = xml::Document::parse(text.into());
            (xml::format(&document), document.diagnostics().iter().find(|diagnostic| diagnostic.is_error()).cloned())
        }
    };
    edits.map(|edits| apply_edits(text, &edits)).ok_or_else(|| {
        let line = cause.as_ref().map(|cause| LineIndex::new(text.into()).line_of(cause.span.start) + 1);
        Error::new(path, format!("left as it is: {}", cause.map(|cause| cause.message).unwrap_or_default()))
            .on_line(line)
    })
}
