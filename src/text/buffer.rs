//! The text of an open document, edited in place.

use ropey::Rope;

use super::{ColumnUnit, Position};

/// An editable text.
#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    rope: Rope,
}

/// What one edit did, in the form that incremental parsers take.
pub(crate) type Change = tree_sitter::InputEdit;

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text) }
    }

    /// Replaces the text between two positions, or all of it.
    pub fn replace(&mut self, range: Option<(Position, Position)>, unit: ColumnUnit, text: &str) -> Change {
        let (a, b) = match range {
            Some((from, to)) => (self.offset(from, unit), self.offset(to, unit)),
            None => (0, self.rope.len_bytes()),
        };
        let (start_byte, old_end_byte) = (a.min(b), a.max(b));
        let (start_position, old_end_position) = (self.point(start_byte), self.point(old_end_byte));
        let start = self.rope.byte_to_char(start_byte);
        self.rope.remove(start..self.rope.byte_to_char(old_end_byte));
        self.rope.insert(start, text);
        let new_end_byte = start_byte + text.len();
        let new_end_position = self.point(new_end_byte);
        Change { start_byte, old_end_byte, new_end_byte, start_position, old_end_position, new_end_position }
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    fn offset(&self, position: Position, unit: ColumnUnit) -> usize {
        match self.rope.get_line(position.line) {
            Some(line) => self.rope.line_to_byte(position.line) + unit.bytes_before(line.chars(), position.column),
            None => self.rope.len_bytes(),
        }
    }

    fn point(&self, offset: usize) -> tree_sitter::Point {
        let row = self.rope.byte_to_line(offset);
        tree_sitter::Point { row, column: offset - self.rope.line_to_byte(row) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replaces_between_utf16_positions_in_either_order() {
        let mut buffer = Buffer::new("a\r\n🧱bc\n");
        let (from, to) = (Position { line: 1, column: 3 }, Position { line: 1, column: 2 });
        let change = buffer.replace(Some((from, to)), ColumnUnit::Utf16, "x\ny");
        assert_eq!(buffer.text(), "a\r\n🧱x\nyc\n");
        assert_eq!((change.start_byte, change.old_end_byte, change.new_end_byte), (7, 8, 10));
    }
}
