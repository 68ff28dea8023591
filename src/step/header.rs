//! Recognises an exchange file, and reads it up to its first DATA section.

use memchr::{memchr, memmem};

use super::error::{Cause, Stop};
use super::scan::{Marks, Scanner};
use super::token::{instance_name, keyword_end, line_comment_end, skip_blank};
use super::{Value, Values};

const MAGIC: &[u8] = b"ISO-10303-21";

pub(super) struct Header {
    /// The first name in FILE_SCHEMA, and that entry's offset.
    pub schema: (String, usize),
    /// The name and the parenthesis of each entry.
    pub entries: Vec<(std::ops::Range<usize>, usize)>,
    /// The offset after `DATA;`.
    pub end: usize,
    /// The ids that the REFERENCE section declares, sorted.
    pub external: Vec<u64>,
    pub marks: Marks,
}

pub(super) fn read(bytes: &[u8]) -> Result<Header, Stop> {
    let mut at = skip_blank(bytes, if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
    if !bytes[at..keyword_end(bytes, at)].eq_ignore_ascii_case(MAGIC) {
        return Err(Stop(foreign(&bytes[at..]), at));
    }
    let (mut scanner, mut schema, mut external, mut marks) = (Scanner::new(bytes), None, Vec::new(), Marks::default());
    let mut entries = Vec::new();
    while at < bytes.len() {
        if let Some(end) = line_comment_end(bytes, at) {
            (marks.line_comment, at) = (marks.line_comment.or(Some(at)), skip_blank(bytes, end));
            continue;
        }
        let name_end = keyword_end(bytes, at);
        let (name, mut end) = (&bytes[at..name_end], scanner.statement_end(name_end)?);
        entries.push((at..name_end, skip_blank(bytes, name_end)));
        if name.eq_ignore_ascii_case(b"FILE_SCHEMA") {
            schema = first_text(Values::new(bytes, skip_blank(bytes, name_end))).map(|name| (name, at));
        } else if name.eq_ignore_ascii_case(b"DATA") {
            external.sort();
            return Ok(Header { schema: schema.ok_or(Stop(Cause::NoSchema, at))?, entries, end, external, marks });
        } else if name.eq_ignore_ascii_case(b"ANCHOR") {
            end = section_end(bytes, end, |_| {});
        } else if name.eq_ignore_ascii_case(b"REFERENCE") {
            end = section_end(bytes, end, |id| external.push(id));
        }
        at = skip_blank(bytes, end);
    }
    Err(Stop(Cause::Truncated("before its DATA section"), at))
}

/// Where the ENDSEC of an ANCHOR or REFERENCE section is. The ids before it are shown to `visit`.
fn section_end(bytes: &[u8], mut at: usize, mut visit: impl FnMut(u64)) -> usize {
    loop {
        at = skip_blank(bytes, at);
        at = match bytes.get(at) {
            None => return bytes.len(),
            Some(b'<') => memchr(b'>', &bytes[at..]).map_or(bytes.len(), |length| at + length + 1),
            Some(b'\'') => memchr(b'\'', &bytes[at + 1..]).map_or(bytes.len(), |length| at + length + 2),
            Some(b'#') => instance_name(bytes, at).inspect(|&(id, _)| visit(id)).map_or(at + 1, |(_, end)| end),
            _ if bytes[at..keyword_end(bytes, at)].eq_ignore_ascii_case(b"ENDSEC") => return at,
            _ => keyword_end(bytes, at).max(at + 1),
        };
    }
}

fn first_text(mut values: Values<'_>) -> Option<String> {
    let first = match values.next()? {
        Value::List(mut names) => names.next()?,
        name => name,
    };
    Some(first.text()?.trim().to_owned()).filter(|name| !name.is_empty())
}

/// Names what people most often have in place of a model.
fn foreign(bytes: &[u8]) -> Cause {
    let start = bytes[..bytes.len().min(1024)].to_ascii_lowercase();
    let has = |text: &str| memmem::find(&start, text.as_bytes()).is_some();
    Cause::Foreign(match start.as_slice() {
        [] => return Cause::Empty,
        [b'<', ..] if has("<html") || has("<!doctype html") => "a web page, not a model; download the raw file",
        [b'<', ..] => "XML, but no ifcXML; export the model as .ifc",
        [b'p', b'k', 3, 4, ..] => "a zip archive, not a STEP file; unpack it",
        _ if has("git-lfs") => "a Git LFS pointer, not the model; run `git lfs pull`",
        _ => "not a STEP file: it does not start with ISO-10303-21",
    })
}
