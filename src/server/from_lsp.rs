//! Protocol values to ours.

use tower_lsp_server::ls_types as lsp;

use crate::text::Position;

pub(super) fn position(position: lsp::Position) -> Position {
    Position { line: position.line as usize, column: position.character as usize }
}

pub(super) fn replacement(change: &lsp::TextDocumentContentChangeEvent) -> (Option<(Position, Position)>, &str) {
    (change.range.map(|range| (position(range.start), position(range.end))), &change.text)
}
