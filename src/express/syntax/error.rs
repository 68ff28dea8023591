//! Says where a text stops being EXPRESS, and what was expected there.
//!
//! An error node of tree-sitter may start well before the mistake, so the place is taken from the parser's log.

use std::sync::Arc;

use parking_lot::Mutex;

use super::parse::{self, LANGUAGE};
use super::words::KEYWORDS;
use super::{Key, Token, TokenKind, code_tokens, is_keyword};
use crate::text::{Diagnostic, Edit, Fix, Span, words};

/// The parser's state, and the row and byte column up to which it had read.
#[derive(Clone, Copy, Default)]
struct Step {
    state: u16,
    row: usize,
    column: usize,
}

#[derive(Default)]
struct Trace {
    step: Step,
    reads_name: bool,
    /// The steps that took a word as a name.
    names: Vec<Step>,
    failed: bool,
}

impl Trace {
    fn follow(&mut self, message: &str) {
        let number = |label: &str| message.split_once(label)?.1.split(',').next()?.parse::<usize>().ok();
        match message.split(' ').next() {
            _ if self.failed => {}
            Some("process") => {
                let [state, row, column] = ["state:", "row:", "col:"].map(|label| number(label).unwrap_or(0));
                self.step = Step { state: u16::try_from(state).unwrap_or(0), row, column };
            }
            Some("lexed_lookahead") => self.reads_name = message.contains("sym:identifier,"),
            Some("switch") => self.reads_name = true,
            Some("shift") if self.reads_name => self.names.push(self.step),
            Some("detect_error") => self.failed = true,
            _ => {}
        }
    }
}

pub(super) fn locate(text: &str) -> Diagnostic {
    let tokens: Vec<Token<'_>> = code_tokens(text).collect();
    let (index, state) = first_misfit(text, &tokens);
    unexpected(text, index.checked_sub(1).map(|before| tokens[before]), tokens.get(index).copied(), &expected(state))
}

/// The keywords and signs that may follow a text; none if it has an error already.
pub(crate) fn expected_after(text: &str) -> Vec<&'static str> {
    let tokens: Vec<Token<'_>> = code_tokens(text).collect();
    // No rule takes this sign, so the parser stops at it.
    let (index, state) = first_misfit(&format!("{text}\n@"), &tokens);
    if index == tokens.len() { expected(state) } else { Vec::new() }
}

/// The index of the first token that does not fit, and the parser's state before it.
fn first_misfit(text: &str, tokens: &[Token<'_>]) -> (usize, u16) {
    let trace = Arc::new(Mutex::new(Trace::default()));
    let (mut parser, writer) = (parse::new_parser(), Arc::clone(&trace));
    parser.set_logger(Some(Box::new(move |_, message| writer.lock().follow(message))));
    parse::run(&mut parser, text, None);

    let rows: Vec<usize> = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let index_after = |step: &Step| {
        let offset = rows.get(step.row).map_or(text.len(), |row| row + step.column);
        tokens.partition_point(|token| token.start < offset)
    };
    // The grammar takes a misplaced keyword for a name and fails later, often at the word after it.
    let trace = trace.lock();
    let is_misread = |step: &&Step| {
        let index = index_after(step);
        let is_declared = tokens.get(index + 1).is_some_and(|next| next.is(":") || next.is(","));
        tokens.get(index).is_some_and(|token| is_keyword(Key::of(token.text))) && !is_declared
    };
    let step = trace.names.iter().find(is_misread).unwrap_or(&trace.step);
    (index_after(step), step.state)
}

/// The keywords and signs that may come in a state, and "a name".
fn expected(state: u16) -> Vec<&'static str> {
    let spelling = |symbol| match (LANGUAGE.node_kind_for_id(symbol)?, LANGUAGE.node_kind_is_named(symbol)) {
        ("identifier", _) => Some("a name"),
        ("integer", _) => Some("an expression"),
        (name, false) if LANGUAGE.node_kind_is_visible(symbol) => Some(name),
        _ => None,
    };
    let mut all: Vec<_> = LANGUAGE.lookahead_iterator(state).into_iter().flatten().filter_map(spelling).collect();
    all.sort_by_key(|&word| (!word.starts_with('a'), word != ";", !word.starts_with("END"), word));
    all.dedup();
    all
}

/// The error for `found`, or for the end of the text, where one of `expected` should be.
pub(in crate::express) fn unexpected(
    text: &str,
    previous: Option<Token<'_>>,
    found: Option<Token<'_>>,
    expected: &[&str],
) -> Diagnostic {
    let error = |span, message| Diagnostic::error("express-syntax", span, message);
    if let Some(token) = found.filter(|token| token.kind == TokenKind::Unclosed) {
        let (length, message) = match token.text.starts_with('(') {
            true => (2, "this remark is not closed; remarks nest, so each (* needs its own *)"),
            false => (token.text.len(), "this string is not closed on its line"),
        };
        return error(Span::new(token.start, token.start + length), message.to_owned());
    }
    let end = previous.map_or(0, |token| token.span().end);
    let starts_line =
        found.is_none_or(|token| token.kind == TokenKind::Word && text[end..token.start].contains(['\n', '\r']));
    if let Some(previous) = previous.filter(|token| starts_line && expected.contains(&";") && !token.is(";")) {
        let fix = Fix { title: "Add ;".into(), edits: vec![Edit::insert(end, ";")], safe: false };
        return error(previous.span(), format!("expected ; after {}", words::quoted(previous.text))).with_fixes([fix]);
    }
    let ending = expected.iter().find(|word| word.starts_with("END_"));
    let wanted = wording(expected);
    match (found, previous) {
        (Some(token), Some(word))
            if token.is(";")
                && let Some(end) = misspelt_end(word) =>
        {
            error(word.span(), format!("{} is no keyword; did you mean {end}?", word.text))
        }
        (Some(token), _) => {
            let keywords = expected.iter().filter(|word| word.starts_with(char::is_uppercase));
            let hint =
                words::did_you_mean(words::closest(token.text, keywords).filter(|_| token.kind == TokenKind::Word));
            error(token.span(), format!("expected {wanted}, found {}{hint}", words::quoted(token.text)))
        }
        (None, _) => {
            let wanted = ending.map_or(wanted, ToString::to_string);
            error(previous.map_or(Span::at(0), Token::span), format!("expected {wanted} after this"))
        }
    }
}

fn misspelt_end(word: Token<'_>) -> Option<&'static str> {
    let ends = KEYWORDS.split(' ').filter(|keyword| keyword.starts_with("END_"));
    words::closest(word.text, ends).filter(|end| !word.is(end))
}

/// Many tokens that start one kind of thing are named as that thing.
fn wording(expected: &[&str]) -> String {
    let kinds = [("an expression", "an expression"), ("BOOLEAN", "a type")];
    let spelt =
        |word: &&str| if word.starts_with(char::is_alphabetic) { (*word).to_owned() } else { words::quoted(word) };
    let kind = kinds.into_iter().find(|(sign, _)| expected.contains(sign));
    kind.map_or_else(|| words::list(expected.iter().map(spelt), "or", 6), |(_, kind)| kind.to_owned())
}
