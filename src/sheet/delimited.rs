//! CSV and TSV, with any of the separators and encodings that spreadsheet programs choose.

use super::grid::Budget;
use super::{Address, Cell, Refusal, Sheet};

const SEPARATORS: [u8; 3] = *b",;\t";
/// How many rows are looked at to tell the separator.
const ROWS_SAMPLED: usize = 100;
/// A last line that is a row of its own unless a quotation is open.
const SENTINEL: &str = "\0";

pub(super) fn read(bytes: &[u8], budget: &mut Budget) -> Result<Sheet, Refusal> {
    let decoded = crate::text::decode(bytes, None);
    let mut text = decoded.text.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains(SENTINEL) {
        return Err(Refusal::damaged("it is neither a workbook nor text"));
    }
    text = text + "\n" + SENTINEL;
    // Excel takes a first line `sep=;` as the separator, and does not count it as a row.
    let (separator, text) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', rest @ ..] => (*separator, rest),
        text => (likely_separator(text), text),
    };
    let (mut sheet, mut row, mut last) = (Sheet::default(), 0_u32, Address::default());
    for record in reader(text, separator).into_byte_records() {
        let record = record.map_err(Refusal::damaged)?;
        // The reader skips empty lines, which are rows too.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        row = row.saturating_add(text[start..].iter().take_while(|&&byte| byte == b'\n').count() as u32);
        if record.len() == 1 && &record[0] == SENTINEL.as_bytes() {
            return Ok(sheet);
        }
        for (column, field) in (0..).zip(&record) {
            last = Address { row, column };
            let cell = Cell::new(last, &String::from_utf8_lossy(field));
            if decoded.first_misfit.is_some() && !cell.text.is_ascii() {
                sheet.first_guess.get_or_insert(last);
            }
            sheet.put(cell, budget)?;
        }
        row = row.saturating_add(1);
    }
    Err(Refusal::OpenQuote(last))
}

fn reader(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text)
}

/// The one that parts the most rows into equally many cells. Commas in a row's text part it unevenly.
fn likely_separator(text: &[u8]) -> u8 {
    let score = |separator: &u8| {
        let records = reader(text, *separator).into_byte_records().take(ROWS_SAMPLED).flatten();
        let mut widths: Vec<usize> = records.map(|record| record.len() - 1).collect();
        widths.sort_unstable();
        widths.chunk_by(usize::eq).filter(|equal| equal[0] > 0).map(|equal| (equal.len(), equal[0])).max()
    };
    SEPARATORS.into_iter().max_by_key(score).unwrap_or(b',')
}
