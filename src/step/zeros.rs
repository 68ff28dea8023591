//! Zero bytes, which an interrupted copy or a failing disk leaves in place of a part of the file.

use memchr::memmem;

use super::error::{Cause, Stop};

/// Fewer in a row may be an exporter's slip in one string.
const BLOCK: [u8; 8] = [0; 8];

pub(super) fn refuse_block(bytes: &[u8]) -> Result<(), Stop> {
    memmem::find(bytes, &BLOCK).map_or(Ok(()), |at| Err(Stop(Cause::Zeros, at)))
}
