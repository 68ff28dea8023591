//! The documents that an editor has open, and what they share.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use parking_lot::{Mutex, RwLock};

use super::Checked;
use super::config::Limits;
use super::express_document::{ExpressDocument, ExpressDocuments};
use super::ifc_document::IfcDocument;
use super::inventories::Inventories;
use super::models::ModelCache;
use super::rooms_document::RoomsDocument;
use super::source::Source;
use super::{Document, EditorLinks, IdsDocument, Language, OpenText};
use crate::express::{File, World};
use crate::ide::ifc::Failed;
use crate::ide::{self, Symbol};
use crate::text::LineIndex;
use crate::{ids, xml};

#[derive(Default)]
pub(crate) struct Workspace {
    /// The editor's workspace folders.
    pub folders: RwLock<Vec<PathBuf>>,
    /// The editor setting `ids-lsp.models`.
    pub model_patterns: RwLock<Vec<String>>,
    pub(super) models: ModelCache,
    pub(super) inventories: Inventories,
    rules: Mutex<Vec<Weak<IdsDocument>>>,
    pub(super) express: Mutex<ExpressDocuments>,
    /// Apart from `express`, so that opening a document never waits for an analysis.
    pub(super) newly_opened: Mutex<Vec<Weak<ExpressDocument>>>,
}

/// A newly opened document. What it holds is freed when it is dropped.
pub(crate) struct Opened {
    pub document: Arc<dyn Document>,
    /// The same document, if it has rules to check.
    pub checked: Option<Arc<dyn Checked>>,
    /// The same document, if it is an IDS file.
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
                Opened { document: document.clone(), checked: Some(document.clone()), rules: Some(document) }
            }
            Language::Express => {
                Opened { document: ExpressDocument::open(path, text, Arc::clone(self)), checked: None, rules: None }
            }
            Language::Rooms => {
                let document = Arc::new(RoomsDocument::new(path, text, Arc::clone(self)));
                Opened { document: document.clone(), checked: Some(document), rules: None }
            }
            Language::Ifc => Opened {
                document: Arc::new(IfcDocument::new(path, text, Arc::clone(self))),
                checked: None,
                rules: None,
            },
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
        folders.iter().flat_map(|folder| language.files_below(folder)).collect()
    }

    /// The outline of a file that the editor has not opened.
    pub fn outline(path: &Path) -> Option<(LineIndex, Vec<Symbol>)> {
        let source = Source::read(path, Limits::default().source()).ok()?;
        if Language::of_path(path) == Some(Language::Express) {
            let world = World::new(vec![Arc::new(File::new(path.to_owned(), source.text().into()))]);
            return Some((
                world.files[0].lines.clone(),
                ide::express::symbols(ide::express::Context { world: &world, file: 0 }),
            ));
        }
        let document = Arc::new(xml::Document::parse(source.text().into()));
        let options = ids::Options::default();
        let analysis = ids::analyze(&document, &options);
        let symbols = ide::ids::symbols(ide::ids::Context {
            document: &document,
            analysis: &analysis,
            options: &options,
            models: &[],
        });
        Some((LineIndex::new(Arc::clone(document.text())), symbols))
    }

    /// What the instance with an id, in the model at a path, fails of the open IDS documents.
    pub(super) fn failures(&self, model: &Path, id: u64) -> Vec<Failed> {
        let documents: Vec<_> = self.rules.lock().iter().filter_map(Weak::upgrade).collect();
        documents.iter().flat_map(|document| document.failures(model, id)).collect()
    }
}
