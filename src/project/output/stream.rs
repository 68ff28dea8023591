//! Targets that are added to, and never replaced: devices, pipes, and what a shell has redirected.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::project::files;

pub(super) fn is_stream(path: &Path) -> bool {
    let is_special = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
    is_special || is_windows_device(path) || is_descriptor(path) || own_stream(path).is_some()
}

pub(super) fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut stream = own_stream(path).map_or_else(|| File::options().append(true).open(path), Ok)?;
    match stream.write_all(bytes) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// `NUL`, `CON` or a named pipe.
fn is_windows_device(path: &Path) -> bool {
    let is_device = |name: &str| name.strip_prefix(r"\\.\").is_some_and(|device| !device.contains(':'));
    std::path::absolute(path).is_ok_and(|path| path.to_str().is_some_and(is_device))
}

/// Such as `/dev/fd/3`, which looks like the plain file that it is redirected to.
fn is_descriptor(path: &Path) -> bool {
    files::link_chain(path).any(|step| files::is_same(files::folder_of(&step), Path::new("/dev/fd")))
}

/// Standard output or standard error, if the path leads to it. Opened anew, it would have a position of its own.
#[cfg(unix)]
fn own_stream(path: &Path) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let named = fs::metadata(path).ok()?;
    let is_named = |file: &File| file.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (named.dev(), named.ino()));
    let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    streams.into_iter().flatten().map(File::from).find(is_named)
}

#[cfg(not(unix))]
fn own_stream(_: &Path) -> Option<File> {
    None
}
