//! All open IDS documents, for a model that wants to show what its instances fail.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::IdsDocument;
use super::inventories::Inventories;
use crate::documents::OpenText;
use crate::documents::surroundings::Surroundings;
use crate::ide::ifc::Failed;

#[derive(Default)]
pub(crate) struct OpenRules {
    documents: Mutex<Vec<Weak<IdsDocument>>>,
    inventories: Arc<Inventories>,
}

impl OpenRules {
    pub fn open(&self, path: Option<PathBuf>, text: OpenText, surroundings: Arc<Surroundings>) -> Arc<IdsDocument> {
        let document = Arc::new(IdsDocument::new(path, text, surroundings, Arc::clone(&self.inventories)));
        let mut documents = self.documents.lock();
        documents.retain(|other| other.strong_count() > 0);
        documents.push(Arc::downgrade(&document));
        document
    }

    /// What the instance with an id, in the model at a path, fails of these documents.
    pub fn failures(&self, model: &Path, id: u64) -> Vec<Failed> {
        let documents: Vec<_> = self.documents.lock().iter().filter_map(Weak::upgrade).collect();
        documents.iter().flat_map(|document| document.failures(model, id)).collect()
    }
}
