//! Noticing changes on disk. Polling works with every client, and on network drives.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::session::{Session, blocking};
use crate::project::Language;

const SHORTEST_PAUSE: Duration = Duration::from_millis(300);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// How many times as long as a look the pause after it is.
const PAUSE_FACTOR: u32 = 500;

/// Looks at files again and again, and the more rarely the longer that takes.
#[derive(Default)]
pub(super) struct Poller {
    /// Of the last two looks. One slow look may only have waited for other work.
    costs: [Duration; 2],
}

impl Poller {
    /// Pauses, then looks on a worker thread. None if that panics.
    pub async fn next<T: Send + 'static>(&mut self, look: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        let [earlier, last] = self.costs;
        tokio::time::sleep((earlier.min(last) * PAUSE_FACTOR).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)).await;
        let timed = || {
            let started = Instant::now();
            (look(), started.elapsed())
        };
        let (seen, cost) = blocking(timed).await.ok()?;
        self.costs = [last, cost];
        Some(seen)
    }
}

/// Renews the diagnostics of the open EXPRESS documents whenever a file that they may import changes.
pub(super) async fn follow_schemas(session: Arc<Session>) {
    let (mut poller, mut known) = (Poller::default(), Some(0));
    while !session.is_shut_down() {
        let shared = Arc::clone(&session);
        let now = poller.next(move || shared.workspace.generation_of_schemas()).await;
        if std::mem::replace(&mut known, now) != now {
            session.refresh_affected(Language::Express);
        }
    }
}
