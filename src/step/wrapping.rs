//! Line breaks inside tokens. The standard lets a writer wrap its lines anywhere, and our readers expect whole tokens.

fn is_in_token(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'#' | b'+' | b'-' | b'"')
}

fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether the line feed at `at` has parts of a token on both sides.
pub(super) fn splits_token(bytes: &[u8], at: usize) -> bool {
    let before = bytes[..at].strip_suffix(b"\r").unwrap_or(&bytes[..at]).last();
    before.is_some_and(|&byte| is_in_token(byte)) && bytes.get(at + 1).is_some_and(|&byte| is_in_token(byte))
}

/// Moves each line break inside a token to that token's end, and gives the place of the first.
/// Strings need no care, since a break in one does not count either.
pub(super) fn join_tokens(bytes: &mut [u8]) -> Option<usize> {
    let (mut at, mut first, mut follows_statement) = (0, None, false);
    while let Some(&byte) = bytes.get(at) {
        let run = |belongs: fn(u8) -> bool| bytes[at..].iter().take_while(|&&byte| belongs(byte)).count();
        let length = if follows_statement && bytes[at..].starts_with(b"//") {
            run(|byte| !is_break(byte))
        } else if is_in_token(byte) {
            let length = run(|byte| is_in_token(byte) || is_break(byte));
            let token = &mut bytes[at..at + length];
            if !token.is_sorted_by_key(|&byte| is_break(byte)) {
                token.sort_by_key(|&byte| is_break(byte));
                first = first.or(Some(at));
            }
            follows_statement = false;
            length
        } else {
            follows_statement = byte == b';' || follows_statement && byte.is_ascii_whitespace();
            1
        };
        at += length;
    }
    first
}
