//! Finds the few bytes that give a statement its structure, 64 bytes at a time.

use wide::u8x16;

const WINDOW: usize = 64;

/// Looks for `;`, `'`, `=`, `/`, line feeds and bytes outside ASCII. Statements are too short for a fresh search to pay off, so
/// the finds in the current window are kept as bits.
pub(super) struct Signs<'a> {
    bytes: &'a [u8],
    start: usize,
    found: u64,
}

impl<'a> Signs<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, start: 0, found: window(bytes) }
    }

    /// The offset of the first one at or after `from`.
    #[inline(always)]
    pub fn next(&mut self, mut from: usize) -> Option<usize> {
        loop {
            if from.wrapping_sub(self.start) >= WINDOW {
                let rest = self.bytes.get(from..).filter(|rest| !rest.is_empty())?;
                (self.start, self.found) = (from, window(rest));
            }
            match self.found >> (from - self.start) {
                0 => from = self.start + WINDOW,
                ahead => return Some(from + ahead.trailing_zeros() as usize),
            }
        }
    }
}

#[inline(always)]
fn window(bytes: &[u8]) -> u64 {
    bytes.first_chunk().map_or_else(|| last_window(bytes), bits)
}

#[cold]
fn last_window(bytes: &[u8]) -> u64 {
    let mut padded = [0; WINDOW];
    padded[..bytes.len()].copy_from_slice(bytes);
    bits(&padded)
}

#[inline(always)]
fn bits(window: &[u8; WINDOW]) -> u64 {
    window.as_chunks().0.iter().rev().fold(0, |bits, &lanes| {
        let lanes = u8x16::from_array(lanes);
        let is = |sign| lanes.simd_eq(u8x16::splat(sign));
        // The mask takes each lane's top bit, which bytes outside ASCII have anyway.
        bits << 16 | u64::from((is(b';') | is(b'\'') | is(b'=') | is(b'/') | is(b'\n') | lanes).to_bitmask())
    })
}
