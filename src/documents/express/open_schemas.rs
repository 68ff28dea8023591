//! The one analysis of all open EXPRESS documents: an edit in one can affect the others.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::text::SchemaText;
use crate::documents::surroundings::Surroundings;
use crate::express::{Analysis, World};
use crate::project::express::shelf::{self, Shelf};
use crate::text::Diagnostic;

pub(crate) struct OpenSchemas {
    pub(super) surroundings: Arc<Surroundings>,
    shared: Mutex<Shared>,
    /// Apart from `shared`, so that opening a document never waits for an analysis.
    newly_opened: Mutex<Vec<Weak<SchemaText>>>,
}

#[derive(Default)]
struct Shared {
    open: Vec<Weak<SchemaText>>,
    shelf: Shelf,
    /// The open files of the last analysis, if any of them imports.
    importing: Vec<PathBuf>,
    analysis: Analysis,
}

/// One version of a document, among the open files and those that they import.
pub(super) struct Analysed {
    pub version: i32,
    pub world: Arc<World>,
    pub file: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl OpenSchemas {
    pub fn new(surroundings: Arc<Surroundings>) -> Self {
        Self { surroundings, shared: Mutex::default(), newly_opened: Mutex::default() }
    }

    pub(super) fn add(&self, text: &Arc<SchemaText>) {
        self.newly_opened.lock().push(Arc::downgrade(text));
    }

    /// Brings the analysis up to date with all open texts.
    pub(super) fn analyse(&self, own: &Arc<SchemaText>) -> Analysed {
        let mut shared = self.shared.lock();
        shared.open.append(&mut self.newly_opened.lock());
        shared.open.retain(|text| text.strong_count() > 0);
        // If this one is closed, another may have taken its place.
        let is_other = |text: &SchemaText| text.path != own.path && !text.is_closed.load(Ordering::Relaxed);
        let texts = shared.open.iter().filter_map(Weak::upgrade).filter(|one| Arc::ptr_eq(one, own) || is_other(one));
        let (version, parsed) = own.current();
        let open: Vec<_> =
            texts.map(|one| if Arc::ptr_eq(&one, own) { Arc::clone(&parsed) } else { one.current().1 }).collect();
        let file = open.iter().position(|file| Arc::ptr_eq(file, &parsed)).unwrap_or_default();

        let has_imports = open.iter().any(|file| file.imports().next().is_some());
        shared.importing = open.iter().filter(|_| has_imports).map(|file| file.path.clone()).collect();
        self.keep_fresh(&mut shared);
        let files = shared.shelf.complete(open);
        shared.analysis.update(files);
        let diagnostics = shared.analysis.diagnostics(file);
        Analysed { version, world: Arc::clone(shared.analysis.world()), file, diagnostics }
    }

    /// The files of an analysis, and after them all others of the workspace, as they are on disk now.
    pub(super) fn widened(&self, world: &World) -> World {
        let mut shared = self.shared.lock();
        shared.shelf.refresh(self.folders(world.files.iter().map(|file| &file.path)));
        World::new(shared.shelf.all(world.files.clone()))
    }

    /// A number that changes when the schemas on disk that the open ones may import do.
    pub fn generation_on_disk(&self) -> u64 {
        let mut shared = self.shared.lock();
        if shared.open.iter().any(|text| text.strong_count() > 0) {
            self.keep_fresh(&mut shared);
        }
        shared.shelf.generation
    }

    fn keep_fresh(&self, shared: &mut Shared) {
        if !shared.importing.is_empty() {
            shared.shelf.keep_fresh(self.folders(shared.importing.iter()));
        }
    }

    /// Where the imports of some files are looked for.
    fn folders<'a>(&self, files: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
        let homes = files.filter(|path| path.is_absolute()).map(|path| shelf::home_of(path));
        self.surroundings.folders.read().clone().into_iter().chain(homes).collect()
    }
}
