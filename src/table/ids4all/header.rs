//! The rows of column titles in a sheet, and the rows that each of them heads.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Heading;
use crate::sheet::{Cell, Row, Sheet};
use crate::table::cells::key;
use crate::text::words;

/// How many filled rows may stand above the first header.
const ROWS_SEARCHED: usize = 100;
/// How the titles of columns start that are plainly for people, besides `#`.
const REMARKS: [&str; 8] = ["note", "remark", "comment", "anmerkung", "bemerkung", "kommentar", "hinweis", "notiz"];

pub(super) struct Header {
    pub row: u32,
    pub columns: BTreeMap<u32, Heading>,
    /// The columns that look as if they held rules, each with why it is not read.
    pub strays: BTreeMap<u32, String>,
    /// The titles of all other columns.
    others: BTreeMap<u32, String>,
    /// The last column that has a title.
    last: u32,
}

/// A header, and the rows down to the next.
pub(super) struct Block<'a> {
    pub header: Header,
    pub rows: Vec<&'a Row>,
}

/// The number of the first row of titles. Failing a clear one, that is the first with any title of a facet.
pub(super) fn first_in(sheet: &Sheet) -> Option<u32> {
    let find = |fits: fn(&Row) -> bool| sheet.rows.iter().take(ROWS_SEARCHED).find(|(_, row)| fits(row));
    find(is_header).or_else(|| find(|row| headings(row).any(Heading::is_facet))).map(|(&number, _)| number)
}

pub(super) fn blocks(sheet: &Sheet) -> Vec<Block<'_>> {
    let mut blocks = Vec::<Block>::new();
    for (&number, row) in first_in(sheet).into_iter().flat_map(|first| sheet.rows.range(first..)) {
        match blocks.last_mut() {
            Some(Block { header, rows }) if rows.is_empty() && header.reaches(row) => header.extend(row),
            Some(block) if !is_header(row) => block.rows.push(row),
            _ => blocks.push(Block { header: Header::new(number, row), rows: Vec::new() }),
        }
    }
    blocks
}

/// In a sheet without a header: a cell of a row whose texts are nearly titles, and the one that it may mean.
pub(super) fn near_miss(sheet: &Sheet) -> Option<(&Cell, Heading)> {
    sheet.rows.values().take(ROWS_SEARCHED).find_map(|row| {
        let near = row.values().filter_map(|cell| Some((cell, Heading::near(&cell.text)?)));
        let mut near = near.filter(|(_, heading)| heading.is_facet());
        let first = near.next()?;
        near.any(|(_, other)| other != first.1).then_some(first)
    })
}

fn headings(row: &Row) -> impl Iterator<Item = Heading> {
    row.values().filter_map(|cell| Heading::of(&cell.text))
}

/// One title among other cells is not enough, since "a material" may be an instruction.
fn is_header(row: &Row) -> bool {
    let known = BTreeSet::from_iter(headings(row));
    known.iter().any(|heading| heading.is_facet()) && (known.len() > 1 || row.len() == 1)
}

impl Header {
    fn new(number: u32, row: &Row) -> Self {
        let (columns, strays, others) = <_>::default();
        let mut header = Self { row: number, columns, strays, others, last: 0 };
        header.extend(row);
        header
    }

    /// Whether one of its titles is merged down into a row.
    fn reaches(&self, row: &Row) -> bool {
        row.iter().any(|(column, cell)| cell.address.row <= self.row && self.columns.contains_key(column))
    }

    fn extend(&mut self, row: &Row) {
        for (&column, cell) in row {
            self.last = self.last.max(column);
            if !self.columns.contains_key(&column) {
                self.add(column, &cell.text);
            }
        }
    }

    fn add(&mut self, column: u32, title: &str) {
        let cause = match Heading::of(title) {
            Some(heading) if self.columns.values().any(|other| *other == heading) => {
                format!("there are two columns {}, and this one is not read", heading.title())
            }
            Some(heading) => return self.columns.extend([(column, heading)]),
            None => {
                let near = Heading::near(title).filter(|_| !title.starts_with('#'));
                let has_prefix = title.get(..2).is_some_and(|start| ["a.", "r."].contains(&&*start.to_lowercase()));
                if near.is_none() && !has_prefix {
                    return self.others.extend([(column, title.into())]);
                }
                let hint = words::did_you_mean(near.map(Heading::title));
                format!("the column {} is not known, so this cell is not read{hint}", words::quoted(title))
            }
        };
        self.strays.insert(column, cause);
    }

    /// Whether a cell of CSV lies past the last title, as after a comma without quotes.
    pub fn is_overrun(&self, sheet: &Sheet, column: u32) -> bool {
        sheet.name.is_empty() && column > self.last
    }

    /// Why a column that is neither known nor a stray is not read. None if it plainly holds remarks.
    pub fn omission(&self, column: u32) -> Option<String> {
        let Some(title) = self.others.get(&column) else {
            return Some("this column has no title, so it is not read".into());
        };
        let is_remark = title.starts_with('#') || REMARKS.iter().any(|start| key(title).starts_with(start));
        let title = words::quoted(title);
        (!is_remark).then(|| format!("the column {title} is not read; if it holds remarks, put # before its title"))
    }
}
