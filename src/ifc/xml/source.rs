//! Recognises ifcXML by its content, and decodes it.

use encoding_rs::{UTF_8, WINDOWS_1252};
use quick_xml::events::Event;

use super::tokens::LineCounter;
use crate::ifc::ReadError;
use crate::step::Oddity;
use crate::{text, xml};

/// The root element must start within so many bytes.
const PROLOG: usize = 64 << 10;

/// Whether the root element is one of ifcXML. For STEP, the first few bytes settle it.
pub(in crate::ifc) fn is_ifc_xml(bytes: &[u8]) -> bool {
    let start = |length: usize| text::decode(&bytes[..bytes.len().min(length)], None).text;
    if !start(8).trim_start().chars().next().is_none_or(|first| matches!(first, '<' | '\u{feff}')) {
        return false;
    }
    let start = start(PROLOG);
    let mut rest = start.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with("<?") || rest.starts_with("<!") {
        let mut reader = quick_xml::Reader::from_str(rest);
        let Ok(Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_)) = reader.read_event() else {
            return false;
        };
        rest = rest[reader.buffer_position() as usize..].trim_start();
    }
    let name = rest.strip_prefix('<').and_then(|tag| tag.split(|c| !xml::is_name_char(c)).next()?.rsplit(':').next());
    name.is_some_and(super::envelope::is_container)
}

/// The text, and the line from which its encoding had to be guessed.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Option<(Oddity, usize)>), ReadError> {
    // A large file is not copied unless it has to be.
    if xml::decode(&bytes[..bytes.len().min(256)]).encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok((text, None)),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let decoded = xml::decode(&bytes);
    match decoded.first_misfit.map(|at| LineCounter::new(&decoded.text).line_at(at) as usize) {
        None => Ok((decoded.text, None)),
        Some(line) if decoded.encoding == WINDOWS_1252 => Ok((decoded.text, Some((Oddity::NotUtf8, line)))),
        Some(line) => Err(ReadError::in_xml(format!("it has bytes that are not {}", decoded.encoding.name()), line)),
    }
}
