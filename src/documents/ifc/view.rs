//! The editor features of one version of an IFC document, which is indexed on first use.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::documents::View;
use crate::documents::ids::OpenRules;
use crate::documents::open_text::Revision;
use crate::evaluation::Referrers;
use crate::ide::{self, Hover, InlayHint, Location, Marker, Symbol};
use crate::ifc::{Model, ReadError, Schemas};
use crate::project::{Config, Project};
use crate::text::{ColumnUnit, Diagnostic, LineIndex, Position, Span};

pub(super) struct IfcView {
    version: i32,
    lines: LineIndex,
    path: Option<PathBuf>,
    rules: Arc<OpenRules>,
    model: OnceLock<Result<Model, ReadError>>,
    referrers: OnceLock<Referrers>,
}

impl IfcView {
    pub fn new(revision: Revision, path: Option<PathBuf>, rules: Arc<OpenRules>) -> Self {
        Self {
            version: revision.version,
            lines: LineIndex::new(revision.text),
            path,
            rules,
            model: OnceLock::new(),
            referrers: OnceLock::new(),
        }
    }

    fn model(&self) -> Result<&Model, &ReadError> {
        let read = || {
            let project = self.path.as_deref().and_then(|path| Project::of(path).ok());
            let schemas = project.map_or_else(Schemas::default, |project| project.options.schemas);
            Model::read_text(self.lines.text(), &schemas)
        };
        self.model.get_or_init(read).as_ref()
    }

    /// The model, if its offsets are those of the text. Of ifcXML, only the lines are.
    fn in_place(&self) -> Option<&Model> {
        self.model().ok().filter(|model| !model.file().is_transcribed())
    }
}

impl View for IfcView {
    fn version(&self) -> i32 {
        self.version
    }

    fn lines(&self) -> &LineIndex {
        &self.lines
    }

    fn markers(&self) -> Vec<Marker> {
        let config = self.path.as_deref().map(Config::of).unwrap_or_default();
        let diagnostics = Model::lint_reading(self.model()).into_iter().map(|fault| {
            let line = fault.line.unwrap_or(1) - 1;
            let [start, end] =
                [0, usize::MAX].map(|column| self.lines.offset(Position { line, column }, ColumnUnit::Utf8));
            Diagnostic::new(fault.severity, fault.code, Span::new(start, end), fault.message)
        });
        config.grade(diagnostics).into_iter().map(Marker::from).collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let failures = |id| self.path.as_deref().map(|path| self.rules.failures(path, id)).unwrap_or_default();
        ide::ifc::hover(self.in_place()?, offset, failures)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        self.in_place().and_then(|model| ide::ifc::definition(model, offset)).into_iter().collect()
    }

    fn references(&self, offset: usize, with_declaration: bool) -> Vec<Location> {
        let Some(model) = self.in_place() else { return Vec::new() };
        let referrers = self.referrers.get_or_init(|| Referrers::of(model.file()));
        ide::ifc::references(model, referrers, offset, with_declaration).unwrap_or_default()
    }

    fn symbols(&self) -> Vec<Symbol> {
        self.in_place().map(ide::ifc::symbols).unwrap_or_default()
    }

    fn inlay_hints(&self, visible: Span) -> Vec<InlayHint> {
        self.in_place().map(|model| ide::ifc::inlay_hints(model, visible)).unwrap_or_default()
    }
}
