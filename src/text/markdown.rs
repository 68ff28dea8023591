//! Puts users' text into Markdown so that it stays text, and takes the markup out again.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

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

/// For an editor that shows no Markdown. Lists keep their dashes, and a link's address follows its text.
pub(crate) fn to_plain(markdown: &str) -> String {
    let (mut plain, mut depth, mut address) = (String::new(), 0, None);
    let end_with = |plain: &mut String, gap: &str| {
        plain.truncate(plain.trim_end_matches('\n').len());
        plain.push_str(if plain.is_empty() { "" } else { gap });
    };
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => plain += &text,
            Event::SoftBreak | Event::HardBreak => plain.push('\n'),
            Event::Start(Tag::List(_)) => depth += 1,
            Event::End(TagEnd::List(_)) => depth -= 1,
            Event::Start(Tag::Item) => {
                end_with(&mut plain, "\n");
                plain += &format!("{}- ", "  ".repeat(depth - 1));
            }
            Event::Start(Tag::Paragraph | Tag::CodeBlock(_) | Tag::Heading { .. }) if depth == 0 => {
                end_with(&mut plain, "\n\n");
            }
            Event::Start(Tag::Link { dest_url, .. }) => address = Some(dest_url),
            Event::End(TagEnd::Link) => plain.extend(address.take().map(|address| format!(": {address}"))),
            _ => {}
        }
    }
    end_with(&mut plain, "");
    plain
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
    fn plain_text_has_no_markup_and_all_of_the_users_text() {
        let name = "# *a* | [b](c) <d> &amp; _e_";
        let markdown =
            format!("**{}**:\n- a\n  - `b`\n\n---\n\n{}\n\n[page](urn:x)", escape(name), code_block("x", "*c*"));
        assert_eq!(to_plain(&markdown), format!("{name}:\n- a\n  - b\n\n*c*\n\npage: urn:x"));
    }

    #[test]
    fn code_cannot_close_its_fence() {
        assert_eq!(code_block("", "a\n```\nb"), "````\na\n```\nb\n````");
    }
}
