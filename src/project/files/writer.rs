//! What only some operating systems can do: to tell whether a file is being written.

use std::path::Path;

/// Whether any program has a file open for writing; none where the system cannot tell.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no leases")]
pub(crate) fn has_writer(path: &Path) -> Option<bool> {
    use std::os::fd::AsRawFd;
    const F_SETSIG: libc::c_int = 10;
    let file = std::fs::File::open(path).ok()?;
    // A read lease is refused while the file is open for writing, and ends when `file` is closed. A writer that comes in
    // between is announced by a signal, for which one is chosen that does nothing.
    // SAFETY: the descriptor is open, and both commands take a plain integer.
    let is_leased = unsafe {
        libc::fcntl(file.as_raw_fd(), F_SETSIG, libc::SIGURG) == 0
            && libc::fcntl(file.as_raw_fd(), libc::F_SETLEASE, libc::F_RDLCK) == 0
    };
    if is_leased {
        Some(false)
    } else {
        (std::io::Error::last_os_error().raw_os_error() == Some(libc::EAGAIN)).then_some(true)
    }
}

#[cfg(windows)]
pub(crate) fn has_writer(path: &Path) -> Option<bool> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    match std::fs::File::options().read(true).share_mode(FILE_SHARE_READ).open(path) {
        Ok(_) => Some(false),
        Err(error) => (error.raw_os_error() == Some(ERROR_SHARING_VIOLATION)).then_some(true),
    }
}

#[cfg(not(any(target_os = "linux", windows)))]
pub(crate) fn has_writer(_: &Path) -> Option<bool> {
    None
}
