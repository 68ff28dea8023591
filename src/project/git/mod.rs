//! What git keeps: earlier versions, large files and settings. The `git` program is asked, and no shell is involved.

pub(crate) mod lfs;
mod repository;
mod revisions;

use std::path::{Path, PathBuf};

pub(crate) use repository::Repository;
pub(crate) use revisions::{Blob, earlier, is_revision};

use super::files;

/// The folder of the nearest repository that holds a path.
fn root_around(path: &Path) -> Option<PathBuf> {
    files::absolute(path).ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned)
}

/// A file's path in the current folder's repository if that holds it, else in its own.
pub(crate) fn path_from_root(file: &Path) -> Option<String> {
    let current = root_around(Path::new(".")).filter(|root| files::below(&files::absolute(file), root).is_some());
    Some(files::relative(file, &current.or_else(|| root_around(file))?))
}

/// A file that changes whenever HEAD moves in the repository whose revisions count for `file`, seen from a folder.
pub(crate) fn log_of_head(file: &Path, from: &Path) -> Option<PathBuf> {
    let home = files::identity(Repository::of_revisions(file, from).top());
    // Spelled like the file where that is possible, since an editor watches paths as they are written.
    let file = files::absolute(file);
    let top = file.ancestors().find(|folder| files::identity(folder) == home).unwrap_or(&home);
    top.join(".git").exists().then(|| repository::git_folder(top).join("logs/HEAD"))
}
