//! The cache through which documents share a model.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use dashmap::DashMap;
use parking_lot::Mutex;

use super::file;
use crate::ifc::Model;
use crate::project::files::Stamp;
use crate::project::{Error, Project};

/// Holds models weakly: one is dropped when the last document that links it lets go.
#[derive(Default)]
pub(crate) struct ModelCache {
    /// By path and by the identity of the schemas.
    cached: DashMap<(PathBuf, usize), Arc<Mutex<Option<Cached>>>>,
}

struct Cached {
    stamp: Stamp,
    model: Weak<Model>,
}

impl Cached {
    fn model_at(&self, stamp: &Stamp) -> Option<Arc<Model>> {
        self.model.upgrade().filter(|_| self.stamp == *stamp)
    }
}

impl ModelCache {
    /// The model, if it is in memory as it is on disk. This waits for another look-up, but not for a reading.
    pub(crate) fn loaded(&self, path: &Path, project: &Project) -> Option<Arc<Model>> {
        let entry =
            Arc::clone(&*self.cached.get(&(std::fs::canonicalize(path).ok()?, project.options.schemas.identity()))?);
        entry.try_lock_for(Duration::from_millis(5))?.as_ref()?.model_at(&Stamp::of(path))
    }

    /// The model as it is on disk now. Of several callers, one reads it and the others wait.
    pub(crate) fn get(&self, path: &Path, project: &Project) -> Result<Arc<Model>, Error> {
        let key = std::fs::canonicalize(path).map_err(|error| Error::io(path, &error))?;
        let entry = Arc::clone(&self.cached.entry((key, project.options.schemas.identity())).or_default());
        let mut entry = entry.lock();
        let stamp = Stamp::of(path);
        if let Some(model) = entry.as_ref().and_then(|entry| entry.model_at(&stamp)) {
            return Ok(model);
        }
        let model = Arc::new(file::load(path, project)?);
        *entry = Some(Cached { stamp, model: Arc::downgrade(&model) });
        Ok(model)
    }
}
