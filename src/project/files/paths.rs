//! Taking paths apart and comparing them.

use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::System;

/// The folder that holds a file; `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a path ends in one of the extensions, in any case.
pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// The absolute form of a path, without `.` and `..`. Links are not followed.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => drop(result.pop()),
            other => result.push(other),
        }
    }
    result
}

/// The rest of a path that starts with a folder, in whatever case the system allows.
pub(crate) fn below(path: &Path, folder: &Path) -> Option<PathBuf> {
    System::HOST.below(path, folder)
}

/// Whether two names differ at most in case, and so are one name on Windows.
pub(crate) fn is_one_name(a: impl AsRef<OsStr>, b: impl AsRef<OsStr>) -> bool {
    System::Windows.key(a.as_ref()) == System::Windows.key(b.as_ref())
}

/// The way from a folder to a file, with `/`. On another drive, the file's own path.
pub(crate) fn relative(file: &Path, folder: &Path) -> String {
    let (file, folder) = (absolute(file), absolute(folder));
    let common = folder.ancestors().enumerate().find_map(|(up, above)| Some((up, below(&file, above)?)));
    let (up, rest) = common.unwrap_or((0, file));
    "../".repeat(up) + &rest.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Whether two paths lead to one existing file.
pub(crate) fn is_same(a: &Path, b: &Path) -> bool {
    a.exists() && b.exists() && identity(a) == identity(b)
}

/// What all paths to one file have in common. It is for comparing, not for opening or showing.
pub(crate) fn identity(path: &Path) -> PathBuf {
    // On Windows this fails for every file of some RAM disks, cloud drives and shared folders of virtual machines.
    fs::canonicalize(path).unwrap_or_else(|_| System::HOST.key(absolute(path).as_os_str()).into())
}

/// A path, and each one that it leads to as a link. The last need not exist.
pub(crate) fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// As many as an operating system follows.
    const MOST_LINKS: usize = 64;
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// Whether writing to the two paths may write one file, which need not exist yet. Windows ignores the case of a name.
pub(crate) fn is_one_target(a: &Path, b: &Path) -> bool {
    let [a, b] = [a, b].map(|path| link_chain(path).last().unwrap_or_default());
    let have_one_name = a.file_name().zip(b.file_name()).is_some_and(|(a, b)| is_one_name(a, b));
    is_same(&a, &b) || have_one_name && is_same(folder_of(&a), folder_of(&b))
}
