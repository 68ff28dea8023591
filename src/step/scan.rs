//! Finds the instances of the DATA sections, in parallel, without parsing their attributes.
//!
//! Each piece of the file is scanned from a guess at where a statement starts. The guess may lie in a string or a
//! comment, so a piece counts only if the one before it ended exactly there, and is scanned again otherwise.

use memchr::{memchr, memchr_iter, memchr3, memmem};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::error::{Cause, Stop};
use super::index::Entry;
use super::token::{Quoted, comment_end, instance_name, keyword_end, quoted, skip_blank};

/// The instances of a run of whole statements.
#[derive(Default)]
pub(super) struct Piece<'a> {
    /// Their keywords are positions in `keywords`.
    pub entries: Vec<Entry>,
    pub keywords: Vec<&'a [u8]>,
    pub marks: Marks,
    end: usize,
    /// Whether the last statement closed a section.
    closed: Option<bool>,
    /// Whether `END-ISO-10303-21` was reached.
    finished: bool,
}

/// The first place of each thing that is read although the standard forbids it.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub raw_string: Option<usize>,
    pub stray_apostrophe: Option<usize>,
}

/// Scans from `start` to the end of the file, in pieces of about `size` bytes.
pub(super) fn scan(bytes: &[u8], start: usize, size: usize) -> Result<Vec<Piece<'_>>, Stop> {
    let guesses = (start..bytes.len()).step_by(size).skip(1).filter_map(|from| guess_start(bytes, from, size));
    let bounds: Vec<usize> = std::iter::once(start).chain(guesses).chain([bytes.len()]).collect();
    let scan_piece = |start, limit| Scanner::new(bytes).piece(start, limit);
    let guessed: Vec<_> = bounds.par_windows(2).map(|bounds| scan_piece(bounds[0], bounds[1])).collect();
    let (mut pieces, mut at, mut closed) = (Vec::new(), start, false);
    for (bounds, guessed) in bounds.windows(2).zip(guessed) {
        let piece = if bounds[0] == at { guessed } else { scan_piece(at, bounds[1]) }?;
        let finished = piece.finished;
        (at, closed) = (piece.end, piece.closed.unwrap_or(closed));
        pieces.push(piece);
        if finished {
            break;
        }
    }
    if closed {
        Ok(pieces)
    } else {
        Err(Stop(Cause::Truncated("inside its DATA section"), bytes.trim_ascii_end().len()))
    }
}

/// The offset after a semicolon that an instance seems to follow, within `size` bytes of `from`.
fn guess_start(bytes: &[u8], from: usize, size: usize) -> Option<usize> {
    let window = &bytes[from..bytes.len().min(from + size)];
    let after = memchr_iter(b';', window).find(|at| window[at + 1..].trim_ascii_start().starts_with(b"#"))?;
    Some(from + after + 1)
}

pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    /// No comment opens between the current statement's last token and this offset.
    clear_until: usize,
    marks: Marks,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, clear_until: 0, marks: Marks::default() }
    }

    /// Scans whole statements from `start` until one ends at or after `limit`.
    fn piece(mut self, start: usize, limit: usize) -> Result<Piece<'a>, Stop> {
        let bytes = self.bytes;
        let entries = Vec::with_capacity(limit.saturating_sub(start) / 48);
        let mut piece = Piece { entries, end: start, ..Piece::default() };
        let mut numbers = FxHashMap::default();
        while piece.end < limit && !piece.finished {
            let at = skip_blank(bytes, piece.end);
            if bytes.get(at) != Some(&b'#') {
                self.other_statement(at, &mut piece)?;
                continue;
            }
            let (id, keyword, open) = instance_head(bytes, at).ok_or_else(|| self.unexpected(at))?;
            let number = *numbers.entry(keyword).or_insert_with(|| {
                piece.keywords.push(keyword);
                piece.keywords.len() - 1
            });
            piece.entries.push(Entry::new(id, at, number));
            (piece.end, piece.closed) = (self.statement_end(open)?, Some(false));
        }
        Ok(Piece { marks: self.marks, ..piece })
    }

    #[cold]
    fn other_statement(&mut self, at: usize, piece: &mut Piece<'_>) -> Result<(), Stop> {
        let name_end = keyword_end(self.bytes, at);
        match (self.bytes[at..name_end].to_ascii_uppercase().as_slice(), self.bytes.get(name_end)) {
            (b"", None) => piece.end = at,
            (b"", Some(b';')) => piece.end = at + 1,
            (b"END-ISO-10303-21", _) => (piece.finished, piece.closed) = (true, Some(true)),
            (name @ (b"ENDSEC" | b"DATA"), _) => {
                (piece.end, piece.closed) = (self.statement_end(name_end)?, Some(name == b"ENDSEC"));
            }
            _ => return Err(self.unexpected(at)),
        }
        Ok(())
    }

    #[cold]
    fn unexpected(&self, at: usize) -> Stop {
        match memchr(b';', &self.bytes[at..]) {
            Some(_) => Stop(Cause::Syntax("expected an instance, such as #1=NAME(...);"), at),
            None => Stop(Cause::Truncated("inside a statement"), at),
        }
    }

    /// The offset after the semicolon that ends the statement in which `start` lies.
    #[inline]
    pub fn statement_end(&mut self, start: usize) -> Result<usize, Stop> {
        let (bytes, mut at) = (self.bytes, start);
        loop {
            let Some(found) = memchr3(b';', b'\'', b'=', &bytes[at..]).map(|length| at + length) else {
                return Err(Stop(Cause::Truncated("inside a statement"), start));
            };
            at = match (self.comment_between(at, found), bytes[found]) {
                (Some(comment), _) => comment_end(bytes, comment),
                (None, b';') => return Ok(found + 1),
                (None, b'\'') => self.string_end(found)?,
                (None, _) => return Err(Stop(Cause::Syntax("a semicolon is missing before this instance"), found)),
            };
        }
    }

    /// Comments are rare, so they are searched for far ahead, apart from the three bytes that one search can find.
    #[inline]
    fn comment_between(&mut self, start: usize, end: usize) -> Option<usize> {
        self.clear_until = self.clear_until.max(start);
        while self.clear_until < end {
            let ahead = &self.bytes[self.clear_until..];
            if ahead.starts_with(b"/*") {
                return Some(self.clear_until);
            }
            let window = &ahead[1..ahead.len().min(4096)];
            self.clear_until += 1 + memchr(b'/', window).unwrap_or(window.len());
        }
        None
    }

    #[inline]
    fn string_end(&mut self, start: usize) -> Result<usize, Stop> {
        let Some(Quoted { close, stray }) = quoted(self.bytes, start) else {
            return Err(Stop(Cause::Truncated("inside a string"), start));
        };
        let content = &self.bytes[start..close];
        if stray.is_some() && memmem::find(content, b");").is_some() {
            return Err(Stop(Cause::Syntax("a string is not closed"), start));
        }
        self.marks.stray_apostrophe = self.marks.stray_apostrophe.or(stray);
        if self.marks.raw_string.is_none() && !content.is_ascii() {
            self.marks.raw_string = Some(start);
        }
        Ok(close + 1)
    }
}

/// The id, the keyword and the offset of the parenthesis in `#1=NAME(`. A complex instance has an empty keyword.
#[inline]
pub(super) fn instance_head(bytes: &[u8], start: usize) -> Option<(u64, &[u8], usize)> {
    let (id, end) = instance_name(bytes, start)?;
    let equals = skip_blank(bytes, end);
    if bytes.get(equals) != Some(&b'=') {
        return None;
    }
    let keyword = skip_blank(bytes, equals + 1);
    let end = keyword_end(bytes, keyword);
    let open = skip_blank(bytes, end);
    (bytes.get(open) == Some(&b'(')).then(|| (id, &bytes[keyword..end], open))
}
