//! Open EXPRESS documents. They share one analysis, since an edit in one can affect the others.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::express_view::ExpressView;
use super::project::Project;
use super::shelf::{self, Shelf};
use super::{Document, OpenText, View, Workspace};
use crate::express::{Analysis, File, World};
use crate::text::Diagnostic;

/// How long the list of files on disk is trusted while the user types.
const SHELF_LIFE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct ExpressDocuments {
    open: Vec<Weak<ExpressDocument>>,
    shelf: Shelf,
    stock_taken: Option<Instant>,
    analysis: Analysis,
}

pub(super) struct ExpressDocument {
    /// Relative, and made up, for a buffer that was never saved.
    path: PathBuf,
    text: OpenText,
    workspace: Arc<Workspace>,
    parsed: Mutex<Option<(i32, Arc<File>)>>,
    is_closed: AtomicBool,
}

impl ExpressDocument {
    pub fn open(path: Option<PathBuf>, text: OpenText, workspace: Arc<Workspace>) -> Arc<Self> {
        static UNSAVED: AtomicUsize = AtomicUsize::new(1);
        let path = path.unwrap_or_else(|| format!("unsaved {}", UNSAVED.fetch_add(1, Ordering::Relaxed)).into());
        let document = Arc::new(Self { path, text, workspace, parsed: Mutex::default(), is_closed: false.into() });
        document.workspace.newly_opened.lock().push(Arc::downgrade(&document));
        document
    }

    /// The version and the file of the text as it is now.
    fn current(&self) -> (i32, Arc<File>) {
        let mut parsed = self.parsed.lock();
        let current = match parsed.take() {
            Some((version, file)) if self.text.is_at(version) => (version, file),
            earlier => {
                let revision = self.text.revision();
                let fresh = || File::editable(self.path.clone(), Arc::clone(&revision.text));
                (
                    revision.version,
                    Arc::new(earlier.map_or_else(fresh, |(_, file)| file.edited(Arc::clone(&revision.text)))),
                )
            }
        };
        parsed.insert(current).clone()
    }
}

impl ExpressDocuments {
    fn take_stock(&mut self, workspace: &Workspace, open: &[Arc<File>]) {
        let homes = open.iter().filter(|file| file.path.is_absolute()).map(|file| shelf::home_of(&file.path));
        let folders = workspace.folders.read().clone();
        self.shelf.refresh(folders.into_iter().chain(homes));
        self.stock_taken = Some(Instant::now());
    }

    /// The files of an analysis, and after them all others of the workspace, as they are on disk now.
    pub fn widened(&mut self, workspace: &Workspace, world: &World) -> World {
        self.take_stock(workspace, &world.files);
        World::new(self.shelf.all(world.files.clone()))
    }
}

impl Document for ExpressDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
    }

    fn view(&self) -> Arc<dyn View> {
        let mut shared = self.workspace.express.lock();
        shared.open.append(&mut self.workspace.newly_opened.lock());
        shared.open.retain(|document| document.strong_count() > 0);
        let is_own = |document: &Arc<Self>| std::ptr::eq(&**document, self);
        // If this one is closed, another may have taken its place.
        let is_other = |document: &Arc<Self>| document.path != self.path && !document.is_closed.load(Ordering::Relaxed);
        let documents = shared.open.iter().filter_map(Weak::upgrade).filter(|one| is_own(one) || is_other(one));
        let (version, own) = self.current();
        let open: Vec<_> = documents.map(|one| if is_own(&one) { Arc::clone(&own) } else { one.current().1 }).collect();
        let file = open.iter().position(|file| Arc::ptr_eq(file, &own)).unwrap_or_default();

        let has_imports = open.iter().any(|file| file.imports().next().is_some());
        if has_imports && shared.stock_taken.is_none_or(|taken| taken.elapsed() > SHELF_LIFE) {
            shared.take_stock(&self.workspace, &open);
        }
        let files = shared.shelf.complete(open);
        shared.analysis.update(files);
        let diagnostics: Vec<Diagnostic> = shared.analysis.diagnostics(file);
        let diagnostics = Project::severities_for(&self.path).grade(diagnostics);
        let (world, workspace) = (Arc::clone(shared.analysis.world()), Arc::clone(&self.workspace));
        Arc::new(ExpressView { version, world, file, diagnostics, workspace })
    }
}
