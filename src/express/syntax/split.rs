//! Cuts a file where a declaration starts, so that a syntax error cannot reach past its own declaration.

use super::{Key, Token, TokenKind, code_tokens};

/// What a unit starts with. It goes on to the start of the next, so remarks belong to the unit before them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum UnitKind {
    /// What comes before the first schema.
    Preamble,
    SchemaHead,
    SchemaEnd,
    Interface,
    Constants,
    Entity,
    Type,
    Function,
    Procedure,
    Rule,
    SubtypeConstraint,
}

const STARTERS: [(&str, UnitKind); 11] = [
    ("ENTITY", UnitKind::Entity),
    ("TYPE", UnitKind::Type),
    ("FUNCTION", UnitKind::Function),
    ("RULE", UnitKind::Rule),
    ("PROCEDURE", UnitKind::Procedure),
    ("CONSTANT", UnitKind::Constants),
    ("SUBTYPE_CONSTRAINT", UnitKind::SubtypeConstraint),
    ("USE", UnitKind::Interface),
    ("REFERENCE", UnitKind::Interface),
    ("SCHEMA", UnitKind::SchemaHead),
    ("END_SCHEMA", UnitKind::SchemaEnd),
];

/// The kind and start of each unit. The first is the preamble, which may be empty.
pub(in crate::express) fn split(text: &str) -> Vec<(UnitKind, usize)> {
    let mut starts = vec![(UnitKind::Preamble, 0)];
    // Algorithms that may still get their end. What starts inside one is nested, once that end is seen.
    let mut open: Vec<usize> = Vec::new();
    let mut tokens = code_tokens(text).peekable();
    let mut previous = None;
    while let Some(token) = tokens.next() {
        if let Some(kind) = starter(token).filter(|_| !is_used_as_a_name(previous, tokens.peek().copied(), token)) {
            match kind {
                UnitKind::Function | UnitKind::Procedure => open.push(starts.len()),
                UnitKind::Rule => open = vec![starts.len()],
                UnitKind::SchemaHead | UnitKind::SchemaEnd | UnitKind::Interface => open.clear(),
                _ => {}
            }
            starts.push((kind, token.start));
        } else if ["END_FUNCTION", "END_PROCEDURE", "END_RULE"].iter().any(|end| token.is(end)) {
            starts.truncate(open.pop().map_or(usize::MAX, |algorithm| algorithm + 1));
        }
        previous = Some(token);
    }
    starts
}

/// The schemas that a text declares.
pub(crate) fn schema_names(text: &str) -> Vec<Key> {
    let heads = split(text).into_iter().filter(|&(kind, _)| kind == UnitKind::SchemaHead);
    heads.filter_map(|(_, start)| code_tokens(&text[start..]).nth(1)).map(|name| Key::of(name.text)).collect()
}

fn starter(token: Token<'_>) -> Option<UnitKind> {
    STARTERS.iter().find(|(keyword, _)| token.is(keyword)).map(|&(_, kind)| kind)
}

/// `type : STRING;` is a mistake inside an entity, and no new declaration.
fn is_used_as_a_name(previous: Option<Token<'_>>, next: Option<Token<'_>>, word: Token<'_>) -> bool {
    let follows_statement = previous.is_none_or(|previous| previous.is(";"));
    let is_before_sign = next.is_some_and(|next| next.kind == TokenKind::Sign);
    if word.is("END_SCHEMA") {
        false
    } else if word.is("SUBTYPE_CONSTRAINT") {
        !follows_statement || is_before_sign
    } else {
        is_before_sign && (!follows_statement || next.is_some_and(|next| next.is(":") || next.is(",")))
    }
}
