//! Reading, finding and replacing files.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::Error;

/// A size past which a file is refused, and the setting that raises it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SizeLimit {
    pub setting: &'static str,
    pub megabytes: u64,
}

impl SizeLimit {
    pub fn bytes(self) -> u64 {
        self.megabytes.saturating_mul(1 << 20)
    }

    pub fn admit(self, path: &Path, size: u64) -> Result<(), Error> {
        let Self { setting, megabytes } = self;
        if size <= self.bytes() {
            return Ok(());
        }
        let message = format!("larger than the limit of {megabytes} MB; raise `limits.{setting}` in ids-lsp.toml");
        Err(Error::new(path, message))
    }

    /// Reads to the end, but never past the limit, whatever size the source claims to have.
    pub fn read_all(self, path: &Path, source: impl Read, claimed_size: u64) -> Result<Vec<u8>, Error> {
        self.admit(path, claimed_size)?;
        let mut bytes = Vec::new();
        // Only a hint: if the claim is absurd, reading fails by itself.
        let _ = bytes.try_reserve_exact(usize::try_from(claimed_size).unwrap_or(0));
        source.take(self.bytes().saturating_add(1)).read_to_end(&mut bytes).map_err(|e| Error::io(path, &e))?;
        self.admit(path, bytes.len() as u64)?;
        Ok(bytes)
    }
}

/// What tells one state of a file from the next. A missing file has a stamp too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(Option<(u64, Option<SystemTime>)>);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        Self(fs::metadata(path).ok().map(|metadata| (metadata.len(), metadata.modified().ok())))
    }

    /// How long ago the file was written; none if that seems to be in the future.
    pub fn age(self) -> Option<std::time::Duration> {
        self.0?.1?.elapsed().ok()
    }
}

pub(crate) fn read(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(|e| Error::io(path, &e))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    limit.read_all(path, file, size)
}

/// Writes through a temporary file and a rename, so that no reader sees half of it.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || {
        // A link stays a link, and a device such as /dev/stdout stays a device.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return fs::write(path, bytes);
        }
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new().make_in(folder_of(&target), create)?;
        file.write_all(bytes)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Error::new(path, format!("cannot be written: {error}")))
}

/// Removes a file that an earlier run left, if `is_ours` knows its content.
pub(crate) fn remove_if(path: &Path, is_ours: impl Fn(&[u8]) -> bool) {
    if path.is_file() && fs::read(path).is_ok_and(|bytes| is_ours(&bytes)) {
        // The work is done whether or not this succeeds.
        let _ = fs::remove_file(path);
    }
}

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

/// The way from a folder to a file, with `/`. On another drive, the file's own path.
pub(super) fn relative(file: &Path, folder: &Path) -> String {
    let (file, folder) = (absolute(file), absolute(folder));
    let common = folder.ancestors().enumerate().find_map(|(up, above)| Some((up, file.strip_prefix(above).ok()?)));
    let (up, rest) = common.unwrap_or((0, &file));
    "../".repeat(up) + &rest.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Whether two paths lead to one existing file.
pub(crate) fn is_same(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// Whether writing to the two paths would write one file, which need not exist yet.
pub(crate) fn is_one_target(a: &Path, b: &Path) -> bool {
    is_same(a, b) || a.file_name() == b.file_name() && is_same(folder_of(a), folder_of(b))
}
