//! One version of an IDS document, analysed, with the settings that this took.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::documents::Inputs;
use crate::documents::surroundings::Surroundings;
use crate::project::express::shelf;
use crate::project::models::linked::Link;
use crate::project::{Config, Error, Language, Project, files};
use crate::text::LineIndex;
use crate::{ids, xml};

pub(super) struct Snapshot {
    pub version: i32,
    pub lines: LineIndex,
    pub document: Arc<xml::Document>,
    pub analysis: ids::Analysis,
    pub settings: Arc<LoadedProject>,
}

/// The document's project, or the default one and the reason.
pub(super) struct LoadedProject {
    pub project: Project,
    pub error: Option<Error>,
    /// Where the error is in the project's own schema: the files that it may import, whose change may mend it.
    imports: Vec<PathBuf>,
    pub read_from: Inputs,
}

impl Snapshot {
    pub fn links(&self, file: Option<&Path>, surroundings: &Surroundings) -> Vec<Link> {
        surroundings.links(file, &self.analysis.ids, &self.settings.project)
    }
}

impl LoadedProject {
    pub fn load(file: Option<&Path>) -> Self {
        let (project, error) = match file.map(Project::of) {
            Some(Ok(project)) => (project, None),
            loaded => (Project::default(), loaded.and_then(Result::err)),
        };
        let in_schema =
            error.as_ref().map(Error::path).filter(|path| Language::of_path(path) == Some(Language::Express));
        let imports = in_schema.map(|path| files::of_language(Language::Express, &shelf::home_of(path)));
        let settings = Self { project, error, imports: imports.unwrap_or_default(), read_from: Inputs::default() };
        Self { read_from: Inputs::of(settings.sources(file)), ..settings }
    }

    /// The files that the settings came from, and the one that they would come from now.
    pub fn sources(&self, file: Option<&Path>) -> impl Iterator<Item = PathBuf> + use<> {
        let faulty = self.error.as_ref().map(|error| error.path().to_owned());
        file.and_then(Config::nearest)
            .into_iter()
            .chain(self.project.sources.clone())
            .chain(faulty)
            .chain(self.imports.clone())
    }
}
