//! Puts users' text into Markdown so that it stays text.

/// Escapes all that could start markup, a link or a new block.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_inside_word =
            || text[..at].ends_with(char::is_alphanumeric) && text[at + 1..].starts_with(char::is_alphanumeric);
        let starts_block = || text[..at].chars().all(|before| before.is_ascii_digit() || before.is_whitespace());
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '$' | '@' => true,
            '_' => !is_inside_word(),
            ':' => text[at..].starts_with("://"),
            '.' if text[..at].ends_with("www") => true,
            '#' | '-' | '+' | '=' | '.' | ')' => starts_block(),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\'));
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}

/// A fenced block, whose fence is longer than any run of backticks in the code.
pub(crate) fn code_block(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_escaped_and_ordinary_names_are_not() {
        assert_eq!(escape("Pset_WallCommon is 0.8 (m), 1-2"), "Pset_WallCommon is 0.8 (m), 1-2");
        assert_eq!(escape("# ![a](http://b)\n<i>_x_ *y*"), r"\# !\[a\](http\://b) \<i\>\_x\_ \*y\*");
    }

    #[test]
    fn code_cannot_close_its_fence() {
        assert_eq!(code_block("", "a\n```\nb"), "````\na\n```\nb\n````");
    }
}
