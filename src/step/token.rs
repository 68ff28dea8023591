//! Where the smallest pieces of an exchange file end. Each function takes and gives byte offsets.

use memchr::{memchr, memmem};
use wide::u8x16;

/// Skips white space and comments. A comment that is never closed runs to the end.
#[inline]
pub(super) fn skip_blank(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            Some(..=b' ') => at += 1,
            Some(b'/') if bytes.get(at + 1) == Some(&b'*') => at = comment_end(bytes, at),
            _ => return at,
        }
    }
}

#[cold]
pub(super) fn comment_end(bytes: &[u8], start: usize) -> usize {
    memmem::find(&bytes[start + 2..], b"*/").map_or(bytes.len(), |length| start + length + 4)
}

#[inline]
pub(super) fn keyword_end(bytes: &[u8], start: usize) -> usize {
    static IN_KEYWORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'!');
            byte += 1;
        }
        table
    };
    bytes[start..].iter().position(|&byte| !IN_KEYWORD[usize::from(byte)]).map_or(bytes.len(), |length| start + length)
}

/// The number of the `#12` at `start`, and its end.
#[inline]
pub(super) fn instance_name(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let (mut number, mut end) = (0_u64, start + 1);
    while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
        number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        end += 1;
    }
    // Nineteen digits cannot have wrapped.
    (1..=19).contains(&(end - start - 1)).then_some((number, end))
}

/// The extent of a string.
pub(super) struct Quoted {
    /// The offset of the closing apostrophe.
    pub close: usize,
    /// The first apostrophe inside that should have been doubled.
    pub stray: Option<usize>,
}

/// The string that opens at `start`. Exporters forget to double apostrophes, so only one that ends a value closes it.
#[inline]
pub(super) fn quoted(bytes: &[u8], start: usize) -> Option<Quoted> {
    let close = next_apostrophe(bytes, start + 1)?;
    if matches!(bytes.get(close + 1), Some(b',' | b')')) {
        return Some(Quoted { close, stray: None });
    }
    quoted_with_apostrophes(bytes, start)
}

/// Most strings are so short that calling `memchr` would cost more than the search.
#[inline]
fn next_apostrophe(bytes: &[u8], from: usize) -> Option<usize> {
    let (chunks, rest) = bytes[from..].as_chunks();
    let in_chunk = |(index, &lanes)| {
        let found = u8x16::from_array(lanes).simd_eq(u8x16::splat(b'\'')).to_bitmask();
        (found != 0).then(|| from + index * 16 + found.trailing_zeros() as usize)
    };
    chunks.iter().enumerate().find_map(in_chunk).or_else(|| Some(bytes.len() - rest.len() + memchr(b'\'', rest)?))
}

#[cold]
fn quoted_with_apostrophes(bytes: &[u8], start: usize) -> Option<Quoted> {
    let ends_value = |at| matches!(bytes.get(skip_blank(bytes, at + 1)), Some(b',' | b')' | b';') | None);
    let (mut from, mut stray) = (start + 1, None);
    loop {
        let at = next_apostrophe(bytes, from)?;
        // `\S\'` is the section sign, whose apostrophe is not doubled.
        let is_section_sign = || bytes[from..at].ends_with(b"\\S\\") && !bytes[from..at].ends_with(b"\\\\S\\");
        from = if bytes.get(at + 1) == Some(&b'\'') {
            if is_section_sign() && ends_value(at + 1) { at + 1 } else { at + 2 }
        } else if ends_value(at) {
            return Some(Quoted { close: at, stray });
        } else {
            stray = stray.or((!is_section_sign()).then_some(at));
            at + 1
        };
    }
}
