//! Workbooks to hand to people: a frozen header, filters and drop-downs. Text is never written as a formula.

use rust_xlsxwriter::{DataValidation, Format, FormatAlign, Formula, Workbook, Worksheet, XlsxError};

use super::Address;

/// The most characters that a cell holds. A longer text is cut.
pub(crate) const LONGEST_TEXT: usize = 32_767;
/// The rows below a header. More go on in another sheet.
const MOST_ROWS: usize = 1_048_575;
/// How many empty rows have drop-downs too.
const SPARE_ROWS: usize = 1_000;
const LISTS: &str = "Lists";

/// A sheet to write.
pub(crate) struct Page {
    pub name: &'static str,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Filling>>,
}

pub(crate) struct Column {
    pub title: String,
    /// What its drop-down offers. Other text may be typed too.
    pub choices: Vec<String>,
}

pub(crate) enum Filling {
    Text(String),
    Count(u64),
}

impl From<&str> for Column {
    fn from(title: &str) -> Self {
        Self { title: title.into(), choices: Vec::new() }
    }
}

impl From<&str> for Filling {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<usize> for Filling {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

pub(crate) fn xlsx(pages: &[Page]) -> std::io::Result<Vec<u8>> {
    workbook(pages).map_err(std::io::Error::other)
}

fn workbook(pages: &[Page]) -> Result<Vec<u8>, XlsxError> {
    let (mut book, mut lists) = (Workbook::new(), Vec::new());
    for page in pages {
        let parts = page.rows.chunks(MOST_ROWS).chain(page.rows.is_empty().then_some(&[][..]));
        for (number, rows) in (1..).zip(parts) {
            let name = if number == 1 { page.name.into() } else { format!("{} {number}", page.name) };
            let sheet = book.add_worksheet().set_name(name)?;
            fill(sheet, &page.columns, rows)?;
            for (at, column) in (0..).zip(&page.columns).filter(|(_, column)| !column.choices.is_empty()) {
                let last = (rows.len() + SPARE_ROWS).min(MOST_ROWS) as u32;
                sheet.add_data_validation(1, at, last, at, &drop_down(lists.len() as u32, column.choices.len()))?;
                lists.push(&column.choices);
            }
        }
    }
    if !lists.is_empty() {
        let sheet = book.add_worksheet().set_name(LISTS)?.set_hidden(true);
        for (column, choices) in (0..).zip(lists) {
            (0..).zip(choices).try_for_each(|(row, choice)| sheet.write_string(row, column, choice).map(drop))?;
        }
    }
    book.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, columns: &[Column], rows: &[Vec<Filling>]) -> Result<(), XlsxError> {
    // In a column of this format, what is typed later stays text too: 1.2 does not become a date.
    let text = Format::new().set_num_format("@").set_align(FormatAlign::Top);
    let number = Format::new().set_align(FormatAlign::Top);
    let head = Format::new().set_bold().set_background_color("#DDE5F0");
    for (at, column) in (0_u16..).zip(columns) {
        let mut widest = column.title.chars().count() + 4;
        sheet.write_string_with_format(0, at, &column.title, &head)?;
        for (row, content) in (1..).zip(rows).filter_map(|(row, cells)| Some((row, cells.get(usize::from(at))?))) {
            match content {
                Filling::Count(count) => drop(sheet.write_number_with_format(row, at, *count as f64, &number)?),
                Filling::Text(whole) if whole.is_empty() => {}
                Filling::Text(whole) => {
                    let kept = &whole[..whole.char_indices().nth(LONGEST_TEXT).map_or(whole.len(), |(end, _)| end)];
                    widest = widest.max(kept.chars().take(60).count() + 2);
                    sheet.write_string_with_format(row, at, kept, &text)?;
                }
            }
        }
        sheet.set_column_width(at, widest as f64)?.set_column_format(at, &text)?;
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, rows.len() as u32, columns.len() as u16 - 1)?;
    Ok(())
}

fn drop_down(list: u32, length: usize) -> DataValidation {
    let first = Address { row: 0, column: list }.to_string();
    let letters = first.trim_end_matches('1');
    let range = Formula::new(format!("{LISTS}!${letters}$1:${letters}${length}"));
    DataValidation::new().allow_list_formula(range).show_error_message(false)
}
