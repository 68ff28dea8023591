//! Finding the files of some languages in folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Stamp;
use super::paths::{folder_of, identity};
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

/// The files of some languages that may be rewritten, and those that lie outside the named folders.
pub(crate) fn to_rewrite(paths: &[PathBuf], languages: &[Language]) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
    let is_within = within(paths);
    Ok(collect(paths, languages, |_| false)?.into_iter().partition(|file| is_within(file)))
}

/// Tells the files that were named, or lie in a named folder, from those that only a linked folder leads to.
/// The others may be anybody's, so they are read but not rewritten.
pub(crate) fn within(paths: &[PathBuf]) -> impl Fn(&Path) -> bool + use<> {
    let named: FxHashSet<PathBuf> = paths.iter().map(|path| identity(path)).collect();
    move |file| [file, folder_of(file)].iter().any(|path| identity(path).ancestors().any(|above| named.contains(above)))
}

/// The named files, and those in the named folders that are of some languages or `also` wanted, each once.
pub(crate) fn collect(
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
    let mut seen = FxHashSet::default();
    found.retain(|path| seen.insert(identity(path)));
    Ok(found)
}
