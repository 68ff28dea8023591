//! The documents that an editor has open, and what they share.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use parking_lot::{Mutex, RwLock};

use super::ifc_document::IfcDocument;
use super::models::ModelCache;
use super::{Document, EditorLinks, IdsDocument, Language, OpenText, files};
use crate::ide::ifc::Failed;

#[derive(Default)]
pub(crate) struct Workspace {
    /// The editor's workspace folders.
    pub folders: RwLock<Vec<PathBuf>>,
    /// The editor setting `ids-lsp.models`.
    pub model_patterns: RwLock<Vec<String>>,
    pub(super) models: ModelCache,
    rules: Mutex<Vec<Weak<IdsDocument>>>,
}

/// A newly opened document. It is closed when it is dropped.
pub(crate) struct Opened {
    pub document: Arc<dyn Document>,
    /// The same document, if it has specifications to check.
    pub rules: Option<Arc<IdsDocument>>,
}

impl Workspace {
    /// `path` is none for a buffer that was never saved.
    pub fn open(self: &Arc<Self>, language: Language, path: Option<PathBuf>, text: OpenText) -> Opened {
        match language {
            Language::Ids => {
                let document = Arc::new(IdsDocument::new(path, text, Arc::clone(self)));
                let mut rules = self.rules.lock();
                rules.retain(|other| other.strong_count() > 0);
                rules.push(Arc::downgrade(&document));
                Opened { document: document.clone(), rules: Some(document) }
            }
            Language::Ifc => Opened { document: Arc::new(IfcDocument::new(path, text, Arc::clone(self))), rules: None },
        }
    }

    /// The editor's links, relative to the workspace folder that holds a file.
    pub(super) fn editor_links(&self, file: Option<&Path>) -> EditorLinks {
        let folders = self.folders.read();
        let holding = folders.iter().filter(|folder| file.is_some_and(|file| file.starts_with(folder)));
        EditorLinks { root: holding.max().or(folders.first()).cloned(), patterns: self.model_patterns.read().clone() }
    }

    /// The files of a language in the workspace folders.
    pub fn files(&self, language: Language) -> Vec<PathBuf> {
        let folders = self.folders.read().clone();
        let all =
            folders.iter().flat_map(|folder| files::below(folder, usize::MAX).flatten().take(MOST_FILES_SEARCHED));
        all.filter(|path| Language::of_path(path) == Some(language)).collect()
    }

    /// A file that the editor has not opened, as a document of its own.
    pub fn peek(self: &Arc<Self>, path: &Path) -> Option<Arc<dyn Document>> {
        let bytes = files::read(path, super::config::Limits::default().source()).ok()?;
        let text = OpenText::new(&crate::xml::decode(&bytes).text, 0);
        Some(self.open(Language::of_path(path)?, Some(path.to_owned()), text).document)
    }

    /// What the instance with an id, in the model at a path, fails of the open IDS documents.
    pub(super) fn failures(&self, model: &Path, id: u64) -> Vec<Failed> {
        let documents: Vec<_> = self.rules.lock().iter().filter_map(Weak::upgrade).collect();
        documents.iter().flat_map(|document| document.failures(model, id)).collect()
    }
}

/// An editor may be opened on a home folder.
const MOST_FILES_SEARCHED: usize = 50_000;
