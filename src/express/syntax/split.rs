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

/// The keywords that start a declaration or end an algorithm, by offset. Each depends only on the tokens beside it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::express) struct Landmarks(Vec<(usize, Landmark)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Landmark {
    Start(UnitKind),
    AlgorithmEnd,
}

impl Landmarks {
    pub fn of(text: &str) -> Self {
        Self(landmarks(text, 0).collect())
    }

    /// Those of `new`, given that these are of `old`. Only the stretch round the difference is read.
    pub fn edited(&self, old: &str, new: &str) -> Self {
        let (head, tail) = common_ends(old.as_bytes(), new.as_bytes());
        // The last one before the edit may have changed, and so reading starts at the one before it.
        let mut found = self.0[..self.0.partition_point(|&(at, _)| at < head).saturating_sub(1)].to_vec();
        let restart = found.last().map(|&(at, _)| at);
        for (at, landmark) in landmarks(new, restart.unwrap_or(0)).filter(|&(at, _)| Some(at) > restart) {
            found.push((at, landmark));
            let to_end = new.len() - at;
            if to_end <= tail
                && let Ok(same) = self.0.binary_search_by_key(&(old.len() - to_end), |&(at, _)| at)
            {
                found.extend(self.0[same + 1..].iter().map(|&(at, landmark)| (at + new.len() - old.len(), landmark)));
                break;
            }
        }
        Self(found)
    }

    /// The kind and start of each unit. The first is the preamble, which may be empty.
    pub fn units(&self) -> Vec<(UnitKind, usize)> {
        let mut starts = vec![(UnitKind::Preamble, 0)];
        // Algorithms that may still get their end. What starts inside one is nested, once that end is seen.
        let mut open: Vec<usize> = Vec::new();
        for &(at, landmark) in &self.0 {
            let Landmark::Start(kind) = landmark else {
                starts.truncate(open.pop().map_or(usize::MAX, |algorithm| algorithm + 1));
                continue;
            };
            match kind {
                UnitKind::Function | UnitKind::Procedure => open.push(starts.len()),
                UnitKind::Rule => open = vec![starts.len()],
                UnitKind::SchemaHead | UnitKind::SchemaEnd | UnitKind::Interface => open.clear(),
                _ => {}
            }
            starts.push((kind, at));
        }
        starts
    }
}

/// Reads on from `start`, which is where a token starts.
fn landmarks(text: &str, start: usize) -> impl Iterator<Item = (usize, Landmark)> {
    let (mut tokens, mut last) = (code_tokens(&text[start..]).peekable(), None);
    std::iter::from_fn(move || {
        loop {
            let token = tokens.next()?;
            let previous = last.replace(token);
            if token.kind != TokenKind::Word {
                continue;
            }
            if let Some(kind) = starter(token).filter(|_| !is_used_as_a_name(previous, tokens.peek().copied(), token)) {
                return Some((start + token.start, Landmark::Start(kind)));
            }
            if ["END_FUNCTION", "END_PROCEDURE", "END_RULE"].iter().any(|end| token.is(end)) {
                return Some((start + token.start, Landmark::AlgorithmEnd));
            }
        }
    })
}

/// How many bytes two texts share at their starts, and then at their ends.
pub(super) fn common_ends(a: &[u8], b: &[u8]) -> (usize, usize) {
    const BLOCK: usize = 256;
    let length = |(block, _): (&[u8], &[u8])| block.len();
    let blocks: usize = a.chunks(BLOCK).zip(b.chunks(BLOCK)).take_while(|(a, b)| a == b).map(length).sum();
    let head = blocks + a[blocks..].iter().zip(&b[blocks..]).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[head..], &b[head..]);
    let blocks: usize = a.rchunks(BLOCK).zip(b.rchunks(BLOCK)).take_while(|(a, b)| a == b).map(length).sum();
    (head, blocks + a.iter().rev().zip(b.iter().rev()).skip(blocks).take_while(|(a, b)| a == b).count())
}

/// The schemas that a text declares.
pub(crate) fn schema_names(text: &str) -> Vec<Key> {
    let heads = Landmarks::of(text).units().into_iter().filter(|&(kind, _)| kind == UnitKind::SchemaHead);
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Landmarks;

    fn soup(longest: usize) -> impl Strategy<Value = String> {
        let pieces = "ENTITY|TYPE|USE|FUNCTION|END_FUNCTION|SUBTYPE_CONSTRAINT| | | |;|;|:|=|(*|*)|--|\n|'|1.|5|ü|x";
        prop::collection::vec(prop::sample::select(pieces.split('|').collect::<Vec<_>>()), 0..longest)
            .prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..<_>::default() })]

        #[test]
        fn edited_landmarks_equal_fresh_ones(before in soup(150), old in soup(4), new in soup(4), after in soup(150)) {
            let [old, new] = [old, new].map(|middle| format!("{before}{middle}{after}"));
            prop_assert_eq!(Landmarks::of(&old).edited(&old, &new), Landmarks::of(&new));
        }
    }
}
