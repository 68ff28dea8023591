//! What all documents share: the editor's folders and settings, and the models in memory.

use std::path::{Path, PathBuf};

use parking_lot::RwLock;

use crate::project::models::ModelCache;
use crate::project::models::linked::EditorLinks;
use crate::project::{Language, files};

#[derive(Default)]
pub(crate) struct Surroundings {
    /// The editor's workspace folders.
    pub folders: RwLock<Vec<PathBuf>>,
    /// The editor setting `ids-lsp.models`.
    pub model_patterns: RwLock<Vec<String>>,
    pub(super) models: ModelCache,
}

impl Surroundings {
    /// The editor's links, relative to the workspace folder that holds a file.
    pub(super) fn editor_links(&self, file: Option<&Path>) -> EditorLinks {
        let folders = self.folders.read();
        let holding = folders.iter().filter(|folder| file.is_some_and(|file| file.starts_with(folder)));
        EditorLinks { root: holding.max().or(folders.first()).cloned(), patterns: self.model_patterns.read().clone() }
    }

    /// The files of a language in the workspace folders.
    pub fn files(&self, language: Language) -> Vec<PathBuf> {
        let folders = self.folders.read().clone();
        folders.iter().flat_map(|folder| files::of_language(language, folder)).collect()
    }
}
