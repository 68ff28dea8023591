//! An open IDS document: its analysis, kept up to date edit by edit, and its results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::files::Stamp;
use super::links::{self, Link};
use super::project::Project;
use super::results::{self, Results, Run};
use super::{Document, EditorLinks, Error, ModelCache, OpenText, View};
use crate::check::{Cancelled, Control};
use crate::ide::{self, Completion, Finding, Lens};
use crate::text::{LineIndex, Span};
use crate::{ids, xml};

pub(crate) struct IdsDocument {
    /// None for a buffer that was never saved.
    path: Option<PathBuf>,
    text: OpenText,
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
struct Settings {
    project: Project,
    error: Option<Error>,
    stamps: Vec<(PathBuf, Stamp)>,
}

struct Snapshot {
    version: i32,
    lines: LineIndex,
    document: Arc<xml::Document>,
    analysis: ids::Analysis,
    settings: Arc<Settings>,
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

impl IdsDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText) -> Self {
        Self { path, text, state: Mutex::default() }
    }

    /// The settings and models as they are on disk now.
    pub fn inputs(&self, editor: &EditorLinks) -> Inputs {
        let snapshot = self.current().snapshot;
        let mut stamps = snapshot.settings.current_stamps(self.path.as_deref());
        stamps.extend(self.links(&snapshot, editor).into_iter().map(|link| stamped(link.path)));
        Inputs(stamps)
    }

    /// Reads the settings again if they changed, and says how many results a check would give.
    pub fn prepare_check(&self, editor: &EditorLinks) -> usize {
        let known = self.current().snapshot.settings.clone();
        if known.current_stamps(self.path.as_deref()) != known.stamps {
            let settings = Arc::new(Settings::load(self.path.as_deref()));
            *self.state.lock() = State { settings: Some(settings), ..State::default() };
        }
        let snapshot = self.current().snapshot;
        self.links(&snapshot, editor).len() * snapshot.analysis.ids.specifications.len()
    }

    /// Runs the specifications on the linked models. It blocks, and holds no lock meanwhile.
    pub fn check(&self, editor: &EditorLinks, cache: &ModelCache, control: &Control) -> Result<(), Cancelled> {
        let IdsView { snapshot, results } = self.current();
        let earlier = Arc::new(Arc::unwrap_or_clone(results).without_stale());
        self.state.lock().results = Arc::clone(&earlier);
        let run = Run { links: self.links(&snapshot, editor), project: &snapshot.settings.project, cache, control };
        let results = Arc::new(earlier.renewed(&snapshot.analysis.ids, &run)?);
        self.state.lock().results = results;
        Ok(())
    }

    fn links(&self, snapshot: &Snapshot, editor: &EditorLinks) -> Vec<Link> {
        links::resolve(self.path.as_deref(), &snapshot.analysis.ids, &snapshot.settings.project, editor)
    }

    fn current(&self) -> IdsView {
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
        IdsView { snapshot, results: Arc::clone(&state.results) }
    }
}

impl Document for IdsDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn view(&self) -> Box<dyn View> {
        let mut view = self.current();
        if !view.results.fit(&view.snapshot.analysis.ids) {
            view.results = Arc::default();
        }
        Box::new(view)
    }
}

struct IdsView {
    snapshot: Arc<Snapshot>,
    results: Arc<Results>,
}

impl IdsView {
    fn checked(&self) -> Vec<&ide::ids::CheckedModel> {
        self.results.checked().collect()
    }
}

impl View for IdsView {
    fn version(&self) -> i32 {
        self.snapshot.version
    }

    fn lines(&self) -> &LineIndex {
        &self.snapshot.lines
    }

    fn findings(&self) -> Vec<Finding> {
        let Snapshot { analysis, settings, lines, .. } = &*self.snapshot;
        let first_line = Span::new(0, lines.text().find(['\r', '\n']).unwrap_or(0));
        let mut findings: Vec<Finding> = analysis.diagnostics.iter().cloned().map(Finding::from).collect();
        findings.extend(settings.error.iter().map(|error| results::error_finding("config-invalid", first_line, error)));
        findings.extend(self.results.link_findings(&analysis.ids, first_line));
        findings.extend(ide::ids::result_findings(&analysis.ids, &self.checked()));
        findings.retain_mut(|Finding { diagnostic, .. }| {
            let severity = settings.project.config.severity(diagnostic.code, diagnostic.severity);
            severity.inspect(|&severity| diagnostic.severity = severity).is_some()
        });
        findings
    }

    fn complete(&self, offset: usize) -> Vec<Completion> {
        let Snapshot { document, analysis, settings, .. } = &*self.snapshot;
        let models: Vec<_> = self.results.checked().map(|checked| Arc::clone(&checked.model)).collect();
        let context = ide::ids::Context { document, analysis, options: &settings.project.options, models: &models };
        ide::ids::complete(&context, offset)
    }

    fn lenses(&self) -> Vec<Lens> {
        ide::ids::lenses(&self.snapshot.analysis.ids, &self.checked())
    }
}
