//! The XML declaration, and the attribute-like data of processing instructions.

use super::{escape, is_space};
use crate::text::{self, Decoded, Span, Spanned};

/// Decodes an XML file by its byte-order mark, else by the encoding that it declares.
pub(crate) fn decode(bytes: &[u8]) -> Decoded {
    let start = bytes.trim_ascii_start();
    let start = String::from_utf8_lossy(&start[..start.len().min(200)]);
    let data = start.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or("", |(data, _)| data);
    let attributes = pseudo_attributes(data, Span::new(0, data.len())).unwrap_or_default();
    let encoding = attributes.iter().find(|(name, _)| *name == "encoding");
    text::decode(bytes, encoding.map(|(_, label)| label.value.as_bytes()))
}

/// Reads `data`, a part of `text`, as `name="value"` pairs, if that is what it is.
pub(crate) fn pseudo_attributes(text: &str, data: Span) -> Option<Vec<(&str, Spanned<String>)>> {
    let mut pairs = Vec::new();
    let mut rest = &text[data.range()];
    while !rest.trim_start_matches(is_space).is_empty() {
        let (name, quoted) = rest.split_once('=').filter(|_| pairs.is_empty() || rest.starts_with(is_space))?;
        let quoted = quoted.trim_start_matches(is_space);
        let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (raw, after) = quoted[1..].split_once(quote)?;
        let start = data.end - quoted.len() + 1;
        let value = escape::resolve(raw, escape::TextKind::Attribute).into_owned();
        pairs.push((name.trim_matches(is_space), Spanned { value, span: Span::new(start, start + raw.len()) }));
        rest = after;
    }
    Some(pairs)
}

/// Whether `data` is what may follow `<?xml`.
pub(super) fn is_declaration(text: &str, data: Span) -> bool {
    let pairs = pseudo_attributes(text, data).unwrap_or_default();
    let names: Vec<&str> = pairs.iter().map(|(name, _)| *name).collect();
    let fits = |(name, value): &(&str, Spanned<String>)| match (*name, value.value.as_str()) {
        ("version", number) => number.strip_prefix("1.").is_some_and(|minor| minor.parse::<u32>().is_ok()),
        ("encoding", label) => label.starts_with(char::is_alphabetic) && label.chars().all(super::is_name_char),
        (_, answer) => matches!(answer, "yes" | "no"),
    };
    matches!(names[..], ["version"] | ["version", "encoding" | "standalone"] | ["version", "encoding", "standalone"])
        && pairs.iter().all(fits)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_declared_encoding_is_honoured() {
        let decoded = super::decode(b"\n<?xml version='1.0' encoding = 'windows-1251'?><a>\xe6</a>");
        assert!(decoded.text.ends_with("<a>ж</a>") && decoded.first_misfit.is_none());
    }
}
