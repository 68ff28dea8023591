//! A walk through folders that follows links, and ends in spite of them.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::fs;
use std::hash::Hash;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Stamp;
use super::paths::identity;
use crate::project::Error;

/// Says where a walk goes, and which files it is after.
pub(in crate::project) trait Guide {
    /// All that matters of the way to a folder. A folder is entered once for each.
    type Way: Copy + Eq + Hash;

    /// None where nothing below that name can be wanted.
    fn enter(&mut self, way: Self::Way, name: &OsStr) -> Option<Self::Way>;

    fn wants(&mut self, way: Self::Way, name: &OsStr) -> bool;
}

/// A wanted file, or a place that may hide one: a dead link, or a folder that cannot be read.
pub(crate) type Sighting = Result<PathBuf, Error>;

/// Goes in name order, and to linked folders last, so that a file is known by its own path where it has one.
/// Hidden names and the folders of build tools are left out.
pub(in crate::project) struct Walk<G: Guide> {
    guide: G,
    /// The next one is last.
    pending: Vec<Stop<G::Way>>,
    linked: VecDeque<Stop<G::Way>>,
    entered: FxHashSet<(PathBuf, G::Way)>,
    /// The folders that were listed, as they were just before.
    pub listed: Vec<(PathBuf, Stamp)>,
    /// How many names it has met, wanted or not.
    pub names_met: usize,
}

enum Stop<Way> {
    Folder(PathBuf, Way),
    Sighted(Sighting),
}

impl<G: Guide> Walk<G> {
    pub fn new(folder: &Path, guide: G, way: G::Way) -> Self {
        let (pending, linked) = (vec![Stop::Folder(folder.to_owned(), way)], VecDeque::new());
        Self { guide, pending, linked, entered: FxHashSet::default(), listed: Vec::new(), names_met: 0 }
    }

    /// Goes on to the next sighting, but lists no more folders once it has met `most_names`.
    pub fn next_within(&mut self, most_names: usize) -> Option<Sighting> {
        loop {
            match self.pending.pop().or_else(|| self.linked.pop_front())? {
                Stop::Sighted(sighting) => return Some(sighting),
                Stop::Folder(..) if self.names_met >= most_names => {}
                Stop::Folder(folder, way) => {
                    if let Err(error) = self.list(&folder, way) {
                        return Some(Err(Error::io(&folder, &error)));
                    }
                }
            }
        }
    }

    fn list(&mut self, folder: &Path, way: G::Way) -> io::Result<()> {
        let on_disk = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        if !self.entered.insert((identity(on_disk), way)) {
            return Ok(());
        }
        self.listed.push((on_disk.to_owned(), Stamp::of(on_disk)));
        let mut stops = Vec::new();
        for entry in fs::read_dir(on_disk)? {
            let entry = entry?;
            let (name, kind) = (entry.file_name(), entry.file_type()?);
            self.names_met += 1;
            stops.extend(self.stop(folder, way, &name, kind).map(|stop| (name, kind.is_symlink(), stop)));
        }
        stops.sort_by(|(a, ..), (b, ..)| a.cmp(b));
        let is_linked_folder = |(_, is_link, stop): &mut (_, bool, _)| *is_link && matches!(stop, Stop::Folder(..));
        self.linked.extend(stops.extract_if(.., is_linked_folder).map(|(.., stop)| stop));
        self.pending.extend(stops.into_iter().rev().map(|(.., stop)| stop));
        Ok(())
    }

    fn stop(&mut self, folder: &Path, way: G::Way, name: &OsStr, kind: fs::FileType) -> Option<Stop<G::Way>> {
        if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
            return None;
        }
        let path = || folder.join(name);
        let kind = if kind.is_symlink() { fs::metadata(path()).map(|found| found.file_type()) } else { Ok(kind) };
        match kind {
            Ok(kind) if kind.is_dir() => {
                let below = self.guide.enter(way, name)?;
                (!path().join("CACHEDIR.TAG").exists()).then(|| Stop::Folder(path(), below))
            }
            Ok(kind) => (kind.is_file() && self.guide.wants(way, name)).then(|| Stop::Sighted(Ok(path()))),
            // It may have led to a file or to a folder.
            Err(error) => (self.guide.wants(way, name) || self.guide.enter(way, name).is_some())
                .then(|| Stop::Sighted(Err(Error::io(&path(), &error)))),
        }
    }
}

impl<G: Guide> Iterator for Walk<G> {
    type Item = Sighting;

    fn next(&mut self) -> Option<Sighting> {
        self.next_within(usize::MAX)
    }
}
