//! An open IDS document: its analysis, kept up to date edit by edit, and its results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::inventories::Inventories;
use super::results::{Renewal, Results};
use super::snapshot::{LoadedProject, Snapshot};
use super::{IdsView, baseline};
use crate::control::{Cancelled, Control};
use crate::documents::surroundings::Surroundings;
use crate::documents::{Checkable, Document, Inputs, OpenText, View};
use crate::ide::ifc::Failed;
use crate::project::models::linked::Link;
use crate::project::room_rules::{self, RoomRules};
use crate::project::{Error, files};
use crate::text::LineIndex;
use crate::{ids, xml};

pub(crate) struct IdsDocument {
    /// None for a buffer that was never saved.
    path: Option<PathBuf>,
    text: OpenText,
    surroundings: Arc<Surroundings>,
    inventories: Arc<Inventories>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The parser and the analysis of the text that it saw last.
    analysed: Option<(xml::Incremental, Arc<Snapshot>)>,
    analyzer: ids::Analyzer,
    settings: Option<Arc<LoadedProject>>,
    results: Arc<Results>,
}

impl IdsDocument {
    pub(super) fn new(
        path: Option<PathBuf>,
        text: OpenText,
        surroundings: Arc<Surroundings>,
        inventories: Arc<Inventories>,
    ) -> Self {
        Self { path, text, surroundings, inventories, state: Mutex::default() }
    }

    pub fn ids_view(&self) -> IdsView {
        let (snapshot, results) = self.current();
        IdsView::new(self.path.clone(), Arc::clone(&self.surroundings), snapshot, results)
    }

    /// What the instance with an id, in the model at a path, failed in the last check.
    pub(super) fn failures(&self, model: &Path, id: u64) -> Vec<Failed> {
        let (snapshot, results) = self.current();
        let same = results.checked().filter(|checked| files::is_same(&checked.path, model));
        same.flat_map(|checked| checked.failures(&snapshot.analysis.ids.specifications, id)).collect()
    }

    fn links(&self, snapshot: &Snapshot) -> Vec<Link> {
        snapshot.links(self.path.as_deref(), &self.surroundings)
    }

    /// Reads the settings again if their files have changed, or if they could not be used.
    fn renew_settings(&self) {
        let known = Arc::clone(&self.current().0.settings);
        let has_changed = Inputs::of(known.sources(self.path.as_deref())) != known.read_from;
        let loaded = (has_changed || known.error.is_some()).then(|| LoadedProject::load(self.path.as_deref()));
        if let Some(settings) = loaded.filter(|loaded| has_changed || loaded.error != known.error) {
            *self.state.lock() = State { settings: Some(Arc::new(settings)), ..State::default() };
        }
    }

    fn current(&self) -> (Arc<Snapshot>, Arc<Results>) {
        let mut state = self.state.lock();
        let settings =
            Arc::clone(state.settings.get_or_insert_with(|| Arc::new(LoadedProject::load(self.path.as_deref()))));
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
                let mut analyzer = std::mem::take(&mut state.analyzer);
                let analysis = analyzer.analyze(&document, &settings.project.options);
                state.analyzer = analyzer;
                let lines = LineIndex::new(revision.text);
                (parser, Arc::new(Snapshot { version: revision.version, lines, document, analysis, settings }))
            }
        };
        state.analysed = Some((parser, Arc::clone(&snapshot)));
        (snapshot, Arc::clone(&state.results))
    }
}

impl Checkable for IdsDocument {
    fn inputs(&self) -> Inputs {
        let (snapshot, _) = self.current();
        let settings = snapshot.settings.sources(self.path.as_deref());
        let with_baseline =
            |link: Link| baseline::source(&link.path, &snapshot.settings.project).into_iter().chain([link.path]);
        let models = self.links(&snapshot).into_iter().flat_map(with_baseline);
        Inputs::of(settings.chain(models).chain(self.path.as_deref().map(room_rules::path_beside)))
    }

    fn prepare_check(&self) -> usize {
        self.renew_settings();
        self.surroundings.matches.forget();
        let (snapshot, _) = self.current();
        self.links(&snapshot).len() * snapshot.analysis.ids.specifications.len()
    }

    fn check(&self, control: &Control) -> Result<(), Cancelled> {
        // A change since `prepare_check` is already in the stamps of `inputs`, so nothing else would notice it.
        self.renew_settings();
        let (snapshot, results) = self.current();
        let earlier = Arc::new(Arc::unwrap_or_clone(results).without_stale());
        self.state.lock().results = Arc::clone(&earlier);
        let (project, cache) = (&snapshot.settings.project, &self.surroundings.models);
        let room_rules = self.path.as_deref().and_then(|path| RoomRules::beside(path, &project.config).transpose());
        let renewal = Renewal { ids: &snapshot.analysis.ids, links: self.links(&snapshot), project, cache, control };
        let results = earlier.renewed(&renewal, room_rules)?;
        self.state.lock().results = Arc::new(results);
        Ok(())
    }

    fn reread_models(&self) -> bool {
        let (snapshot, results) = self.current();
        let (project, cache) = (&snapshot.settings.project, &self.surroundings.models);
        results.runs().filter(|run| cache.forget_if_changed(&run.path, project)).count() > 0
    }

    fn is_worth_retrying(&self) -> bool {
        let (snapshot, results) = self.current();
        snapshot.settings.error.iter().chain(results.errors()).any(Error::may_pass)
    }

    /// Builds the inventories of the checked models, so that no request has to.
    fn prepare_completion(&self) {
        let results = Arc::clone(&self.state.lock().results);
        results.checked().for_each(|checked| self.inventories.start(checked));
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
