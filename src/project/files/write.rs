//! Replacing a file's content, and nothing else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use tempfile::NamedTempFile;

use super::paths::{folder_of, link_chain};
use crate::project::{Error, lock};

/// Virus scanners and search indexers hold a file for a moment. These are the pauses before the next tries.
const PAUSES_MS: [u64; 4] = [10, 40, 150, 400];

/// Writes through a temporary file and a rename, so that no reader sees half of it. A link stays a link.
pub(in crate::project) fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let target = link_chain(path).last().unwrap_or_else(|| path.to_owned());
    let mut pauses = PAUSES_MS.map(Duration::from_millis).into_iter();
    loop {
        let Err(error) = replace_file(&target, bytes) else { return Ok(()) };
        match pauses.next().filter(|_| lock::is_lock(&error)) {
            Some(pause) => std::thread::sleep(pause),
            None => return Err(Error::unwritable(path, lock::cause(&error))),
        }
    }
}

fn replace_file(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    old.as_ref().map_or(Ok(()), |old| require_writable(target, old))?;
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut new = tempfile::Builder::new().make_in(folder_of(target), create)?;
    let mut has_its_owner = true;
    if let Some(old) = &old {
        has_its_owner = take_owner(new.as_file(), old).is_ok();
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(bytes)?;
    if old.is_some() {
        // Else a power cut could leave neither the old content nor the new.
        new.as_file().sync_data()?;
    }
    if !has_its_owner {
        return overwrite(target, bytes, new);
    }
    match new.persist(target) {
        Err(refusal) if old.is_some() && lock::may_be_open(&refusal.error) => overwrite(target, bytes, refusal.file),
        renamed => renamed.map(drop).map_err(|refusal| refusal.error),
    }
}

/// A rename asks only the folder, so the file's own rights are tried here.
fn require_writable(path: &Path, metadata: &Metadata) -> io::Result<()> {
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() { "it is a folder" } else { "it is no plain file" }));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(path).map(drop)
}

/// The only way to keep an owner whom we may not give a new file to, or on Windows to change a file that a viewer
/// has open. `copy` stays if the writing fails.
fn overwrite(target: &Path, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| file.sync_data());
    written.map_err(|error| match copy.keep() {
        Ok((_, kept)) => io::Error::other(format!("{}; its new content is in {}", lock::cause(&error), kept.display())),
        Err(_) => error,
    })
}

#[cfg(unix)]
fn take_owner(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = file.metadata()?;
    if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        Ok(())
    } else {
        fchown(file, Some(old.uid()), Some(old.gid()))
    }
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
