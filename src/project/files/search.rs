//! Finding the files of some languages in folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::Stamp;
use super::paths::identity;
use super::walk::{Guide, Walk};
use crate::project::{Error, Language};

/// Where a search that nobody asked for ends in a huge folder, such as a home folder.
const MOST_NAMES: usize = 50_000;

/// Leads to the files whose names pass a test.
struct ByName<F> {
    is_wanted: F,
    is_deep: bool,
}

impl<F: Fn(&Path) -> bool> Guide for ByName<F> {
    type Way = ();

    fn enter(&mut self, (): (), _: &OsStr) -> Option<()> {
        self.is_deep.then_some(())
    }

    fn wants(&mut self, (): (), name: &OsStr) -> bool {
        (self.is_wanted)(Path::new(name))
    }
}

/// The models in a folder itself.
pub(crate) fn models_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    Walk::new(folder, ByName { is_wanted: Language::is_model, is_deep: false }, ()).flatten()
}

/// The files of a language below a folder, as far as they can be reached.
pub(crate) fn of_language(language: Language, folder: &Path) -> Vec<PathBuf> {
    survey(language, folder).0
}

/// The same, with the state of the folders that were searched.
pub(in crate::project) fn survey(language: Language, folder: &Path) -> (Vec<PathBuf>, Vec<(PathBuf, Stamp)>) {
    let is_wanted = |name: &Path| Language::of_path(name) == Some(language);
    let mut walk = Walk::new(folder, ByName { is_wanted, is_deep: true }, ());
    (std::iter::from_fn(|| walk.next_within(MOST_NAMES)).flatten().collect(), walk.listed)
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
        |file: &Path| also(file) || Language::of_path(file).is_some_and(|language| languages.contains(&language));
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let below = Walk::new(path, ByName { is_wanted, is_deep: true }, ()).collect::<Result<Vec<_>, _>>()?;
        if below.is_empty() {
            let kinds =
                crate::text::words::list(languages.iter().map(|one| format!(".{}", one.extensions()[0])), "or", 9);
            return Err(Error::new(path, format!("the folder holds no {kinds} file")));
        }
        found.extend(below);
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(identity(path)));
    Ok(found)
}
