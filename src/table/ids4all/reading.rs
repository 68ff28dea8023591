//! Which sheets and rows of a workbook are read, with a word on each that looks like a rule and is not.

use std::collections::BTreeSet;

use super::columns::Heading;
use super::header::{self, Block, Header};
use super::row::{Entry, RowReader};
use super::settings::Settings;
use crate::ids::sketch::{Field, Phrase};
use crate::ifc::{IfcVersion, Schemas};
use crate::sheet::{Cell, Row, Sheet};
use crate::table::cells::key;
use crate::table::{CellId, Unusable};
use crate::text::words;

/// A row above the header that fills so many columns of facets is more than a title.
const RULE_WIDTH: usize = 3;

/// Of the sheet that the settings name, else of every sheet that has a header.
pub(super) fn entries(
    sheets: &[Sheet],
    settings: &Settings,
    schemas: &Schemas,
    warnings: &mut Vec<Phrase>,
) -> Result<Vec<Entry>, Unusable> {
    let is_read = |sheet: &Sheet| settings.sheet.as_ref().is_none_or(|name| key(&name.text) == key(&sheet.name));
    if let Some(name) = settings.sheet.as_ref().filter(|_| !sheets.iter().any(is_read)) {
        let known = words::list(sheets.iter().map(|sheet| words::quoted(&sheet.name)), "and", 8);
        let cause = format!("there is no sheet {}, only {known}", words::quoted(&name.text));
        return Err(Unusable::new(cause, name.origin));
    }
    let (mut entries, mut has_header) = (Vec::new(), false);
    for (index, sheet) in sheets.iter().enumerate() {
        let warning =
            |cell: &Cell, text: &str| Phrase::new(text, CellId { sheet: index, address: cell.address }.into());
        let reader = |header| RowReader { sheet: (index, sheet), header, settings, schemas };
        let blocks = header::blocks(sheet);
        let Some(first) = blocks.first() else {
            warnings.extend(header::near_miss(sheet).map(|(cell, meant)| {
                let hint = words::did_you_mean(Some(meant.title()));
                warning(cell, &format!("this sheet is not read, since none of its column titles is known{hint}"))
            }));
            continue;
        };
        if !is_read(sheet) {
            // A legend of the titles has more titles below its first.
            let mut cells = first.rows.iter().flat_map(|row| facet_cells(&first.header, row));
            let rule = cells.find(|(_, cell)| Heading::of(&cell.text).is_none());
            let text = "this sheet is not read, since \"Sheet name\" names another; empty that to have all read";
            warnings.extend(rule.map(|(_, cell)| warning(cell, text)));
            continue;
        }
        has_header = true;
        for (_, row) in sheet.rows.range(..first.header.row) {
            let cells = Vec::from_iter(facet_cells(&first.header, row));
            let text = "this row stands above the column titles; if it is a rule, move it below them";
            if let Some((_, class)) =
                cells.iter().find(|(field, cell)| *field == Field::Name && is_class(cell, schemas))
            {
                let entry = reader(&first.header).entry(row, &mut Vec::new());
                entries.extend(entry.map(|entry| Entry {
                    flaws: vec![warning(class, text)],
                    audience: <_>::default(),
                    ..entry
                }));
            } else if cells.len() >= RULE_WIDTH {
                warnings.push(warning(cells[0].1, text));
            }
        }
        for block in &blocks {
            entries.extend(block.rows.iter().filter_map(|row| reader(&block.header).entry(row, warnings)));
            warnings.extend(unread_columns(sheet, block, settings).map(|(cell, text)| warning(cell, &text)));
        }
    }
    if !has_header {
        let cause = "no row has the column titles of a requirements table, such as A.Entity and R.Property";
        return Err(Unusable::new(cause, settings.sheet.as_ref().map(|name| name.origin)));
    }
    Ok(entries)
}

/// A merged cell counts once.
fn facet_cells<'a>(header: &'a Header, row: &'a Row) -> impl Iterator<Item = (Field, &'a Cell)> {
    row.iter().filter_map(|(column, cell)| match header.columns.get(column) {
        Some(Heading::Facet(.., field)) if cell.address.column == *column => Some((*field, cell)),
        _ => None,
    })
}

fn is_class(cell: &Cell, schemas: &Schemas) -> bool {
    let name = cell.text.split(['.', '|']).next().unwrap_or_default().trim();
    key(name).starts_with("ifc")
        && IfcVersion::ALL.into_iter().any(|version| schemas.get(version).class(name).is_some())
}

/// The first cell of each, and why it is not read.
fn unread_columns<'a>(
    sheet: &'a Sheet,
    block: &'a Block,
    settings: &'a Settings,
) -> impl Iterator<Item = (&'a Cell, String)> {
    let (header, mut seen) = (&block.header, BTreeSet::new());
    let cells = block.rows.iter().copied().flatten().filter(|(column, cell)| cell.address.column == **column);
    cells.filter(move |(column, _)| seen.insert(**column)).filter_map(move |(column, cell)| {
        let cause = match header.columns.get(column) {
            Some(heading) => settings.ignores(*heading).then(|| {
                format!("\"Entity-based applicability\" leaves out the column {}, so its rows merge", heading.title())
            }),
            None => header
                .omission(*column)
                .filter(|_| !header.strays.contains_key(column) && !header.is_overrun(sheet, *column)),
        };
        Some((cell, cause?))
    })
}
