//! Finds the instances of the DATA sections, in parallel, without parsing their attributes.
//!
//! Each piece of the file is scanned from a guess at where a statement starts. The guess may lie in a string or a
//! comment, so a piece counts only if the one before it ended exactly there, and is scanned again otherwise.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memmem};
use rayon::prelude::*;

use super::error::{Cause, Stop};
use super::index::{Entry, SHORT_INSTANCE};
use super::keywords::Keywords;
use super::lines::{Lines, Terminator};
use super::signs::Signs;
use super::strict::is_too_deep;
use super::token::{
    Quoted, comment_end, instance_name, keyword_end, line_comment_end, quoted, runaway_comment, skip_blank,
};
use super::{wrapping, zeros};

/// The instances of a run of whole statements.
#[derive(Default)]
pub(super) struct Piece<'a> {
    /// Their keywords are positions in `keywords`.
    pub entries: Vec<Entry>,
    pub keywords: Vec<&'a [u8]>,
    marks: Marks,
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
    pub line_comment: Option<usize>,
    pub zero_byte: Option<usize>,
    pub text_after_end: Option<usize>,
    /// Whether a line break splits a value.
    pub is_wrapped: bool,
}

impl Marks {
    pub fn or(self, later: Self) -> Self {
        Self {
            raw_string: self.raw_string.or(later.raw_string),
            stray_apostrophe: self.stray_apostrophe.or(later.stray_apostrophe),
            line_comment: self.line_comment.or(later.line_comment),
            zero_byte: self.zero_byte.or(later.zero_byte),
            text_after_end: self.text_after_end.or(later.text_after_end),
            is_wrapped: self.is_wrapped || later.is_wrapped,
        }
    }
}

const RUNAWAY_COMMENT: &str = "this comment lacks its */, and hides the instances up to the next comment";
const INNER_COMMENT: &str = "// starts no comment inside an instance; put the comment between /* and */";

/// How many pieces each thread scans before they are handed on. So few stay in the cache, and their memory is reused.
const PIECES_IN_A_WAVE: usize = 16;

