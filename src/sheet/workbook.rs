//! Workbooks, which calamine reads: .xlsx, .ods and .xls.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{CellType, Data, DataRef, DataType, Dimensions, Ods, Range, Reader, SheetType, Xls, Xlsx};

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
                let values = book.worksheet_range(&name).map_err(Refusal::damaged)?;
                let formulas = book.worksheet_formula(&name).map_err(Refusal::damaged)?;
                let unsaved =
                    places(&formulas).map(|(at, _)| at).filter(|&at| values.get_value(at).is_none_or(Data::is_empty));
                dense(&values, unsaved, name, &merged, budget)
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
            let values = book.worksheet_range(&name).map_err(Refusal::damaged)?;
            let formulas = book.worksheet_formula(&name).map_err(Refusal::damaged)?;
            // Programs that do not calculate save an empty text as the result.
            let is_empty = |value: &Data| value.is_empty() || value.get_string() == Some("");
            let unsaved = places(&formulas).map(|(at, _)| at).filter(|&at| values.get_value(at).is_none_or(is_empty));
            dense(&values, unsaved, name, &merged, budget)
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
                (DataRef::Empty, Some(_)) => unsaved_formula(found.pos),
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

fn dense(
    values: &Range<Data>,
    unsaved: impl Iterator<Item = (u32, u32)>,
    name: String,
    merged: &[Dimensions],
    budget: &mut Budget,
) -> Result<Sheet, Refusal> {
    let mut sheet = Sheet { name, ..Sheet::default() };
    for cell in places(values).map(|(at, data)| cell(address(at), data)).chain(unsaved.map(unsaved_formula)) {
        sheet.put(cell, budget)?;
    }
    with_merges(sheet, merged, budget)
}

/// The filled cells of a range, by their row and column in the sheet.
fn places<T: CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, content)| ((top + row as u32, left + column as u32), content))
}

fn unsaved_formula(at: (u32, u32)) -> Cell {
    let flaw = "this formula has no saved result; open the file in a spreadsheet program and save it as .xlsx";
    Cell { flaw: Some(flaw), ..Cell::new(address(at), "=") }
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
    let plain = Cell::new(address, &text);
    match data {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Cell { is_date: true, ..plain },
        // An .ods file has an error's text in the user's language.
        Data::Error(_) => {
            Cell { flaw: Some(Cell::ERROR), ..Cell::new(address, if text.is_empty() { "#" } else { &text }) }
        }
        _ => plain,
    }
}
