//! References such as `&amp;`, and the normalisation of line ends.

use std::borrow::Cow;

/// Where text stands, which decides what is resolved in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextKind {
    Text,
    Attribute,
    CData,
}

/// Makes text safe in an element and in an attribute with either kind of quote.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&apos;",
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Also keeps the line ends and tabs that a parser would change.
pub(crate) fn escape_exactly(text: &str) -> String {
    escape(text).replace('\n', "&#10;").replace('\r', "&#13;").replace('\t', "&#9;")
}

/// What the content of an element stands for.
pub(crate) fn resolved(raw: &str) -> Cow<'_, str> {
    resolve(raw, TextKind::Text)
}

/// The text that `raw` stands for. An `&` that starts no reference stays as it is.
pub(super) fn resolve(raw: &str, place: TextKind) -> Cow<'_, str> {
    // Most text needs nothing. Without branches the test is vectorised.
    if !raw.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'&')) {
        return raw.into();
    }
    let find_special = |text: &[u8]| match place {
        TextKind::Text => memchr::memchr2(b'\r', b'&', text),
        TextKind::CData => memchr::memchr(b'\r', text),
        TextKind::Attribute => text.iter().position(|&byte| byte < b' ' || byte == b'&'),
    };
    let mut resolved = String::new();
    let mut rest = raw;
    while let Some(at) = find_special(rest.as_bytes()) {
        resolved.push_str(&rest[..at]);
        rest = &rest[at..];
        let (c, length) = if rest.starts_with('&') {
            reference(rest).unwrap_or(('&', 1))
        } else {
            (if place == TextKind::Attribute { ' ' } else { '\n' }, if rest.starts_with("\r\n") { 2 } else { 1 })
        };
        resolved.push(c);
        rest = &rest[length..];
    }
    if resolved.is_empty() { raw.into() } else { (resolved + rest).into() }
}

/// The name between the `&` that starts `text` and a `;`.
pub(super) fn reference_name(text: &str) -> Option<&str> {
    let length = text.bytes().skip(1).position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')?;
    text[1 + length..].starts_with(';').then(|| &text[1..=length])
}

/// The character and the length of the reference that starts `text`.
pub(super) fn reference(text: &str) -> Option<(char, usize)> {
    let name = reference_name(text)?;
    let c = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        _ => {
            let number = name.strip_prefix('#')?;
            let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?).filter(|&c| super::chars::is_allowed(c))?
        }
    };
    Some((c, name.len() + 2))
}