/// Scans from `start` to the end of the file, in pieces of about `size` bytes, and gives them to `take` in order.
pub(super) fn scan<'a>(
    bytes: &'a [u8],
    start: usize,
    size: usize,
    mut take: impl FnMut(Piece<'a>) + Send,
) -> Result<(Lines, Marks), Stop> {
    let guesses = (start..bytes.len()).step_by(size).skip(1).filter_map(|from| guess_start(bytes, from, size));
    let bounds: Vec<usize> = std::iter::once(start).chain(guesses).chain([bytes.len()]).collect();
    let ranges: Vec<_> = bounds.windows(2).map(|bounds| bounds[0]..bounds[1]).collect();
    let terminator = Terminator::of(bytes);
    let scan_piece = |start, limit| Scanner::new(bytes).piece(start, limit);
    // Counting lines also brings the piece into the cache.
    let guess = |range: &Range<usize>| (terminator.count(bytes, range.clone()), scan_piece(range.start, range.end));
    let (mut counts, mut ready) = (terminator.count(bytes, 0..start), Vec::new());
    let (mut at, mut closed, mut finished, mut marks) = (start, false, false, Marks::default());
    for wave in ranges.chunks(PIECES_IN_A_WAVE * rayon::current_num_threads()) {
        let ((), guessed): (_, Vec<_>) = rayon::join(
            || ready.drain(..).for_each(&mut take),
            || wave.par_iter().with_max_len(1).map(guess).collect(),
        );
        for (range, (lines, guessed)) in wave.iter().zip(guessed) {
            counts.extend(lines);
            if !finished {
                let piece = if range.start == at { guessed } else { scan_piece(at, range.end) }?;
                (at, closed, finished) = (piece.end, piece.closed.unwrap_or(closed), piece.finished);
                marks = marks.or(piece.marks);
                ready.push(piece);
            }
        }
    }
    ready.into_iter().for_each(take);
    if marks.zero_byte.is_some() {
        zeros::refuse_block(&bytes[..at])?;
    }
    if closed {
        Ok((Lines::new(terminator, counts), marks))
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
    signs: Signs<'a>,
    marks: Marks,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, signs: Signs::new(bytes), marks: Marks::default() }
    }

    /// Scans whole statements from `start` until one ends at or after `limit`.
    fn piece(mut self, start: usize, limit: usize) -> Result<Piece<'a>, Stop> {
        let bytes = self.bytes;
        let entries = Vec::with_capacity(limit.saturating_sub(start) / SHORT_INSTANCE);
        let mut piece = Piece { entries, end: start, ..Piece::default() };
        let mut keywords = Keywords::default();
        while piece.end < limit && !piece.finished {
            let at = skip_blank(bytes, piece.end);
            if let Some(open) = (at - piece.end > "/**/".len()).then(|| runaway_comment(bytes, piece.end, at)).flatten()
            {
                return Err(Stop(Cause::Syntax(RUNAWAY_COMMENT), open));
            }
            if bytes.get(at) != Some(&b'#') {
                self.other_statement(at, &mut piece)?;
                continue;
            }
            let entry = instance_head(bytes, at, &mut keywords).ok_or_else(|| self.unexpected(at))?;
            piece.entries.push(entry);
            (piece.end, piece.closed) = (self.statement_end(entry.offset())?, Some(false));
            if is_too_deep(bytes, entry.offset(), piece.end) {
                return Err(Stop(Cause::TooDeep, at));
            }
        }
        self.marks.zero_byte = memchr(0, &bytes[start..piece.end]).map(|at| start + at);
        Ok(Piece { keywords: keywords.names, marks: self.marks, ..piece })
    }

    #[cold]
    fn other_statement(&mut self, at: usize, piece: &mut Piece<'_>) -> Result<(), Stop> {
        if let Some(end) = line_comment_end(self.bytes, at) {
            (piece.end, self.marks.line_comment) = (end, self.marks.line_comment.or(Some(at)));
            return Ok(());
        }
        let name_end = keyword_end(self.bytes, at);
        match (self.bytes[at..name_end].to_ascii_uppercase().as_slice(), self.bytes.get(name_end)) {
            (b"", None) => piece.end = at,
            (b"", Some(b';')) => piece.end = at + 1,
            (b"END-ISO-10303-21", _) => {
                (piece.end, piece.finished, piece.closed) = (at, true, Some(true));
                self.marks.text_after_end = text_after(self.bytes, name_end);
            }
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
    #[inline(always)]
    pub fn statement_end(&mut self, start: usize) -> Result<usize, Stop> {
        let (bytes, mut at) = (self.bytes, start);
        while let Some(sign) = self.signs.next(at) {
            at = match bytes[sign] {
                b';' => return Ok(sign + 1),
                b'\'' => self.string_end(sign)?,
                b'/' if bytes.get(sign + 1) == Some(&b'/') => return Err(Stop(Cause::Syntax(INNER_COMMENT), sign)),
                b'=' => return Err(Stop(Cause::Syntax("a semicolon is missing before this instance"), sign)),
                b'/' if bytes.get(sign + 1) == Some(&b'*') => comment_end(bytes, sign),
                b'\n' => {
                    self.marks.is_wrapped |= wrapping::splits_token(bytes, sign);
                    sign + 1
                }
                _ => sign + 1,
            };
        }
        Err(Stop(Cause::Truncated("inside a statement"), start))
    }

    #[inline(always)]
    fn string_end(&mut self, start: usize) -> Result<usize, Stop> {
        match self.signs.next(start + 1) {
            Some(close)
                if matches!(self.bytes[close..], [b'\'', b',' | b')', ..])
                    && !self.bytes[..close].ends_with(b"S\\") =>
            {
                Ok(close + 1)
            }
            _ => self.unusual_string_end(start),
        }
    }

    fn unusual_string_end(&mut self, start: usize) -> Result<usize, Stop> {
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

/// Where text starts after the last keyword of the file. Signatures belong there.
fn text_after(bytes: &[u8], keyword_end: usize) -> Option<usize> {
    let semicolon = skip_blank(bytes, keyword_end);
    let at = skip_blank(bytes, semicolon + usize::from(bytes.get(semicolon) == Some(&b';')));
    (at < bytes.len() && !bytes[at..].starts_with(b"SIGNATURE")).then_some(at)
}

/// Reads the `#1=NAME(` at `start`. A complex instance has an empty keyword.
#[inline(always)]
fn instance_head<'a>(bytes: &'a [u8], start: usize, keywords: &mut Keywords<'a>) -> Option<Entry> {
    let (id, end) = instance_name(bytes, start)?;
    let equals = skip_blank(bytes, end);
    if bytes.get(equals) != Some(&b'=') {
        return None;
    }
    let (keyword, end) = keywords.read(bytes, skip_blank(bytes, equals + 1));
    let open = skip_blank(bytes, end);
    (bytes.get(open) == Some(&b'(')).then(|| Entry::new(id, open, keyword))
}
