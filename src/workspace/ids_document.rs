//! An open IDS document: its analysis, kept up to date edit by edit, and its results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::files::Stamp;
use super::ids_view::IdsView;
use super::links::{self, Link};
use super::project::Project;
use super::results::{Results, Run};
use super::{Document, Error, OpenText, View, Workspace, inventories};
use crate::check::{Cancelled, Control};
use crate::ide::ifc::Failed;
use crate::text::LineIndex;
use crate::{ids, xml};

pub(crate) struct IdsDocument {
    /// None for a buffer that was never saved.
    path: Option<PathBuf>,
    text: OpenText,
    workspace: Arc<Workspace>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The parser and the analysis of the text that it saw last.
    analysed: Option<(xml::Incremental, Arc<Snapshot>)>,
    settings: Option<Arc<Settings>>,
    results: Arc<Results>,
}

/// The document's project, or the default one and the reason.
pub(super) struct Settings {
    pub project: Project,
    pub error: Option<Error>,
    stamps: Vec<(PathBuf, Stamp)>,
}

pub(super) struct Snapshot {
    pub version: i32,
    pub lines: LineIndex,
    pub document: Arc<xml::Document>,
    pub analysis: ids::Analysis,
    pub settings: Arc<Settings>,
}

/// The state of the files that a check depends on. When it differs, the check is out of date.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inputs(Vec<(PathBuf, Stamp)>);

impl Settings {
    fn load(file: Option<&Path>) -> Self {
        let (project, error) = match file.map(Project::of) {
            Some(Ok(project)) => (project, None),
            loaded => (Project::default(), loaded.and_then(Result::err)),
        };
        let mut settings = Self { project, error, stamps: Vec::new() };
        settings.stamps = settings.current_stamps(file);
        settings
    }

    fn current_stamps(&self, file: Option<&Path>) -> Vec<(PathBuf, Stamp)> {
        let faulty = self.error.as_ref().map(|error| error.path().to_owned());
        let paths = file.and_then(Project::config_of).into_iter().chain(self.project.sources.clone()).chain(faulty);
        paths.map(stamped).collect()
    }
}

fn stamped(path: PathBuf) -> (PathBuf, Stamp) {
    let stamp = Stamp::of(&path);
    (path, stamp)
}

impl Snapshot {
    pub fn links(&self, file: Option<&Path>, workspace: &Workspace) -> Vec<Link> {
        links::resolve(file, &self.analysis.ids, &self.settings.project, &workspace.editor_links(file))
    }
}

impl IdsDocument {
    pub(super) fn new(path: Option<PathBuf>, text: OpenText, workspace: Arc<Workspace>) -> Self {
        Self { path, text, workspace, state: Mutex::default() }
    }

    pub fn ids_view(&self) -> IdsView {
        let (snapshot, results) = self.current();
        IdsView::new(self.path.clone(), Arc::clone(&self.workspace), snapshot, results)
    }

    /// The settings and models as they are on disk now.
    pub fn inputs(&self) -> Inputs {
        let (snapshot, _) = self.current();
        let mut stamps = snapshot.settings.current_stamps(self.path.as_deref());
        stamps.extend(self.links(&snapshot).into_iter().map(|link| stamped(link.path)));
        Inputs(stamps)
    }

    /// Reads the settings again if they changed, and says how many results a check would give.
    pub fn prepare_check(&self) -> usize {
        let known = Arc::clone(&self.current().0.settings);
        if known.current_stamps(self.path.as_deref()) != known.stamps {
            let settings = Arc::new(Settings::load(self.path.as_deref()));
            *self.state.lock() = State { settings: Some(settings), ..State::default() };
        }
        let (snapshot, _) = self.current();
        self.links(&snapshot).len() * snapshot.analysis.ids.specifications.len()
    }

    /// Runs the specifications on the linked models. It blocks, and holds no lock meanwhile.
    pub fn check(&self, control: &Control) -> Result<(), Cancelled> {
        let (snapshot, results) = self.current();
        let earlier = Arc::new(Arc::unwrap_or_clone(results).without_stale());
        self.state.lock().results = Arc::clone(&earlier);
        let (project, cache) = (&snapshot.settings.project, &self.workspace.models);
        let run = Run { links: self.links(&snapshot), project, cache, control };
        let results = Arc::new(earlier.renewed(&snapshot.analysis.ids, &run)?);
        self.state.lock().results = results;
        Ok(())
    }

    /// Builds the inventories of the checked models in the background, so that no request has to.
    pub fn prepare_completion(self: &Arc<Self>) {
        // A request may hold the lock for a whole analysis, and the caller must not block.
        let document = Arc::clone(self);
        std::thread::spawn(move || {
            let results = Arc::clone(&document.state.lock().results);
            let work: Vec<_> = results.checked().map(inventories::Work::of).collect();
            drop((document, results));
            work.into_iter().for_each(inventories::Work::run);
        });
    }

    /// What the instance with an id, in the model at a path, failed in the last check.
    pub(super) fn failures(&self, model: &Path, id: u64) -> Vec<Failed> {
        let (snapshot, results) = self.current();
        let same = results.checked().filter(|checked| super::files::is_same(&checked.path, model));
        same.flat_map(|checked| checked.failures(&snapshot.analysis.ids.specifications, id)).collect()
    }

    fn links(&self, snapshot: &Snapshot) -> Vec<Link> {
        snapshot.links(self.path.as_deref(), &self.workspace)
    }

    fn current(&self) -> (Arc<Snapshot>, Arc<Results>) {
        let mut state = self.state.lock();
        let settings = Arc::clone(state.settings.get_or_insert_with(|| Arc::new(Settings::load(self.path.as_deref()))));
        // Taken out while it is updated: after a panic the next call starts afresh.
        let (parser, snapshot) = match state.analysed.take() {
            Some((parser, snapshot)) if self.text.is_at(snapshot.version) => (parser, snapshot),
            earlier => {
                let revision = self.text.revision();
                let parser = match earlier {
                    Some((mut parser, _)) => {
                        parser.update(Arc::clone(&revision.text), &revision.changes);
                        parser
                    }
                    None => xml::Incremental::new(Arc::clone(&revision.text)),
                };
                let document = parser.document();
                let analysis = ids::analyze(&document, &settings.project.options);
                let lines = LineIndex::new(revision.text);
                (parser, Arc::new(Snapshot { version: revision.version, lines, document, analysis, settings }))
            }
        };
        state.analysed = Some((parser, Arc::clone(&snapshot)));
        (snapshot, Arc::clone(&state.results))
    }
}

impl Document for IdsDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn view(&self) -> Arc<dyn View> {
        Arc::new(self.ids_view())
    }
}
