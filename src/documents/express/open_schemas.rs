//! The one analysis of all open EXPRESS documents: an edit in one can affect the others.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::text::SchemaText;
use crate::documents::surroundings::Surroundings;
use crate::express::{Analysis, File, World};
use crate::project::express::shelf::{self, Shelf};
use crate::text::Diagnostic;

/// How long the list of files on disk is trusted while the user types.
const SHELF_LIFE: Duration = Duration::from_secs(2);

pub(crate) struct OpenSchemas {
    surroundings: Arc<Surroundings>,
    shared: Mutex<Shared>,
    /// Apart from `shared`, so that opening a document never waits for an analysis.
    newly_opened: Mutex<Vec<Weak<SchemaText>>>,
}

#[derive(Default)]
struct Shared {
    open: Vec<Weak<SchemaText>>,
    shelf: Shelf,
    stock_taken: Option<Instant>,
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
        if has_imports && shared.stock_taken.is_none_or(|taken| taken.elapsed() > SHELF_LIFE) {
            shared.take_stock(&self.surroundings, &open);
        }
        let files = shared.shelf.complete(open);
        shared.analysis.update(files);
        let diagnostics = shared.analysis.diagnostics(file);
        Analysed { version, world: Arc::clone(shared.analysis.world()), file, diagnostics }
    }

    /// The files of an analysis, and after them all others of the workspace, as they are on disk now.
    pub(super) fn widened(&self, world: &World) -> World {
        let mut shared = self.shared.lock();
        shared.take_stock(&self.surroundings, &world.files);
        World::new(shared.shelf.all(world.files.clone()))
    }
}

impl Shared {
    fn take_stock(&mut self, surroundings: &Surroundings, open: &[Arc<File>]) {
        let homes = open.iter().filter(|file| file.path.is_absolute()).map(|file| shelf::home_of(&file.path));
        let folders = surroundings.folders.read().clone();
        self.shelf.refresh(folders.into_iter().chain(homes));
        self.stock_taken = Some(Instant::now());
    }
}
