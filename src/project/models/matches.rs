//! The models that a glob matches, kept for as long as their folders stay as they are.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Instant;

use parking_lot::Mutex;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};
use rustc_hash::FxHashMap;

use crate::project::files::{Freshness, Guide, Sighting, Walk};
use crate::project::{Error, Glob, Language};

/// By the folder that a glob is relative to, and its text.
#[derive(Default)]
pub(crate) struct GlobMatches(Mutex<FxHashMap<(PathBuf, String), Searched>>);

struct Searched {
    sightings: Vec<Sighting>,
    freshness: Freshness,
}

impl GlobMatches {
    /// With no match, the pattern itself, so that it is reported as a missing model.
    pub(super) fn of(&self, root: &Path, glob: &Glob) -> Vec<Sighting> {
        let (mut known, key) = (self.0.lock(), (root.to_owned(), glob.written.clone()));
        let kept = known.remove(&key).and_then(|mut searched| searched.freshness.holds().then_some(searched));
        let searched = known.entry(key).or_insert(kept.unwrap_or_else(|| search(root, glob)));
        if searched.sightings.is_empty() { vec![Ok(root.join(&glob.written))] } else { searched.sightings.clone() }
    }

    /// Has each glob searched again when it is next needed.
    pub fn forget(&self) {
        self.0.lock().clear();
    }
}

fn search(root: &Path, glob: &Glob) -> Searched {
    let (started, base) = (Instant::now(), root.join(&glob.base));
    let Some((guide, way)) = GlobGuide::new(glob) else {
        let refusal = Error::new(&root.join(&glob.written), "the glob is too intricate; write it as several");
        return Searched { sightings: vec![Err(refusal)], freshness: Freshness::new(started, Vec::new()) };
    };
    let mut walk = Walk::new(&base, guide, way);
    // A missing folder says less than the whole pattern does.
    let is_base_missing = !base.as_os_str().is_empty() && base.components().as_path().symlink_metadata().is_err();
    let sightings = walk.by_ref().filter(|_| !is_base_missing).collect();
    Searched { sightings, freshness: Freshness::new(started, walk.listed) }
}

/// Matches a path name by name, and so knows the folders below which nothing can match.
struct GlobGuide {
    automaton: DFA,
    cache: Cache,
}

impl GlobGuide {
    fn new(glob: &Glob) -> Option<(Self, LazyStateID)> {
        let automaton = DFA::builder()
            // The walk holds on to states, so the cache must never be cleared.
            .configure(DFA::config().cache_capacity(usize::MAX))
            .syntax(syntax::Config::new().utf8(false).dot_matches_new_line(true))
            .thompson(thompson::Config::new().utf8(false))
            .build(glob.rest.glob().regex())
            .ok()?;
        let mut cache = automaton.create_cache();
        let start = start::Config::new().anchored(regex_automata::Anchored::Yes);
        let way = automaton.start_state(&mut cache, &start).ok()?;
        Some((Self { automaton, cache }, way))
    }

    fn is_match(&mut self, way: LazyStateID) -> bool {
        self.automaton.next_eoi_state(&mut self.cache, way).is_ok_and(|end| end.is_match())
    }

    fn after(&mut self, way: LazyStateID, bytes: &[u8]) -> Option<LazyStateID> {
        let step = |way, &byte| self.automaton.next_state(&mut self.cache, way, byte).ok();
        bytes.iter().try_fold(way, step).filter(|way| !way.is_dead())
    }
}

impl Guide for GlobGuide {
    type Way = LazyStateID;

    fn enter(&mut self, way: LazyStateID, name: &OsStr) -> Option<LazyStateID> {
        let way = self.after(way, name.as_encoded_bytes())?;
        self.after(way, b"/")
    }

    fn wants(&mut self, way: LazyStateID, name: &OsStr) -> bool {
        let Some(way) = self.after(way, name.as_encoded_bytes()) else { return false };
        // A glob that takes any ending means the models. One that names an ending, such as `*.stp`, means those files.
        self.is_match(way)
            && (Language::is_model(Path::new(name)) || !self.after(way, b"~").is_some_and(|way| self.is_match(way)))
    }
}
