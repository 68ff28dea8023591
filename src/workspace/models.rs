//! The cache through which documents share a model.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use dashmap::DashMap;
use parking_lot::Mutex;

use super::files::Stamp;
use super::project::Project;
use super::{Error, model_file};
use crate::ifc::Model;

/// Holds models weakly: one is dropped when the last document that links it lets go.
#[derive(Default)]
pub(crate) struct ModelCache {
    /// By path and by the identity of the schemas.
    slots: DashMap<(PathBuf, usize), Arc<Mutex<Option<Slot>>>>,
}

struct Slot {
    stamp: Stamp,
    model: Weak<Model>,
}

impl Slot {
    fn model_at(&self, stamp: &Stamp) -> Option<Arc<Model>> {
        self.model.upgrade().filter(|_| self.stamp == *stamp)
    }
}

impl ModelCache {
    /// The model, if it is in memory as it is on disk. This waits for another look-up, but not for a reading.
    pub(super) fn loaded(&self, path: &Path, project: &Project) -> Option<Arc<Model>> {
        let slot =
            Arc::clone(&*self.slots.get(&(std::fs::canonicalize(path).ok()?, project.options.schemas.identity()))?);
        slot.try_lock_for(Duration::from_millis(5))?.as_ref()?.model_at(&Stamp::of(path))
    }

    /// The model as it is on disk now. Of several callers, one reads it and the others wait.
    pub(super) fn get(&self, path: &Path, project: &Project) -> Result<Arc<Model>, Error> {
        let key = std::fs::canonicalize(path).map_err(|error| Error::io(path, &error))?;
        let slot = Arc::clone(&self.slots.entry((key, project.options.schemas.identity())).or_default());
        let mut slot = slot.lock();
        let stamp = Stamp::of(path);
        if let Some(model) = slot.as_ref().and_then(|slot| slot.model_at(&stamp)) {
            return Ok(model);
        }
        let model = Arc::new(model_file::load(path, project.config.limits.model(), &project.options.schemas)?);
        *slot = Some(Slot { stamp, model: Arc::downgrade(&model) });
        Ok(model)
    }
}
