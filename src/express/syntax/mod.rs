//! From text to trees: tokens, the cut into units, and the parse of each.

#[cfg(test)]
mod corpus_tests;
mod error;
mod lexer;
mod parse;
mod split;
mod tree;
mod words;

pub(crate) use error::expected_after;
pub(super) use error::unexpected;
pub(crate) use lexer::{Token, TokenKind, code_tokens, tokens};
pub(super) use parse::parse;
pub(crate) use parse::parses;
pub(super) use split::Landmarks;
pub(crate) use split::{UnitKind, schema_names};
pub(crate) use tree::{Field, Kind, Node, Tree};
pub(crate) use words::{Key, is_keyword};
