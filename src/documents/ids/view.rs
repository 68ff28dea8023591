//! The editor features of one version of an IDS document, with its results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results::Results;
use super::snapshot::Snapshot;
use crate::documents::surroundings::Surroundings;
use crate::documents::{View, marking};
use crate::ide::ids::{CheckedModel, Context};
use crate::ide::{
    self, Action, ActionKind, Completion, FileLink, Fold, Hover, InlayHint, Lens, Location, Marker, Symbol,
};
use crate::ifc::Model;
use crate::jobs::fix;
use crate::jobs::schema::Subject;
use crate::mapping::Catalog;
use crate::project::express::built_in;
use crate::project::models::linked::Link;
use crate::project::{Error, files};
use crate::text::{Edit, LineIndex, Span};
use crate::xml;

/// How many models of the workspace are offered for a link.
const MODELS_OFFERED: usize = 8;

pub(crate) struct IdsView {
    pub(super) path: Option<PathBuf>,
    surroundings: Arc<Surroundings>,
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) results: Arc<Results>,
    models: Vec<Arc<Model>>,
}

impl IdsView {
    pub(super) fn new(
        path: Option<PathBuf>,
        surroundings: Arc<Surroundings>,
        snapshot: Arc<Snapshot>,
        results: Arc<Results>,
    ) -> Self {
        let results = if results.fit(&snapshot.analysis.ids) { results } else { Arc::default() };
        let models = results.checked().map(|checked| Arc::clone(&checked.model)).collect();
        Self { path, surroundings, snapshot, results, models }
    }

    pub(super) fn context(&self) -> Context<'_> {
        let Snapshot { document, analysis, settings, .. } = &*self.snapshot;
        Context { document, analysis, options: &settings.project.options, models: &self.models }
    }

    pub(super) fn checked(&self) -> Vec<&CheckedModel> {
        self.results.checked().collect()
    }

    pub(super) fn links(&self) -> Vec<Link> {
        self.snapshot.links(self.path.as_deref(), &self.surroundings)
    }

    /// Where no model can be read yet: an action for each of the workspace's models.
    fn link_actions(&self, selection: Span) -> Vec<Action> {
        if !ide::ids::is_place_for_a_link(self.context(), selection)
            || self.links().iter().any(|link| link.path.is_file())
        {
            return Vec::new();
        }
        self.models_nearby()
            .iter()
            .take(MODELS_OFFERED)
            .map(|path| ide::ids::link_action(self.context(), path))
            .collect()
    }

    fn models_nearby(&self) -> Vec<String> {
        self.path.as_deref().map(|file| self.surroundings.models_near(file)).unwrap_or_default()
    }

    fn fix_all(&self) -> Option<Action> {
        let project = &self.snapshot.settings.project;
        let (text, count) = fix::fixed(self.lines().text(), project, &project.options);
        let edits = vec![Edit::between(self.lines().text(), &text)];
        (count > 0).then(|| Action { kind: ActionKind::FixAll, ..Action::rewrite("Apply all safe fixes", edits) })
    }
}

impl View for IdsView {
    fn version(&self) -> i32 {
        self.snapshot.version
    }

    fn lines(&self) -> &LineIndex {
        &self.snapshot.lines
    }

    fn markers(&self) -> Vec<Marker> {
        let Snapshot { analysis, settings, lines, .. } = &*self.snapshot;
        let first_line = Span::new(0, lines.text().find(['\r', '\n']).unwrap_or(0));
        let mut markers: Vec<Marker> = analysis.diagnostics.iter().cloned().map(Marker::from).collect();
        markers.extend(settings.error.iter().map(|error| marking::of_error("config-invalid", first_line, error)));
        markers.extend(self.results.link_markers(&analysis.ids, first_line));
        markers.extend(ide::ids::result_markers(&analysis.ids, &self.checked()));
        markers.extend(self.results.room_markers(first_line));
        marking::graded(markers, &settings.project.config)
    }

