//! Where the smallest pieces of an exchange file end. Each function takes and gives byte offsets.

use memchr::{memchr, memchr2, memmem};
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

/// Among blanks and comments, the start of a comment that runs over the end of an instance into another comment.
#[cold]
pub(super) fn runaway_comment(bytes: &[u8], mut at: usize, end: usize) -> Option<usize> {
    loop {
        let open = at + memchr(b'/', &bytes[at..end])?;
        at = comment_end(&bytes[..end], open);
        let text = &bytes[open + 2..at.saturating_sub(2).max(open + 2)];
        if memmem::find(text, b");").is_some_and(|instance| memmem::find(&text[instance..], b"/*").is_some()) {
            return Some(open);
        }
    }
}

/// The end of the `//` comment at `start`, if there is one. STEP has none, but people write them between statements.
pub(super) fn line_comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let comment = bytes[start..].strip_prefix(b"//")?;
    Some(start + 2 + memchr2(b'\n', b'\r', comment).unwrap_or(comment.len()))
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
    if let Some((number, length)) = bytes.get(start + 1..)?.first_chunk().and_then(|&chunk| short_number(chunk)) {
        return Some((number, start + 1 + length));
    }
    let (mut number, mut end) = (0_u64, start + 1);
    while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
        number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        end += 1;
    }
    // Nineteen digits cannot have wrapped.
    (1..=19).contains(&(end - start - 1)).then_some((number, end))
}

/// The number of one to seven digits that some bytes start with, and its length. All digits are worked on at once.
#[inline(always)]
fn short_number(chunk: [u8; 8]) -> Option<(u64, usize)> {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    let digits = u64::from_le_bytes(chunk) ^ each(b'0');
    // Adding 118 sets the top bit of what is above 9.
    let length = ((digits.wrapping_add(each(118)) | digits) & each(0x80)).trailing_zeros() as usize / 8;
    (1..8).contains(&length).then(|| {
        let digits = digits << (64 - 8 * length);
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        ((fours.wrapping_mul(10_000) + (fours >> 32)) & 0xFFFF_FFFF, length)
    })
}

/// The extent of a string.
pub(super) struct Quoted {
    /// The offset of the closing apostrophe.
    pub close: usize,
    /// The first apostrophe inside that should have been doubled.
    pub stray: Option<usize>,
}

/// The string that opens at `start`. Exporters forget to double apostrophes, so only one that ends a value closes it.
#[inline(always)]
pub(super) fn quoted(bytes: &[u8], start: usize) -> Option<Quoted> {
    let close = next_apostrophe(bytes, start + 1)?;
    if matches!(bytes.get(close + 1), Some(b',' | b')')) && !bytes[..close].ends_with(b"S\\") {
        return Some(Quoted { close, stray: None });
    }
    quoted_with_apostrophes(bytes, start)
}

/// Most strings are so short that calling `memchr` would cost more than the search.
#[inline(always)]
fn next_apostrophe(bytes: &[u8], from: usize) -> Option<usize> {
    let mut at = from;
    while let Some(&lanes) = bytes.get(at..)?.first_chunk() {
        match u8x16::from_array(lanes).simd_eq(u8x16::splat(b'\'')).to_bitmask() {
            0 => at += 16,
            found => return Some(at + found.trailing_zeros() as usize),
        }
    }
    Some(at + memchr(b'\'', &bytes[at..])?)
}

/// `'',` and `\S\',` go on by the standard, but a careless writer ends a string so. It did if the next apostrophe
/// makes no sense as part of this string.
#[cold]
fn quoted_with_apostrophes(bytes: &[u8], start: usize) -> Option<Quoted> {
    let ends_value = |at| matches!(bytes.get(skip_blank(bytes, at + 1)), Some(b',' | b')' | b';') | None);
    let (mut from, mut stray, mut careless_end) = (start + 1, None, None);
    loop {
        let Some(at) = next_apostrophe(bytes, from) else { return careless_end };
        // `\S\'` is the section sign, whose apostrophe is not doubled.
        let is_section_sign = bytes[from..at].ends_with(b"\\S\\") && !bytes[from..at].ends_with(b"\\\\S\\");
        let is_doubled = bytes.get(at + 1) == Some(&b'\'');
        let last = at + usize::from(is_doubled);
        match (is_section_sign, is_doubled, ends_value(last)) {
            (true, true, true) | (false, false, true) => return Some(Quoted { close: last, stray }),
            (true, false, true) | (false, true, true) => {
                let stray = stray.or(is_doubled.then_some(at));
                careless_end = careless_end.or(Some(Quoted { close: last, stray }));
            }
            (false, false, false) if careless_end.is_some() => return careless_end,
            (false, false, false) => stray = stray.or(Some(at)),
            _ => {}
        }
        from = last + 1;
    }
}
