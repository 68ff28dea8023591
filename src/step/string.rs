//! Decodes the content of a string: escapes, and bytes that should have been escaped.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

/// What stands between a string's apostrophes. One text can be encoded in several ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Encoded<'a>(pub(super) &'a [u8]);

impl<'a> Encoded<'a> {
    /// Line breaks do not count.
    pub fn is_empty(self) -> bool {
        self.0.iter().all(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// In bytes, which is never less than its number of characters.
    pub fn size(self) -> usize {
        self.0.len()
    }

    pub fn has_broken_escape(self) -> bool {
        memchr::memchr(b'\\', self.0).is_some() && self.try_decode().is_err()
    }

    /// An escape that cannot be decoded stands for itself.
    pub fn decode(self) -> Cow<'a, str> {
        self.try_decode().unwrap_or_else(Cow::from)
    }

    /// Raw bytes are UTF-8 where they can be, else Windows-1252. A backslash that starts no escape stands for itself.
    /// The error is the text with its broken escapes left as they are.
    pub fn try_decode(self) -> Result<Cow<'a, str>, String> {
        static NEEDS_WORK: [bool; 256] = {
            let mut table = [false; 256];
            (table[b'\\' as usize], table[b'\'' as usize]) = (true, true);
            (table[b'\n' as usize], table[b'\r' as usize]) = (true, true);
            table
        };
        let text =
            str::from_utf8(self.0).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(self.0).0, Cow::from);
        if self.0.iter().fold(false, |needs_work, &byte| needs_work | NEEDS_WORK[usize::from(byte)]) {
            // A writer may break a line anywhere, even inside an escape.
            unescape(&text.replace(['\n', '\r'], "").replace("''", "'")).map(Cow::from)
        } else {
            Ok(text)
        }
    }
}

fn unescape(mut rest: &str) -> Result<String, String> {
    let (mut text, mut page, mut is_broken) = (String::with_capacity(rest.len()), None, false);
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = escape(after, &mut page, &mut text).unwrap_or_else(|| {
            text.push('\\');
            is_broken |= looks_like_escape(after);
            after.strip_prefix('\\').unwrap_or(after)
        });
    }
    if is_broken { Err(text + rest) } else { Ok(text + rest) }
}

/// A lower-case `\x\` may be a folder in a path, unless a code follows it.
fn looks_like_escape(after: &str) -> bool {
    let has_code = |rest: &str| rest.as_bytes().get(..2).and_then(hex).is_some();
    ["X\\", "X0\\", "X2\\", "X4\\", "x2\\", "x4\\", "S\\"].iter().any(|start| after.starts_with(start))
        || after.strip_prefix("x\\").is_some_and(has_code)
}

/// Decodes the escape whose first backslash came just before `after`, and gives what follows it.
fn escape<'a>(after: &'a str, page: &mut Option<&'static Encoding>, text: &mut String) -> Option<&'a str> {
    let (directive, rest) = after.split_once('\\')?;
    match directive.as_bytes() {
        b"X" => {
            text.push(char::from_u32(hex(rest.as_bytes().get(..2)?)?)?);
            rest.get(2..)
        }
        [b'X', width @ (b'2' | b'4')] => {
            let (digits, rest) = rest.split_once('\\')?;
            let rest = rest.strip_prefix("X0\\")?;
            text.push_str(&wide(digits.as_bytes(), *width == b'4')?);
            Some(rest)
        }
        b"S" => {
            let byte = rest.bytes().next().filter(u8::is_ascii)? | 0x80;
            match page {
                Some(page) => text.push_str(&page.decode_without_bom_handling(&[byte]).0),
                None => text.push(char::from(byte)),
            }
            rest.get(1..)
        }
        [b'P', letter @ b'A'..=b'I'] => {
            *page = Encoding::for_label(format!("iso-8859-{}", letter - b'A' + 1).as_bytes());
            Some(rest)
        }
        _ => None,
    }
}

fn wide(digits: &[u8], is_utf32: bool) -> Option<String> {
    let width = if is_utf32 { 8 } else { 4 };
    let units = digits.chunks(width).map(|unit| hex(unit).filter(|_| unit.len() == width));
    if is_utf32 {
        units.map(|unit| char::from_u32(unit?)).collect()
    } else {
        let units: Option<Vec<u16>> = units.map(|unit| u16::try_from(unit?).ok()).collect();
        String::from_utf16(&units?).ok()
    }
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| Some(number * 16 + char::from(digit).to_digit(16)?))
}
