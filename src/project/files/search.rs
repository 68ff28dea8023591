//! Finding files in folders.

use std::path::{Path, PathBuf};

use super::paths::absolute;
use crate::project::{Error, Language};

/// The files up to `depth` below a folder, in name order, without hidden folders and those of build tools.
pub(crate) fn below(folder: &Path, depth: usize) -> impl Iterator<Item = Result<PathBuf, Error>> {
    let is_skipped = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() > 0 && (name.starts_with('.') || name == "node_modules" || is_cache(entry))
    };
    let entries = walkdir::WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    entries.filter_entry(move |entry| !is_skipped(entry)).filter_map(move |entry| match entry {
        Ok(entry) => entry.path().is_file().then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(Error::new(error.path().unwrap_or(folder), &error))),
    })
}

fn is_cache(entry: &walkdir::DirEntry) -> bool {
    entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists()
}

/// The files of a language below a folder. The search ends early in a huge one, such as a home folder.
pub(crate) fn of_language(language: Language, folder: &Path) -> impl Iterator<Item = PathBuf> {
    below(folder, usize::MAX).flatten().take(50_000).filter(move |path| Language::of_path(path) == Some(language))
}

/// The named files, and the files of some languages in the named folders, each once.
pub(crate) fn collect(paths: &[PathBuf], languages: &[Language]) -> Result<Vec<PathBuf>, Error> {
    collect_with(paths, languages, |_| false)
}

/// The same, with some other files of the folders.
pub(crate) fn collect_with(
    paths: &[PathBuf],
    languages: &[Language],
    also: fn(&Path) -> bool,
) -> Result<Vec<PathBuf>, Error> {
    let is_wanted =
        |file: &PathBuf| also(file) || Language::of_path(file).is_some_and(|language| languages.contains(&language));
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for file in below(path, usize::MAX) {
            found.extend(Some(file?).filter(is_wanted));
        }
        if found.len() == before {
            let kinds =
                crate::text::words::list(languages.iter().map(|one| format!(".{}", one.extensions()[0])), "or", 9);
            return Err(Error::new(path, format!("the folder holds no {kinds} file")));
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(absolute(path)));
    Ok(found)
}
