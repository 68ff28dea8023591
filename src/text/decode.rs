//! Bytes to text and back, in the encodings that editors and exporters write.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file's text, and what is needed to write it back in the same form.
#[derive(Clone, Debug)]
pub(crate) struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    pub has_bom: bool,
    /// Where the first byte that the marked or declared encoding cannot hold was, in `text`.
    pub first_misfit: Option<usize>,
}

impl Decoded {
    /// A text in the same form. What a code page lacks becomes an XML character reference.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = if self.has_bom { format!("\u{feff}{text}") } else { text.to_owned() };
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }
}

/// Decodes by the byte-order mark, else as UTF-16 where the first bytes show it, else by the `declared`
/// label, else as UTF-8. Bytes that are not UTF-8 are read as Windows-1252, and `first_misfit` says so.
pub(crate) fn decode(bytes: &[u8], declared: Option<&[u8]>) -> Decoded {
    let bom = Encoding::for_bom(bytes);
    let body = &bytes[bom.map_or(0, |(_, length)| length)..];
    let marked = bom.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    // A UTF-16 label that could be read as single bytes is wrong.
    let legacy = declared.and_then(Encoding::for_label).filter(|e| e.is_ascii_compatible() && *e != UTF_8);
    let (encoding, misfit) = match (marked.or(legacy), std::str::from_utf8(body)) {
        (Some(encoding), _) => (encoding, None),
        (None, Ok(_)) => (UTF_8, None),
        (None, Err(error)) => (WINDOWS_1252, Some(error.valid_up_to())),
    };
    let (text, malformed) = encoding.decode_without_bom_handling(body);
    let first_misfit = misfit
        .map(|at| encoding.decode_without_bom_handling(&body[..at]).0.len())
        .or_else(|| text.find(char::REPLACEMENT_CHARACTER).filter(|_| malformed));
    Decoded { text: text.into_owned(), encoding, has_bom: bom.is_some(), first_misfit }
}

/// Every format that we read starts with ASCII, so zero bytes there give UTF-16 away.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_marked_and_unmarked_forms() {
        let forms: [&[u8]; 5] =
            [b"<T\xc3\xbc", b"\xef\xbb\xbf<T\xc3\xbc", b"\xff\xfe<\0T\0\xfc\0", b"<\0T\0\xfc\0", b"\0<\0T\0\xfc"];
        for bytes in forms {
            let decoded = decode(bytes, None);
            assert_eq!((decoded.text.as_str(), decoded.first_misfit), ("<Tü", None));
            assert_eq!(decoded.encode(&decoded.text), bytes);
        }
    }

    #[test]
    fn a_declared_code_page_is_used_and_an_undeclared_one_is_flagged() {
        assert_eq!(decode(b"\xe6", Some(b"windows-1251")).text, "ж");
        let guessed = decode(b"T\xfcr", Some(b"UTF-8"));
        assert_eq!((guessed.text.as_str(), guessed.first_misfit), ("Tür", Some(1)));
    }
}
