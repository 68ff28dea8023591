//! An open IFC document. It is indexed once for each version.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::project::Project;
use super::{Document, OpenText, View, Workspace};
use crate::ide::{self, Finding, Hover, Location};
use crate::ifc::{Model, ReadError, Schemas};
use crate::text::{ColumnUnit, Diagnostic, LineIndex, Position, Span};

pub(super) struct IfcDocument {
    path: Option<PathBuf>,
    text: OpenText,
    workspace: Arc<Workspace>,
    snapshot: Mutex<Option<Arc<Snapshot>>>,
}

struct Snapshot {
    version: i32,
    lines: LineIndex,
    path: Option<PathBuf>,
    workspace: Arc<Workspace>,
    model: OnceLock<Result<Model, ReadError>>,
}

impl IfcDocument {
    pub fn new(path: Option<PathBuf>, text: OpenText, workspace: Arc<Workspace>) -> Self {
        Self { path, text, workspace, snapshot: Mutex::default() }
    }
}

impl Document for IfcDocument {
    fn text(&self) -> &OpenText {
        &self.text
    }

    fn view(&self) -> Arc<dyn View> {
        let mut slot = self.snapshot.lock();
        slot.take_if(|snapshot| !self.text.is_at(snapshot.version));
        let fresh = || {
            let revision = self.text.revision();
            let (path, workspace) = (self.path.clone(), Arc::clone(&self.workspace));
            let (version, lines) = (revision.version, LineIndex::new(revision.text));
            Arc::new(Snapshot { version, lines, path, workspace, model: OnceLock::new() })
        };
        slot.get_or_insert_with(fresh).clone()
    }
}

impl Snapshot {
    fn model(&self) -> Result<&Model, &ReadError> {
        let read = || {
            let project = self.path.as_deref().and_then(|path| Project::of(path).ok());
            let schemas = project.map_or_else(Schemas::default, |project| project.options.schemas);
            Model::read(self.lines.text().as_bytes().to_vec(), &schemas)
        };
        self.model.get_or_init(read).as_ref()
    }
}

impl View for Snapshot {
    fn version(&self) -> i32 {
        self.version
    }

    fn lines(&self) -> &LineIndex {
        &self.lines
    }

    fn findings(&self) -> Vec<Finding> {
        let config = self.path.as_deref().map(Project::severities_for).unwrap_or_default();
        let diagnostics = Model::lint_reading(self.model()).into_iter().map(|fault| {
            let line = fault.line.unwrap_or(1) - 1;
            let [start, end] =
                [0, usize::MAX].map(|column| self.lines.offset(Position { line, column }, ColumnUnit::Utf8));
            Diagnostic::new(fault.severity, fault.code, Span::new(start, end), fault.message)
        });
        config.grade(diagnostics).into_iter().map(Finding::from).collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let failures = |id| self.path.as_deref().map(|path| self.workspace.failures(path, id)).unwrap_or_default();
        ide::ifc::hover(self.model().ok()?, offset, failures)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        self.model().ok().and_then(|model| ide::ifc::definition(model, offset)).into_iter().collect()
    }
}
