//! A sheet's filled cells, and the limits on them.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use super::Refusal;

/// In all sheets together.
pub(super) const MOST_CELLS: usize = 2_000_000;

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address {
    pub row: u32,
    pub column: u32,
}

/// As in `E17`.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = std::iter::successors(Some(self.column), |column| (column / 26).checked_sub(1));
        let letters: Vec<char> = places.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
        write!(f, "{}{}", String::from_iter(letters.iter().rev()), u64::from(self.row) + 1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Without blanks round it. A number has a decimal point, a date is in ISO form, and a truth is TRUE or FALSE.
    pub text: String,
    /// Where the text is written: for a merged cell, the first of its range.
    pub address: Address,
    /// Why the text is not what its author meant.
    pub flaw: Option<&'static str>,
    /// Whether it is held as a date or a time, which spreadsheet programs also make of `1-2` and `1.2`.
    pub is_date: bool,
}

/// By column.
pub(crate) type Row = BTreeMap<u32, Cell>;

#[derive(Debug, Default)]
pub(crate) struct Sheet {
    /// Empty for CSV.
    pub name: String,
    pub rows: BTreeMap<u32, Row>,
    /// The first cell with a letter whose encoding had to be guessed.
    pub first_guess: Option<Address>,
}

/// What the sheets of a file may still take.
pub(super) struct Budget {
    cells: usize,
    bytes: u64,
}

impl Budget {
    pub fn new(bytes: u64) -> Self {
        Self { cells: MOST_CELLS, bytes }
    }

    fn spend(&mut self, cell: &Cell) -> Result<(), Refusal> {
        self.cells = self.cells.checked_sub(1).ok_or(Refusal::TooManyCells)?;
        self.bytes = self.bytes.checked_sub(cell.text.len() as u64).ok_or(Refusal::TooLarge)?;
        Ok(())
    }
}

impl Cell {
    pub(super) const ERROR: &str = "this is a formula's error, not a value";

    /// Whether a text is what a formula gives when it fails.
    pub fn is_error(text: &str) -> bool {
        const ERRORS: &str = "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE! #SPILL! #CALC! #BEZUG! #WERT! #NV #ZAHL!";
        text.starts_with('#') && ERRORS.split(' ').any(|error| error == text)
    }

    /// Whether a character is dropped at either end of a cell.
    pub fn is_blank(c: char) -> bool {
        c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
    }

    pub(super) fn new(address: Address, text: &str) -> Self {
        let text = text.trim_matches(Self::is_blank);
        let flaw = Self::is_error(text).then_some(Self::ERROR);
        Self { text: text.replace("\r\n", "\n").replace('\r', "\n"), address, flaw, is_date: false }
    }
}

impl Sheet {
    pub fn cell(&self, row: u32, column: u32) -> Option<&Cell> {
        self.rows.get(&row)?.get(&column)
    }

    /// As a formula would name it: `Walls!E17`.
    pub fn reference(&self, address: Address) -> String {
        match &self.name {
            name if name.is_empty() => address.to_string(),
            name if name.chars().all(|c| c.is_alphanumeric() || c == '_') => format!("{name}!{address}"),
            name => format!("'{}'!{address}", name.replace('\'', "''")),
        }
    }

    pub(super) fn put(&mut self, cell: Cell, budget: &mut Budget) -> Result<(), Refusal> {
        if !cell.text.is_empty() {
            budget.spend(&cell)?;
            self.rows.entry(cell.address.row).or_default().insert(cell.address.column, cell);
        }
        Ok(())
    }

    /// Gives each cell of a merged range the content of its first one, in the rows that have anything else.
    pub(super) fn merge(&mut self, range: RangeInclusive<Address>, budget: &mut Budget) -> Result<(), Refusal> {
        let (first, last) = range.into_inner();
        let Some(cell) = self.cell(first.row, first.column).cloned() else { return Ok(()) };
        for (_, row) in self.rows.range_mut(first.row..=last.row.max(first.row)) {
            for column in first.column..=last.column.max(first.column) {
                budget.spend(&cell)?;
                row.insert(column, cell.clone());
            }
        }
        Ok(())
    }
}
