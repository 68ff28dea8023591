//! Refuses a query that the SPARQL engine cannot take. It recurses once for each bracket and each chained operator,
//! and its time to plan a group grows with at least the cube of the group's patterns.

use std::sync::LazyLock;

use regex::Regex;

use super::expansion;
use crate::text::MAX_NESTING;

const MOST_OPERATORS: usize = 1000;
const MOST_PATTERNS: usize = 100;
/// The engine may take a query for this many bytes, or for `MOST_GROWTH` times its length if that is more.
const MOST_EXPANDED: usize = 1 << 20;
const MOST_GROWTH: usize = 64;

/// Without comments, and with each string, IRI, name and number as one token.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let long = r#""{3}(?s:\\.|[^\\])*?"{3}|'{3}(?s:\\.|[^\\])*?'{3}"#;
        let short = r#""(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|<[^<>"{}|^`\s]*>"#;
        let words = r"[?$]\w+|@[\w-]+|[0-9]*\.[0-9]+|(?:[\p{L}_][\w-]*)?:(?:\.*(?:[\w:%-]|\\.))*|\w+";
        Regex::new(&format!(r"#[^\r\n]*|{long}|{short}|{words}|\|\||&&|!=|\^\^|\S")).expect("the pattern is sound")
    });
    TOKEN.find_iter(text).map(|found| found.as_str()).filter(|token| !token.starts_with('#'))
}

#[derive(Default)]
struct Size<'a> {
    brackets: Vec<&'a str>,
    /// For each open brace, how many patterns and groups it holds so far.
    groups: Vec<usize>,
    operators: usize,
    is_in_values: bool,
}

impl<'a> Size<'a> {
    fn add(&mut self, token: &'a str, previous: &str) {
        let is_in_parentheses = self.brackets.last() == Some(&"(");
        let is_pattern = match token {
            "{" => !previous.eq_ignore_ascii_case("UNION"),
            "." | ";" | "," | "/" => !is_in_parentheses && previous != "}",
            _ => false,
        };
        let is_operator = match token {
            "+" | "-" => !self.is_in_values && ![",", "("].contains(&previous),
            "||" | "&&" | "*" | "/" | "|" | "!" => true,
            _ => ["UNION", "FILTER", "BIND"].iter().any(|word| token.eq_ignore_ascii_case(word)),
        };
        self.operators += usize::from(is_operator);
        self.groups.last_mut().into_iter().for_each(|patterns| *patterns += usize::from(is_pattern));
        self.is_in_values = token.eq_ignore_ascii_case("VALUES") || self.is_in_values && token != "}";
        match token {
            "{" | "(" | "[" => self.brackets.push(token),
            "}" | ")" | "]" => _ = self.brackets.pop(),
            _ => {}
        }
        match token {
            "{" => self.groups.push(0),
            "}" => _ = self.groups.pop(),
            _ => {}
        }
    }

    fn excess(&self) -> Option<String> {
        if self.brackets.len() > MAX_NESTING {
            Some(format!("it is nested deeper than the limit of {MAX_NESTING}"))
        } else if self.operators > MOST_OPERATORS {
            Some(format!(
                "it has more operators than the limit of {MOST_OPERATORS}; list alternatives with IN or VALUES"
            ))
        } else if self.groups.last().is_some_and(|&patterns| patterns > MOST_PATTERNS) {
            Some(format!(
                "a group has more patterns than the limit of {MOST_PATTERNS}; list the properties with VALUES"
            ))
        } else {
            None
        }
    }
}

pub(super) fn check(text: &str) -> Result<(), String> {
    let (mut size, mut previous) = (Size::default(), "");
    for token in tokens(text) {
        size.add(token, std::mem::replace(&mut previous, token));
        size.excess().map_or(Ok(()), Err)?;
    }
    if expansion::size(tokens(text)) > MOST_EXPANDED.max(MOST_GROWTH * text.len()) {
        return Err("REPLACE, SUBSTR, REGEX, ! or IN are nested past the limit of 1 MB of repeated text; \
            give the inner results names with BIND"
            .into());
    }
    Ok(())
}
