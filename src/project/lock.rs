//! Telling when Windows refuses a file because another program holds it.

use std::io;

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;
const LOCK_VIOLATION: i32 = 33;
const USER_MAPPED_FILE: i32 = 1224;

pub(super) fn is_lock(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION | USER_MAPPED_FILE))
}

/// A rename onto a file that is open, even only for reading, is refused as if for lack of rights.
pub(super) fn may_be_open(error_of_rename: &io::Error) -> bool {
    is_lock(error_of_rename) || cfg!(windows) && error_of_rename.raw_os_error() == Some(ACCESS_DENIED)
}

/// The cause of an error in writing, for a user.
pub(super) fn cause(error: &io::Error) -> String {
    if is_lock(error) { "another program has it open; close it there and try again".into() } else { error.to_string() }
}
