//! The text of an open EXPRESS document, parsed edit by edit.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use parking_lot::Mutex;

use crate::documents::OpenText;
use crate::express::File;

pub(super) struct SchemaText {
    /// Relative, and made up, for a buffer that was never saved.
    pub path: PathBuf,
    pub text: OpenText,
    parsed: Mutex<Option<(i32, Arc<File>)>>,
    pub is_closed: AtomicBool,
}

impl SchemaText {
    pub fn new(path: Option<PathBuf>, text: OpenText) -> Self {
        static UNSAVED: AtomicUsize = AtomicUsize::new(1);
        let path = path.unwrap_or_else(|| format!("unsaved {}", UNSAVED.fetch_add(1, Ordering::Relaxed)).into());
        Self { path, text, parsed: Mutex::default(), is_closed: false.into() }
    }

    /// The version and the file of the text as it is now.
    pub fn current(&self) -> (i32, Arc<File>) {
        let mut parsed = self.parsed.lock();
        let current = match parsed.take() {
            Some((version, file)) if self.text.is_at(version) => (version, file),
            earlier => {
                let revision = self.text.revision();
                let fresh = || File::editable(self.path.clone(), Arc::clone(&revision.text));
                (
                    revision.version,
                    Arc::new(earlier.map_or_else(fresh, |(_, file)| file.edited(Arc::clone(&revision.text)))),
                )
            }
        };
        parsed.insert(current).clone()
    }
}
