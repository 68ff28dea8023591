//! What all documents share: the editor's folders and settings, and the models in memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::RwLock;

use crate::ids::Ids;
use crate::project::models::linked::{self, EditorLinks, Link};
use crate::project::models::{GlobMatches, ModelCache};
use crate::project::{Glob, Language, Project, files};

#[derive(Default)]
pub(crate) struct Surroundings {
    /// The editor's workspace folders.
    pub folders: RwLock<Vec<PathBuf>>,
    /// The editor setting `ids-lsp.models`.
    model_patterns: RwLock<Arc<[Result<Glob, String>]>>,
    pub(super) matches: GlobMatches,
    pub(super) models: ModelCache,
}

impl Surroundings {
    pub fn set_model_patterns(&self, patterns: Vec<String>) {
        let glob = |pattern: String| Glob::try_from(pattern).map_err(|error| error.to_string());
        *self.model_patterns.write() = patterns.into_iter().map(glob).collect();
    }

    /// The models that some specifications, which are those of `file`, are checked on.
    pub(super) fn links(&self, file: Option<&Path>, ids: &Ids, project: &Project) -> Vec<Link> {
        linked::resolve(file, ids, project, &self.editor_links(file), &self.matches)
    }

    /// The editor's links, relative to the workspace folder that holds a file.
    fn editor_links(&self, file: Option<&Path>) -> EditorLinks {
        let folders = self.folders.read();
        let holding = folders.iter().filter(|folder| file.is_some_and(|file| files::below(file, folder).is_some()));
        EditorLinks { root: holding.max().or(folders.first()).cloned(), patterns: self.model_patterns.read().clone() }
    }

    /// The files of a language in the workspace folders.
    pub fn files(&self, language: Language) -> Vec<PathBuf> {
        let folders = self.folders.read().clone();
        folders.iter().flat_map(|folder| files::of_language(language, folder)).collect()
    }

    /// The paths from a file to the workspace's models, the nearest first.
    pub fn models_near(&self, file: &Path) -> Vec<String> {
        let folder = files::folder_of(file);
        let models = files::models_in(folder).chain(self.files(Language::Ifc));
        let mut written: Vec<String> = models.map(|model| files::relative(&model, folder)).collect();
        written.sort_by_key(|path| (path.matches('/').count(), path.clone()));
        written.dedup();
        written
    }

    /// The text of a new IDS file for a model, which an open document may have read already.
    pub fn starter(&self, file: &Path, model: &Path) -> Result<String, crate::project::Error> {
        let project = Project::of(file)?;
        Ok(crate::jobs::draft::starter(file, model, &*self.models.get(model, &project)?, &project))
    }
}
