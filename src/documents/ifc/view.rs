//! The editor features of one version of an IFC document, which is indexed on first use.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::documents::View;
use crate::documents::ids::OpenRules;
use crate::documents::open_text::Revision;
use crate::ide::{self, Hover, Location, Marker};
use crate::ifc::{Model, ReadError, Schemas};
use crate::project::{Config, Project};
use crate::text::{ColumnUnit, Diagnostic, LineIndex, Position, Span};

pub(super) struct IfcView {
    version: i32,
    lines: LineIndex,
    path: Option<PathBuf>,
    rules: Arc<OpenRules>,
    model: OnceLock<Result<Model, ReadError>>,
}

impl IfcView {
    pub fn new(revision: Revision, path: Option<PathBuf>, rules: Arc<OpenRules>) -> Self {
        Self { version: revision.version, lines: LineIndex::new(revision.text), path, rules, model: OnceLock::new() }
    }

    fn model(&self) -> Result<&Model, &ReadError> {
        let read = || {
            let project = self.path.as_deref().and_then(|path| Project::of(path).ok());
            let schemas = project.map_or_else(Schemas::default, |project| project.options.schemas);
            Model::read(self.lines.text().as_bytes().to_vec(), &schemas)
        };
        self.model.get_or_init(read).as_ref()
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
        ide::ifc::hover(self.model().ok()?, offset, failures)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        self.model().ok().and_then(|model| ide::ifc::definition(model, offset)).into_iter().collect()
    }
}
