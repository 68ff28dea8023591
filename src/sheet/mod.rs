//! Spreadsheets as grids of text: workbooks and CSV in, .xlsx out. Knows nothing of what the cells mean.

mod delimited;
mod grid;
mod open_document;
#[cfg(test)]
mod tests;
mod workbook;
mod writer;

pub(crate) use grid::{Address, Cell, Row, Sheet};
pub(crate) use writer::{Column, Filling, LONGEST_TEXT, Page, xlsx};

/// The endings of the files that `read` takes.
pub(crate) const EXTENSIONS: [&str; 6] = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv"];

/// Why a file cannot be read as a spreadsheet.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("unpacked, it is larger than the limit; raise `limits.source-mb` in ids-lsp.toml")]
    TooLarge,
    #[error("it has more than {} cells, which is the limit", grid::MOST_CELLS)]
    TooManyCells,
    #[error("the quotation mark that opens the cell {0} is never closed")]
    OpenQuote(Address),
    #[error("it cannot be read as a spreadsheet: {0}")]
    Damaged(String),
}

impl Refusal {
    fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}

/// The kind of file is told by its content. Neither its unpacked parts nor its texts may have more bytes than `limit`.
pub(crate) fn read(bytes: &[u8], limit: u64) -> Result<Vec<Sheet>, Refusal> {
    let budget = &mut grid::Budget::new(limit);
    match bytes {
        [b'P', b'K', 0..=8, ..] => workbook::read_zipped(bytes, limit, budget),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read_binary(bytes, budget),
        _ => delimited::read(bytes, budget).map(|sheet| vec![sheet]),
    }
}
