//! An open IFC document. It is indexed when a request needs it, once for each version.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::project::Project;
use super::{Document, OpenText, View, Workspace};
use crate::ide::{self, Finding, Hover, Location};
use crate::ifc::{Model, Schemas};
use crate::text::LineIndex;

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
    /// None while the text cannot be read.
    model: OnceLock<Option<Model>>,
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
    fn model(&self) -> Option<&Model> {
        let read = || {
            let project = self.path.as_deref().and_then(|path| Project::of(path).ok());
            let schemas = project.map_or_else(Schemas::default, |project| project.options.schemas);
            Model::read(self.lines.text().as_bytes().to_vec(), &schemas).ok()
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
        Vec::new()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let failures = |id| self.path.as_deref().map(|path| self.workspace.failures(path, id)).unwrap_or_default();
        ide::ifc::hover(self.model()?, offset, failures)
    }

    fn definition(&self, offset: usize) -> Vec<Location> {
        self.model().and_then(|model| ide::ifc::definition(model, offset)).into_iter().collect()
    }
}
