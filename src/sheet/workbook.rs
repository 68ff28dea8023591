//! Workbooks, which calamine reads: .xlsx, .ods and .xls.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, DataRef, Dimensions, Ods, Range, Reader, SheetType, Xls, Xlsx};

use super::grid::Budget;
use super::{Address, Cell, Refusal, Sheet, open_document};

pub(super) fn read_zipped(bytes: &[u8], limit: u64, budget: &mut Budget) -> Result<Vec<Sheet>, Refusal> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
    let mut left = limit;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(Refusal::damaged)?;
        let size = io::copy(&mut entry.take(left.saturating_add(1)), &mut io::sink()).map_err(Refusal::damaged)?;
        left = left.checked_sub(size).ok_or(Refusal::TooLarge)?;
    }
    let merges = archive.by_name("content.xml").ok().map(open_document::merged_ranges).transpose()?;
    guarded(|| match merges {
        Some(merges) => {
            let mut book = Ods::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
            let read = |(name, merged): (String, Vec<_>)| {
                dense(&book.worksheet_range(&name).map_err(Refusal::damaged)?, name, &merged, budget)
            };
            merges.into_iter().map(read).collect()
        }
        None => read_xlsx(bytes, budget),
    })
}

pub(super) fn read_binary(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, Refusal> {
    let refusal = |cause| Refusal::damaged(format!("{cause}. If it has a password, save a copy without one"));
    guarded(|| {
        let mut book = Xls::new(Cursor::new(bytes)).map_err(refusal)?;
        let names = worksheets(book.sheets_metadata());
        let read = |name: String| {
            let merged = book.merge_cells_by_sheet_name(&name).map_err(Refusal::damaged)?;
            dense(&book.worksheet_range(&name).map_err(Refusal::damaged)?, name, &merged, budget)
        };
        names.into_iter().map(read).collect()
    })
}

/// The library does not promise to survive every damaged file.
fn guarded(read: impl FnOnce() -> Result<Vec<Sheet>, Refusal>) -> Result<Vec<Sheet>, Refusal> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(Refusal::damaged("it is damaged")))
}

/// Cell by cell, since one stray cell far out would make a whole grid huge.
fn read_xlsx(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, Refusal> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
    let names = worksheets(book.sheets_metadata());
    let read = |name: String| {
        let merged = book.merge_cells_by_sheet_name(&name).map_err(Refusal::damaged)?;
        let mut cells = book.worksheet_cells_reader(&name).map_err(Refusal::damaged)?;
        let mut sheet = Sheet { name, ..Sheet::default() };
        while let Some(found) = cells.next_cell_with_formula_metadata().map_err(Refusal::damaged)? {
            let cell = match (found.value, found.formula) {
                (DataRef::Empty, Some(_)) => Cell {
                    flaw: Some("this formula has no saved result; open the file in a spreadsheet program and save it"),
                    ..Cell::new(address(found.pos), "=")
                },
                (value, _) => cell(address(found.pos), &value.into()),
            };
            sheet.put(cell, budget)?;
        }
        with_merges(sheet, &merged, budget)
    };
    names.into_iter().map(read).collect()
}

fn worksheets(all: &[calamine::Sheet]) -> Vec<String> {
    all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| sheet.name.clone()).collect()
}

fn dense(range: &Range<Data>, name: String, merged: &[Dimensions], budget: &mut Budget) -> Result<Sheet, Refusal> {
    let (mut sheet, (top, left)) = (Sheet { name, ..Sheet::default() }, range.start().unwrap_or_default());
    for (row, column, data) in range.used_cells() {
        sheet.put(cell(address((top + row as u32, left + column as u32)), data), budget)?;
    }
    with_merges(sheet, merged, budget)
}

fn with_merges(mut sheet: Sheet, merged: &[Dimensions], budget: &mut Budget) -> Result<Sheet, Refusal> {
    merged.iter().try_for_each(|range| sheet.merge(address(range.start)..=address(range.end), budget))?;
    Ok(sheet)
}

fn address((row, column): (u32, u32)) -> Address {
    Address { row, column }
}

fn cell(address: Address, data: &Data) -> Cell {
    let text = match data {
        // A spreadsheet shows 15 digits, and the rest is the noise of its formulas.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        Data::DateTime(moment) => match (moment.to_ymd_hms_milli(), moment.as_f64() < 1.0) {
            ((.., hour, minute, second, _), true) => format!("{hour:02}:{minute:02}:{second:02}"),
            ((year, month, day, 0, 0, 0, _), _) => format!("{year:04}-{month:02}-{day:02}"),
            ((year, month, day, hour, minute, second, _), _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string(),
    };
    Cell::new(address, &text)
}