    fn complete(&self, offset: usize) -> Vec<Completion> {
        if let Some(link) = self.snapshot.analysis.ids.links.iter().find(|link| link.span.touches(offset)) {
            return self.models_nearby().iter().map(|path| ide::ids::link_completion(link.span, path)).collect();
        }
        if !self.models.is_empty() {
            return ide::ids::complete(&self.context(), offset);
        }
        // Before this document's first check ends, another document may have its models in memory.
        let models: Vec<_> = self
            .links()
            .iter()
            .filter_map(|link| self.surroundings.models.loaded(&link.path, &self.snapshot.settings.project))
            .collect();
        ide::ids::complete(&Context { models: &models, ..self.context() }, offset)
    }

    fn completion_triggers(&self) -> &'static str {
        "<>/\"' "
    }

    fn entity_at(&self, offset: usize) -> Option<Result<Subject, Error>> {
        let (schema, name) = ide::ids::declared_name(self.context(), offset)?;
        Some(Subject::new(Catalog::of_ifc(schema), Path::new(schema.version().name()), name))
    }

    fn lenses(&self) -> Vec<Lens> {
        ide::ids::lenses(&self.snapshot.analysis.ids, &self.checked())
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        ide::ids::hover(self.context(), &self.checked(), offset)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        let declared = ide::ids::declared_name(self.context(), offset);
        let links = self.file_links().into_iter().filter(|link| link.span.touches(offset));
        let models = links.map(|link| Location::Line { path: link.path, line: 1 });
        let declaration = |(schema, name)| match &self.snapshot.settings.project.own_schema {
            Some(own) => own.declaration(name),
            None => built_in::declaration(schema, name),
        };
        declared.and_then(declaration).into_iter().chain(models).collect()
    }

    fn references(&self, offset: usize, _with_declaration: bool) -> Vec<Location> {
        ide::ids::references(self.context(), &self.checked(), offset)
    }

    fn symbols(&self) -> Vec<Symbol> {
        ide::ids::symbols(self.context())
    }

    fn folds(&self) -> Vec<Fold> {
        ide::ids::folds(&self.snapshot.document)
    }

    fn selections(&self, offset: usize) -> Vec<Span> {
        ide::ids::selections(&self.snapshot.document, offset)
    }

    fn linked_spans(&self, offset: usize) -> Vec<Span> {
        ide::ids::linked_tags(&self.snapshot.document, offset)
    }

    fn inlay_hints(&self, _visible: Span) -> Vec<InlayHint> {
        ide::ids::inlay_hints(self.context(), &self.checked())
    }

    fn file_links(&self) -> Vec<FileLink> {
        let written = &self.snapshot.analysis.ids.links;
        let link = |link: Link| {
            let span = written.get(link.instruction?)?.span;
            Path::is_file(&link.path).then(|| FileLink { span, path: files::absolute(&link.path) })
        };
        if written.is_empty() { Vec::new() } else { self.links().into_iter().filter_map(link).collect() }
    }

    fn actions(&self, selection: Span, wants_fix_all: bool) -> Vec<Action> {
        let markers = self.markers();
        let mut actions = ide::quick_fixes(markers.iter().map(|marker| &marker.diagnostic), selection);
        // Fixing everything takes several analyses, so it is not worked out for every move of the cursor.
        if wants_fix_all || actions.iter().any(|action| action.preferred) {
            actions.extend(self.fix_all());
        }
        let rewrites = ide::ids::rewrites(self.context(), selection).into_iter();
        let fixes: Vec<_> = actions.iter().map(|action| action.title.clone()).collect();
        actions.extend(rewrites.filter(|rewrite| !fixes.contains(&rewrite.title)));
        actions.extend(self.link_actions(selection));
        actions
    }

    fn closing_tag(&self, offset: usize) -> Option<String> {
        ide::ids::closing_tag(&self.snapshot.document, offset)
    }

    fn next_slot(&self, offset: usize) -> Option<usize> {
        ide::ids::next_slot(&self.snapshot.document, offset)
    }

    fn result_at(&self, offset: usize) -> Option<usize> {
        self.shown_at(offset)
    }

    fn format(&self) -> Option<Vec<Edit>> {
        xml::format(&self.snapshot.document)
    }
}
