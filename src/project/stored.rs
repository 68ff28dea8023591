//! Profile and mapping files: known by their names, used by the `schema` commands, and checked by `lint`.

use std::path::Path;

use super::express::catalog::{built_in, catalog};
use super::files::{self, Source};
use super::{Config, Error};
use crate::mapping::Catalog;
use crate::mapping::combinations::ProfileFile;
use crate::mapping::compare::MappingFile;
use crate::report::Finding;
use crate::text::{Diagnostic, LineIndex, Span, words};

const PROFILE: &str = ".profile.toml";
const MAPPING: &str = ".mapping.toml";

type Resolved<T> = Result<T, Vec<Diagnostic>>;

fn ends_in(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_ascii_lowercase().ends_with(ending)
}

pub(crate) fn is_stored(path: &Path) -> bool {
    ends_in(path, PROFILE) || ends_in(path, MAPPING)
}

/// What a command that uses a profile or a mapping should say about the form in which it was saved.
pub(crate) fn warnings(path: &Path) -> Result<Vec<Finding>, Error> {
    Stored::read(path).map(|stored| stored.graded(stored.encoding_warning.clone()))
}

pub(crate) struct Stored<'a> {
    path: &'a Path,
    lines: LineIndex,
    encoding_warning: Option<Diagnostic>,
}

impl<'a> Stored<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Error> {
        let source = Source::read(path, Config::of(path).limits.source())?;
        Ok(Self { path, lines: LineIndex::new(source.text().into()), encoding_warning: source.encoding_warning() })
    }

    /// The error is the first mistake.
    pub fn usable<T>(&self, resolve: impl FnOnce(&str) -> Resolved<T>) -> Result<T, Error> {
        resolve(self.lines.text()).map_err(|mistakes| {
            let more = match mistakes.len() - 1 {
                0 => String::new(),
                more => format!(" (and {}, which lint lists)", words::count(more, "more mistake")),
            };
            let first = &mistakes[0];
            Error::new(self.path, format!("{}{more}", first.message)).on_line(self.lines.line_of(first.span.start) + 1)
        })
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.graded(self.encoding_warning.iter().cloned().chain(self.check().err().unwrap_or_default()))
    }

    fn graded(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Finding> {
        let diagnostics = Config::of(self.path).grade(diagnostics);
        diagnostics.iter().map(|diagnostic| Finding::new(self.path, &self.lines, diagnostic)).collect()
    }

    fn check(&self) -> Resolved<()> {
        let text = self.lines.text();
        if ends_in(self.path, PROFILE) {
            let file = ProfileFile::parse(text).map_err(|error| vec![error])?;
            return file.resolve(&self.schema("schema", file.schema.as_ref())?).map(drop);
        }
        let file = MappingFile::parse(text).map_err(|error| vec![error])?;
        file.resolve(&self.schema("source", file.source.as_ref())?, &self.schema("target", file.target.as_ref())?)
            .map(drop)
    }

    /// The schema that a key names, relative to the file.
    fn schema(&self, key: &str, written: Option<&toml::Spanned<String>>) -> Resolved<Catalog> {
        let Some(written) = written else {
            let message =
                format!("without {key} = \"...\", a built-in schema or an EXPRESS file, the names cannot be checked");
            return Err(vec![Diagnostic::warning("schema-unnamed", Span::at(0), message)]);
        };
        let name = Path::new(written.get_ref());
        let unusable = |cause: String| vec![Diagnostic::error("schema-unusable", written.span().into(), cause)];
        let beside = files::linked(files::folder_of(self.path), written.get_ref()).map_err(unusable)?;
        catalog(if built_in(name).is_some() { name } else { &beside }).map_err(|error| unusable(error.to_string()))
    }
}
