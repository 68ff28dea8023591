//! Replacing and removing files.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use super::paths::folder_of;
use crate::project::Error;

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
