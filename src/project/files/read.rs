//! Reading a file within a limit, and telling when it has changed.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::time::SystemTime;

use crate::project::Error;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stamp(Option<(u64, Option<SystemTime>, Birthmark)>);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        Self(fs::metadata(path).ok().map(|metadata| (metadata.len(), metadata.modified().ok(), origin(&metadata))))
    }

    /// How long ago the file was written; none if that seems to be in the future.
    pub fn age(self) -> Option<std::time::Duration> {
        self.0?.1?.elapsed().ok()
    }
}

/// What tells a file from a copy with the same size and time, as tools that synchronise folders make them.
#[cfg(unix)]
type Birthmark = (i64, i64);
#[cfg(not(unix))]
type Birthmark = Option<SystemTime>;

#[cfg(unix)]
fn origin(metadata: &fs::Metadata) -> Birthmark {
    use std::os::unix::fs::MetadataExt;
    (metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn origin(metadata: &fs::Metadata) -> Birthmark {
    metadata.created().ok()
}

pub(crate) fn read(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(|e| Error::io(path, &e))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    limit.read_all(path, file, size)
}
