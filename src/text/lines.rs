//! Conversion between byte offsets and lines and columns.

use std::sync::{Arc, OnceLock};

/// How many bytes lie between two milestones. No column is counted over more than that.
const STRIDE: usize = 256;

/// A line and a column, both counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
    Char,
}

impl ColumnUnit {
    fn width(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Char => 1,
        }
    }

    /// The length of `text` in this unit.
    pub fn measure(self, text: &str) -> usize {
        if text.is_ascii() { text.len() } else { text.chars().map(|c| self.width(c)).sum() }
    }

    /// The bytes of a line before `column`. A column past the line's end means its end.
    pub(super) fn bytes_before(self, line: impl Iterator<Item = char>, column: usize) -> usize {
        let mut seen = 0;
        line.take_while(|&c| {
            seen += self.width(c);
            seen <= column && c != '\n' && c != '\r'
        })
        .map(char::len_utf8)
        .sum()
    }
}

/// A text and the starts of its lines, which end at LF, CR or CRLF.
#[derive(Clone, Debug)]
pub(crate) struct LineIndex {
    text: Arc<str>,
    starts: Arc<[usize]>,
    /// For each unit, the length of the text up to every stride. They are set only once a long line asks for them.
    milestones: Arc<[OnceLock<Vec<usize>>; 3]>,
}

impl LineIndex {
    pub fn new(text: Arc<str>) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        Self { text, starts, milestones: Arc::default() }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The line that holds `offset`, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        let start = self.starts[line];
        let column = match offset - start {
            ..=STRIDE => unit.measure(&self.text[start..offset]),
            _ => self.length_to(offset, unit) - self.length_to(start, unit),
        };
        Position { line, column }
    }

    /// The offset of a position; one outside the text is moved to the nearest place in it.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return self.text.len() };
        let next = self.starts.get(position.line + 1).copied().unwrap_or(self.text.len());
        let end = start + self.text[start..next].trim_end_matches(['\r', '\n']).len();
        let (mut from, mut column) = (start, position.column);
        if column.min(end - start) > STRIDE {
            let wanted = self.length_to(start, unit).saturating_add(column).min(self.length_to(end, unit));
            let passed = self.milestones(unit).partition_point(|&length| length <= wanted) - 1;
            from = self.text.floor_char_boundary(passed * STRIDE).max(start);
            column = wanted - self.length_to(from, unit);
        }
        from + unit.bytes_before(self.text[from..].chars(), column)
    }

    /// The length of the text before an offset.
    fn length_to(&self, offset: usize, unit: ColumnUnit) -> usize {
        let passed = offset / STRIDE;
        self.milestones(unit)[passed] + unit.measure(&self.text[self.text.floor_char_boundary(passed * STRIDE)..offset])
    }

    fn milestones(&self, unit: ColumnUnit) -> &[usize] {
        self.milestones[unit as usize].get_or_init(|| {
            let place = |index: usize| self.text.floor_char_boundary(index * STRIDE);
            let mut lengths = vec![0];
            for index in 0..self.text.len() / STRIDE {
                lengths.push(lengths[index] + unit.measure(&self.text[place(index)..place(index + 1)]));
            }
            lengths
        })
    }
}

/// The line end that a text uses first; LF where it has none.
pub(crate) fn line_end_of(text: &str) -> &'static str {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_at_lf_cr_and_crlf_only() {
        let index = LineIndex::new("a\nb\rc\r\nd\u{2028}e".into());
        let lines: Vec<_> = "abcde".chars().map(|c| index.line_of(index.text.find(c).unwrap())).collect();
        assert_eq!(lines, [0, 1, 2, 3, 3]);
    }

    #[test]
    fn columns_count_in_the_chosen_unit() {
        let index = LineIndex::new("\n🧱üx\r\n".into());
        for (unit, column) in [(ColumnUnit::Utf8, 6), (ColumnUnit::Utf16, 3), (ColumnUnit::Char, 2)] {
            assert_eq!(index.position(7, unit), Position { line: 1, column });
            assert_eq!(index.offset(Position { line: 1, column }, unit), 7);
        }
    }

    #[test]
    fn a_long_line_is_counted_as_a_short_one_is() {
        let line = "a🧱ü€".repeat(STRIDE);
        let index = LineIndex::new(format!("ü\n{line}\r\n{line}").into());
        for unit in [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Char] {
            for (at, _) in line.char_indices() {
                let position = Position { line: 1, column: unit.measure(&line[..at]) };
                assert_eq!((index.position(3 + at, unit), index.offset(position, unit)), (position, 3 + at));
            }
            assert_eq!(index.offset(Position { line: 1, column: usize::MAX }, unit), 3 + line.len());
        }
    }

    #[test]
    fn positions_outside_the_text_are_moved_into_it() {
        let index = LineIndex::new("🧱\r\nb".into());
        let offset = |line, column| index.offset(Position { line, column }, ColumnUnit::Utf16);
        assert_eq!([offset(0, 1), offset(0, 99), offset(9, 0)], [0, 4, 7]);
    }
}
