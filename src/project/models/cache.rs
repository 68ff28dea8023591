//! The cache through which documents share a model.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use dashmap::DashMap;
use parking_lot::Mutex;

use super::file;
use crate::ifc::Model;
use crate::project::files::{self, Stamp};
use crate::project::{Error, Project};

/// Holds models weakly: one is dropped when the last document that links it lets go.
#[derive(Default)]
pub(crate) struct ModelCache {
    cached: DashMap<(PathBuf, Reading), Arc<Mutex<Option<Cached>>>>,
}

/// What a model depends on besides its file: the identity of the schemas, and the time that a shape may take.
type Reading = (usize, Duration);

fn reading(project: &Project) -> Reading {
    (project.options.schemas.identity(), project.config.limits.shape_time())
}

struct Cached {
    stamp: Stamp,
    /// Of the STEP text.
    checksum: u32,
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
        let entry = self.entry(path, project)?;
        entry.try_lock_for(Duration::from_millis(5))?.as_ref()?.model_at(&Stamp::of(path))
    }

    /// The model as it is on disk now. Of several callers, one reads it and the others wait.
    pub(crate) fn get(&self, path: &Path, project: &Project) -> Result<Arc<Model>, Error> {
        std::fs::metadata(path).map_err(|error| Error::io(path, &error))?;
        let entry = Arc::clone(&self.cached.entry((files::identity(path), reading(project))).or_default());
        let mut entry = entry.lock();
        let stamp = Stamp::of(path);
        if let Some(model) = entry.as_ref().and_then(|entry| entry.model_at(&stamp)) {
            return Ok(model);
        }
        let bytes = file::content(path, project.config.limits.model())?;
        let checksum = crc32fast::hash(&bytes);
        let model = Arc::new(file::of_bytes(path, bytes, project)?);
        *entry = Some(Cached { stamp, checksum, model: Arc::downgrade(&model) });
        Ok(model)
    }

    /// Reads a file whose stamp has not changed. If its content has, forgets the model and says so.
    pub(crate) fn forget_if_changed(&self, path: &Path, project: &Project) -> bool {
        let Some(entry) = self.entry(path, project) else { return false };
        let checksum = || file::content(path, project.config.limits.model()).ok().map(|bytes| crc32fast::hash(&bytes));
        let is_wrong =
            |kept: &mut Cached| kept.model_at(&Stamp::of(path)).is_some() && checksum() != Some(kept.checksum);
        entry.lock().take_if(is_wrong).is_some()
    }

    fn entry(&self, path: &Path, project: &Project) -> Option<Arc<Mutex<Option<Cached>>>> {
        let key = (files::identity(path), reading(project));
        self.cached.get(&key).map(|entry| Arc::clone(&entry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_is_forgotten_only_if_its_content_has_changed() {
        let (file, text) = (tempfile::NamedTempFile::new().unwrap(), include_str!("../../../examples/house.ifc"));
        let (cache, path, project) = (ModelCache::default(), file.path(), &Project::default());
        std::fs::write(path, text).unwrap();
        let first = cache.get(path, project).unwrap();
        assert!(!cache.forget_if_changed(path, project));

        std::fs::write(path, text.replace("Bathroom", "Bedrooms")).unwrap();
        // As on a drive whose stamps do not show the change.
        cache.entry(path, project).unwrap().lock().as_mut().unwrap().stamp = Stamp::of(path);
        assert!(cache.forget_if_changed(path, project));
        assert!(!Arc::ptr_eq(&first, &cache.get(path, project).unwrap()));
    }
}
