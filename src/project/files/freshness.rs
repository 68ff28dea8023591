//! Tells when a search of folders is due again, at a cost that an idle server can bear however large they are.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Stamp;

/// After a look at the stamps, the pause is this many times as long as the look, but at most `LONGEST_PAUSE`.
const PAUSE_FACTOR: u32 = 200;
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// A search is trusted for this many times as long as it took. Some drives do not stamp a folder that changes.
const LIFE_FACTOR: u32 = 1000;

pub(in crate::project) struct Freshness {
    stamps: Vec<(PathBuf, Stamp)>,
    next_look: Instant,
    expiry: Instant,
}

impl Freshness {
    /// For a search that has just ended, and whose result holds while the stamps do.
    pub fn new(started: Instant, stamps: Vec<(PathBuf, Stamp)>) -> Self {
        let now = Instant::now();
        Self { stamps, next_look: now, expiry: now + (now - started) * LIFE_FACTOR }
    }

    pub fn holds(&mut self) -> bool {
        let now = Instant::now();
        if now < self.next_look {
            return true;
        }
        let holds = now < self.expiry && self.stamps.iter().all(|(path, stamp)| Stamp::of(path) == *stamp);
        if holds {
            self.next_look = now + (now.elapsed() * PAUSE_FACTOR).min(LONGEST_PAUSE);
        }
        holds
    }
}
