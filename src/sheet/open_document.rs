//! What calamine does not tell of an .ods file: its merged cells, and how large its repeated cells make it.

use std::io::{BufReader, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::Refusal;
use super::grid::MOST_CELLS;

/// Each sheet's name and merged ranges. Refuses sheets whose filled areas are together past the limit.
pub(super) fn merged_ranges(content: impl Read) -> Result<Vec<(String, Vec<Dimensions>)>, Refusal> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let mut sheets: Vec<(String, Vec<Dimensions>)> = Vec::new();
    let (mut rows, mut columns, mut filled, mut area) = (0_u32..0, 0_u32..0, (0_u64, 0_u64), 0_u64);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer).map_err(Refusal::damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        let count = |name| attribute(&tag, name).and_then(|text| text.parse().ok()).unwrap_or(1_u32).max(1);
        match tag.name().as_ref() {
            "table:table" => {
                sheets.push((attribute(&tag, "table:name").unwrap_or_default(), Vec::new()));
                (area, filled, rows) = (area + filled.0 * filled.1, (0, 0), 0..0);
            }
            "table:table-row" => {
                (rows, columns) = (rows.end..rows.end.saturating_add(count("table:number-rows-repeated")), 0..0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.end..columns.end.saturating_add(count("table:number-columns-repeated"));
                let names = tag.attributes().flatten().map(|one| one.key.as_ref().to_owned());
                if names.into_iter().any(|name| name.starts_with("office:") || name == "table:formula") {
                    filled = (rows.end.into(), filled.1.max(columns.end.into()));
                }
                let first = (rows.start, columns.start);
                let last = (
                    first.0.saturating_add(count("table:number-rows-spanned") - 1),
                    first.1.saturating_add(count("table:number-columns-spanned") - 1),
                );
                if let Some((_, merged)) = sheets.last_mut().filter(|_| first != last) {
                    merged.push(Dimensions::new(first, last));
                }
            }
            _ => {}
        }
        if area.saturating_add(filled.0 * filled.1) > MOST_CELLS as u64 {
            return Err(Refusal::TooManyCells);
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&value).ok()?.into_owned())
}
