//! Recognises an exchange file, and reads it up to its first DATA section.

use memchr::memmem;

use super::error::{Cause, Stop};
use super::scan::Scanner;
use super::token::{keyword_end, skip_blank};
use super::{Value, Values};

const MAGIC: &[u8] = b"ISO-10303-21";

pub(super) struct Header {
    /// The first name in FILE_SCHEMA, and that entry's offset.
    pub schema: (String, usize),
    /// The offset after `DATA;`.
    pub end: usize,
}

pub(super) fn read(bytes: &[u8]) -> Result<Header, Stop> {
    let mut at = skip_blank(bytes, if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
    if !bytes[at..keyword_end(bytes, at)].eq_ignore_ascii_case(MAGIC) {
        return Err(Stop(foreign(&bytes[at..]), at));
    }
    let (mut scanner, mut schema) = (Scanner::new(bytes), None);
    while at < bytes.len() {
        let name_end = keyword_end(bytes, at);
        let (name, end) = (&bytes[at..name_end], scanner.statement_end(name_end)?);
        if name.eq_ignore_ascii_case(b"FILE_SCHEMA") {
            schema = first_text(Values::new(bytes, skip_blank(bytes, name_end))).map(|name| (name, at));
        } else if name.eq_ignore_ascii_case(b"DATA") {
            return Ok(Header { schema: schema.ok_or(Stop(Cause::NoSchema, at))?, end });
        }
        at = skip_blank(bytes, end);
    }
    Err(Stop(Cause::Truncated("before its DATA section"), at))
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
        [b'<', ..] if has("ifcxml") || has("iso_10303_28") => "ifcXML, which is not supported; export it as .ifc",
        [b'<', ..] => "XML, not a STEP file; export the model as .ifc",
        [b'p', b'k', 3, 4, ..] => "a zip archive, not a STEP file; unpack it",
        _ if has("git-lfs") => "a Git LFS pointer, not the model; run `git lfs pull`",
        _ => "not a STEP file: it does not start with ISO-10303-21",
    })
}
