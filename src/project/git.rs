//! Asks the `git` program for earlier versions, and changes its settings. No shell is involved.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::files::{self, SizeLimit};
use super::{Error, Language};

/// The output of a git command, or the first line of its complaint.
fn git(folder: &Path, arguments: &[&dyn AsRef<OsStr>]) -> Result<Vec<u8>, String> {
    let mut command = Command::new("git");
    // A partial clone would fetch a missing file from the network.
    command.current_dir(folder).args(arguments).env("GIT_NO_LAZY_FETCH", "1").stdin(Stdio::null());
    let output = command.output().map_err(|error| format!("git cannot be run: {error}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let complaint = complaint.lines().next().unwrap_or("no such revision").trim_start_matches("fatal: ");
    if output.status.success() { Ok(output.stdout) } else { Err(format!("git says: {complaint}")) }
}

fn line(folder: &Path, arguments: &[&dyn AsRef<OsStr>]) -> Result<String, String> {
    Ok(String::from_utf8_lossy(&git(folder, arguments)?).trim_end().to_owned())
}

/// The id of what `name` stands for. A name is never taken for an option.
fn object(folder: &Path, name: &str) -> Result<String, String> {
    line(folder, &[&"rev-parse", &"--verify", &"--end-of-options", &name])
}

/// The content of `REV:path`. Errors are about `shown`.
pub(crate) fn blob(folder: &Path, name: &str, shown: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let refusal = |cause| Error::new(shown, format!("neither a file nor a file in a git revision; {cause}"));
    let id = object(folder, name).map_err(refusal)?;
    limit.admit(shown, line(folder, &[&"cat-file", &"-s", &id]).map_err(refusal)?.parse().unwrap_or(0))?;
    git(folder, &[&"cat-file", &"blob", &id]).map_err(refusal)
}

/// Whether the repository around `file` has this revision.
pub(crate) fn is_revision(file: &Path, name: &str) -> bool {
    object(files::folder_of(file), &format!("{name}^{{tree}}")).is_ok()
}

/// A file in a revision, under the name that it had there: `REV:path`, and its content unless it was added later.
pub(crate) fn earlier(file: &Path, revision: &str, limit: SizeLimit) -> Result<(PathBuf, Option<Vec<u8>>), Error> {
    let (folder, name) = (files::folder_of(file), file.file_name().unwrap_or_default().to_string_lossy());
    let refusal = |cause| Error::new(Path::new(revision), format!("neither a file nor a git revision; {cause}"));
    let (id, shown) = (object(folder, revision).map_err(refusal)?, format!("{revision}:{}", file.display()).into());
    if !git(folder, &[&"--literal-pathspecs", &"ls-tree", &id, &"--", &name.as_ref()]).map_err(refusal)?.is_empty() {
        return Ok((shown, Some(blob(folder, &format!("{id}:./{name}"), file, limit)?)));
    }
    Ok(match former_path(folder, &name, &id).map_err(refusal)? {
        Some(path) => (format!("{revision}:{path}").into(), Some(blob(folder, &format!("{id}:{path}"), file, limit)?)),
        None => (shown, None),
    })
}

/// Where a file was before it was renamed, from the root of the repository.
fn former_path(folder: &Path, name: &str, revision: &str) -> Result<Option<String>, String> {
    let path = line(folder, &[&"rev-parse", &"--show-prefix"])? + name;
    let listing = line(folder, &[&"diff-index", &"-M", &"-z", &"--name-status", &"--diff-filter=DR", &revision])?;
    let (mut fields, mut deleted) = (listing.split('\0'), Vec::new());
    while let Some((status, old)) = fields.next().zip(fields.next()) {
        if status == "D" {
            deleted.push(old);
        } else if fields.next() == Some(&path) {
            return Ok(Some(old.to_owned()));
        }
    }
    // A new export shares hardly a line with the old one, so git takes it for another file.
    deleted.retain(|old| Language::is_model(Path::new(old)));
    let namesake = deleted.iter().find(|old| old.rsplit('/').next() == Some(name));
    Ok(namesake.or(deleted.first().filter(|_| deleted.len() == 1)).map(|&old| old.to_owned()))
}

/// The folder of the nearest repository that holds a path.
fn root_around(path: &Path) -> Option<PathBuf> {
    files::absolute(path).ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned)
}

/// A file's path in the current folder's repository if that holds it, else in its own.
pub(crate) fn path_from_root(file: &Path) -> Option<String> {
    let current = root_around(Path::new(".")).filter(|root| files::absolute(file).starts_with(root));
    Some(files::relative(file, &current.or_else(|| root_around(file))?))
}

/// A file that changes whenever HEAD moves in the repository around `file`.
pub(crate) fn log_of_head(file: &Path) -> Option<PathBuf> {
    let root = root_around(file)?;
    let linked = std::fs::read_to_string(root.join(".git")).unwrap_or_default();
    Some(root.join(linked.strip_prefix("gitdir: ").map_or(".git", str::trim_end)).join("logs/HEAD"))
}

/// Where a file such as `info/attributes` is in the repository around `folder`.
pub(crate) fn own_file(folder: &Path, name: &str) -> Result<PathBuf, String> {
    line(folder, &[&"rev-parse", &"--git-path", &name]).map(PathBuf::from)
}

/// Changes a setting of the repository around `folder`.
pub(crate) fn configure(folder: &Path, key: &str, value: &str) -> Result<(), String> {
    git(folder, &[&"config", &"--local", &key, &value]).map(drop)
}
