//! Tokens without a grammar: enough to cut a file into units, and to find one's way in text that does not parse.

use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A keyword or a name.
    Word,
    /// A number or a binary.
    Number,
    String,
    /// `(* ... *)` or `-- ...`.
    Remark,
    /// A string or remark without its end.
    Unclosed,
    Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    /// Whether it is this keyword or sign.
    #[inline]
    pub fn is(self, spelling: &str) -> bool {
        self.text.eq_ignore_ascii_case(spelling)
    }
}

/// Longest first.
const LONG_SIGNS: [&str; 9] = [":<>:", ":=:", ":=", "<*", "<>", "<=", ">=", "||", "**"];

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut start = 0;
    std::iter::from_fn(move || {
        start += blank_length(&text[start..]);
        let rest = &text[start..];
        let (kind, length) = next(rest)?;
        let token = Token { kind, text: &rest[..length], start };
        start += length;
        Some(token)
    })
}

/// The tokens but for remarks.
pub(crate) fn code_tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens(text).filter(|token| token.kind != TokenKind::Remark)
}

fn blank_length(text: &str) -> usize {
    let is_blank = |c| matches!(c, ' ' | '\t'..='\r' | '\x1a' | '\u{a0}' | '\u{feff}');
    text.len() - text.trim_start_matches(is_blank).len()
}

fn next(text: &str) -> Option<(TokenKind, usize)> {
    let bytes = text.as_bytes();
    Some(match *bytes {
        [] => return None,
        [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (TokenKind::Word, run(bytes, 1, |b| b.is_ascii_alphanumeric() || *b == b'_'))
        }
        [b'0'..=b'9', ..] => (TokenKind::Number, number_length(bytes)),
        [b'%', b'0' | b'1', ..] => (TokenKind::Number, run(bytes, 1, |b| matches!(b, b'0' | b'1'))),
        [b'\'' | b'"', ..] => string(bytes),
        [b'-', b'-', ..] => (TokenKind::Remark, memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())),
        [b'(', b'*', ..] => remark(bytes),
        [b':' | b'<' | b'>' | b'|' | b'*', ..] => {
            (TokenKind::Sign, LONG_SIGNS.iter().find(|sign| text.starts_with(**sign)).map_or(1, |sign| sign.len()))
        }
        _ => (TokenKind::Sign, text.ceil_char_boundary(1)),
    })
}

/// The end of the bytes from `start` on that all `belong`.
fn run(bytes: &[u8], start: usize, belong: impl Fn(&u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|byte| belong(byte)).count()
}

fn number_length(bytes: &[u8]) -> usize {
    let digits = |start| run(bytes, start, u8::is_ascii_digit);
    let whole = digits(0);
    if bytes.get(whole) != Some(&b'.') {
        return whole;
    }
    let end = digits(whole + 1);
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// A string ends on its line. Only a doubled apostrophe escapes.
fn string(bytes: &[u8]) -> (TokenKind, usize) {
    let (quote, mut at) = (bytes[0], 1);
    loop {
        at = run(bytes, at, |&byte| byte != quote && byte != b'\n' && byte != b'\r');
        match bytes[at..] {
            [b'\'', b'\'', ..] => at += 2,
            [byte, ..] if byte == quote => return (TokenKind::String, at + 1),
            _ => return (TokenKind::Unclosed, at),
        }
    }
}

fn remark(bytes: &[u8]) -> (TokenKind, usize) {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match bytes[at..] {
            [] => return (TokenKind::Unclosed, at),
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    (TokenKind::Remark, at)
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        assert_eq!(super::tokens(text).map(|token| token.text).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn remarks_nest_and_hide_quotes_and_strings_hide_markers() {
        check("(* a (* it's *) *)x(*)*)'(*--'--e", &["(* a (* it's *) *)", "x", "(*)*)", "'(*--'", "--e"]);
        check(r"'\' 'it''s'", &[r"'\'", "'it''s'"]);
    }

    #[test]
    fn the_longest_sign_or_number_wins() {
        check("a:=:b:<>:c<*d**1.E-5||%01", &["a", ":=:", "b", ":<>:", "c", "<*", "d", "**", "1.E-5", "||", "%01"]);
        check("0. .5 1.e", &["0.", ".", "5", "1.", "e"]);
    }
}
