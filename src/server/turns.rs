//! Keeps a document's edits and requests in the order in which they came, so that a request is answered from its own text.

use std::sync::Arc;

use tokio::sync::{OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLock};
use tokio::task::coop::unconstrained;

/// The lock serves in order. A handler must ask before any other `await`, and the runtime must not put it off.
#[derive(Clone, Default)]
pub(super) struct Turns(Arc<RwLock<()>>);

impl Turns {
    /// Waits for the earlier edits, and holds back the later ones until it is dropped.
    pub async fn to_read(&self) -> OwnedRwLockReadGuard<()> {
        unconstrained(Arc::clone(&self.0).read_owned()).await
    }

    /// Waits until the earlier requests have their view, though not until they are answered.
    pub async fn to_edit(&self) -> OwnedRwLockWriteGuard<()> {
        unconstrained(Arc::clone(&self.0).write_owned()).await
    }
}
