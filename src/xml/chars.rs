//! The character classes of XML 1.0.

pub(crate) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

pub(crate) fn is_allowed(c: char) -> bool {
    is_space(c) || (c >= ' ' && c != '\u{FFFE}' && c != '\u{FFFF}')
}

pub(super) fn is_name_start(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

pub(crate) fn is_name_char(c: char) -> bool {
    is_name_start(c) || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// The length of the name that starts `text`; 0 if none does.
pub(super) fn name_length(text: &str) -> usize {
    if !text.starts_with(is_name_start) {
        return 0;
    }
    let plain = text.bytes().position(|byte| !byte.is_ascii_alphabetic() && byte != b':').unwrap_or(text.len());
    match text.as_bytes().get(plain) {
        Some(b'>' | b' ' | b'=') => plain,
        _ => text.len() - text[plain..].trim_start_matches(is_name_char).len(),
    }
}

/// The first character that XML forbids everywhere, with its offset.
pub(crate) fn first_forbidden(text: &str) -> Option<(usize, char)> {
    const CHUNK: usize = 128;
    // Without branches the test is vectorised. U+FFFE and U+FFFF start with 0xEF.
    let is_suspect = |byte: u8| ((byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r')) | (byte == 0xEF);
    let chunks = text.as_bytes().chunks(CHUNK).enumerate();
    chunks.filter(|(_, chunk)| chunk.iter().fold(false, |any, &byte| any | is_suspect(byte))).find_map(|(n, chunk)| {
        let mut chars =
            (n * CHUNK..n * CHUNK + chunk.len()).filter_map(|at| Some((at, text.get(at..)?.chars().next()?)));
        chars.find(|&(_, c)| !is_allowed(c))
    })
}
