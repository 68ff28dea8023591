//! The EXPRESS files on disk that imports may lead to. One is parsed only when it is needed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::express::{self, File, Key};
use crate::project::files::{self, Freshness, Source, Stamp};
use crate::project::{Config, Language, Limits};

#[derive(Default)]
pub(crate) struct Shelf {
    /// By absolute path.
    entries: BTreeMap<PathBuf, Shelved>,
    /// The folders that stock was last taken of.
    searched: Option<(Vec<PathBuf>, Freshness)>,
    /// Counts the times that the stock was found changed.
    pub generation: u64,
}

struct Shelved {
    stamp: Stamp,
    text: Arc<str>,
    schemas: Vec<Key>,
    file: OnceLock<Arc<File>>,
}

/// The folder in which a file's imports are looked for: that of its `ids-lsp.toml`, else its own.
pub(crate) fn home_of(file: &Path) -> PathBuf {
    files::folder_of(&Config::nearest(file).unwrap_or_else(|| files::absolute(file))).to_owned()
}

/// `given`, and after them the files that their imports lead to.
pub(crate) fn with_imports(given: Vec<Arc<File>>) -> Vec<Arc<File>> {
    let mut shelf = Shelf::default();
    shelf
        .refresh(given.iter().filter(|file| file.imports().next().is_some()).map(|file| home_of(&file.path)).collect());
    shelf.complete(given)
}

impl Shelf {
    /// Takes stock of some folders, unless that was done and nothing seems to have changed since.
    pub fn keep_fresh(&mut self, folders: Vec<PathBuf>) {
        if !self.searched.as_mut().is_some_and(|(searched, freshness)| *searched == folders && freshness.holds()) {
            self.refresh(folders);
        }
    }

    /// Takes stock of some folders. Files that have not changed are kept, and those that cannot be read are left out.
    pub fn refresh(&mut self, folders: Vec<PathBuf>) {
        let (started, mut outermost) = (Instant::now(), folders.clone());
        outermost.sort();
        outermost.dedup_by(|inner, outer| inner.starts_with(outer));
        let (paths, stamps): (Vec<_>, Vec<_>) =
            outermost.iter().map(|folder| files::survey(Language::Express, folder)).unzip();
        let (mut paths, mut stamps, mut seen) = (paths.concat(), stamps.concat(), FxHashSet::default());
        paths.retain(|path| seen.insert(files::identity(path)));
        stamps.extend(paths.iter().map(|path| (path.clone(), Stamp::of(path))));
        self.searched = Some((folders, Freshness::new(started, stamps)));

        let (paths, known) = (FxHashSet::from_iter(paths), self.entries.len());
        self.entries.retain(|path, entry| paths.contains(path) && entry.stamp == Stamp::of(path));
        let read = |path: PathBuf| {
            let stamp = Stamp::of(&path);
            let text: Arc<str> = Source::read(&path, Limits::default().source()).ok()?.text().into();
            Some((path, Shelved { stamp, schemas: express::syntax::schema_names(&text), text, file: OnceLock::new() }))
        };
        let new: Vec<_> =
            paths.into_par_iter().filter(|path| !self.entries.contains_key(path)).filter_map(read).collect();
        self.generation += u64::from(self.entries.len() < known || !new.is_empty());
        self.entries.extend(new);
    }

    /// `files`, and after them those that their imports lead to.
    pub fn complete(&self, mut files: Vec<Arc<File>>) -> Vec<Arc<File>> {
        let mut done = 0;
        while done < files.len() {
            let wanted: FxHashSet<Key> = files[done..].iter().flat_map(|file| file.imports()).collect();
            done = files.len();
            files = self.add(files, |entry| entry.schemas.iter().any(|name| wanted.contains(name)));
        }
        files
    }

    /// `files`, and after them all others.
    pub fn all(&self, files: Vec<Arc<File>>) -> Vec<Arc<File>> {
        self.add(files, |_| true)
    }

    fn add(&self, mut files: Vec<Arc<File>>, is_wanted: impl Fn(&Shelved) -> bool) -> Vec<Arc<File>> {
        let present: FxHashSet<PathBuf> = files.iter().map(|file| file.path.clone()).collect();
        let wanted = self.entries.iter().filter(|(path, entry)| is_wanted(entry) && !present.contains(*path));
        // One after the other: each file is parsed in parallel, which must not happen inside a lock that the pool waits for.
        files.extend(wanted.map(|(path, entry)| {
            Arc::clone(entry.file.get_or_init(|| Arc::new(File::new(path.clone(), Arc::clone(&entry.text)))))
        }));
        files
    }
}
