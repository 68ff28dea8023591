//! Requirements in spreadsheets: the layouts IDS4ALL and Excel2IDS as sketches of IDS, and back.

mod cells;
mod excel2ids;
mod growth;
mod ids4all;
mod notation;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use cells::CellId;
pub(crate) use ids4all::export;
pub(crate) use selection::Selection;

use crate::ids::sketch::{Origin, Phrase, Sketch};
use crate::ifc::Schemas;
use crate::sheet::Sheet;

const MOST_WARNINGS: usize = 1000;

/// What a table says. A cell that cannot be understood is a flaw of its specification.
pub(crate) struct Imported {
    pub sketch: Sketch,
    /// Each about a cell that does not do all that it seems to, in the order of the cells.
    pub warnings: Vec<Phrase>,
}

/// Why nothing can be made of a table, and at which cell.
#[derive(Debug)]
pub(crate) struct Unusable {
    pub cause: String,
    pub origin: Option<Origin>,
}

impl Unusable {
    fn new(cause: impl Into<String>, origin: impl Into<Option<Origin>>) -> Self {
        Self { cause: cause.into(), origin: origin.into() }
    }
}

/// Whether the sheets are in one of the layouts.
pub(crate) fn holds_requirements(sheets: &[Sheet]) -> bool {
    excel2ids::Matrix::find(sheets).is_some() || ids4all::is_in(sheets)
}

pub(crate) fn import(sheets: &[Sheet], selection: &Selection, schemas: &Schemas) -> Result<Imported, Unusable> {
    let mut imported = match excel2ids::Matrix::find(sheets) {
        Some(matrix) => {
            let mut imported = matrix.import(selection, schemas)?;
            imported.warnings.extend(beside_matrix(sheets, matrix.index));
            imported
        }
        None => ids4all::import(sheets, selection, schemas)?,
    };
    let guess =
        "the file is not sound UTF-8, so the letters here are a guess, by Windows-1252; save it as \"CSV UTF-8\"";
    let guessed =
        sheets.iter().enumerate().filter_map(|(sheet, one)| Some(CellId { sheet, address: one.first_guess? }));
    imported.warnings.extend(guessed.map(|cell| Phrase::new(guess, cell.into())));
    tidy(&mut imported.warnings);
    match imported.sketch.specifications.is_empty() {
        true => Err(Unusable::new("the table holds no specification", None)),
        false => Ok(imported),
    }
}

/// A warning for each other sheet with requirements.
fn beside_matrix(sheets: &[Sheet], matrix: usize) -> impl Iterator<Item = Phrase> {
    let others = sheets.iter().enumerate().filter(move |(index, _)| *index != matrix);
    others.filter(|(_, other)| holds_requirements(std::slice::from_ref(other))).map(|(sheet, _)| {
        let origin = CellId { sheet, address: <_>::default() }.into();
        Phrase::new("this sheet is not read, since a workbook gives only its first Excel2IDS matrix", origin)
    })
}

fn tidy(warnings: &mut Vec<Phrase>) {
    warnings.sort_by(|a, b| (a.origin.0, &a.text).cmp(&(b.origin.0, &b.text)));
    warnings.dedup_by(|a, b| a.origin.0 == b.origin.0 && a.text == b.text);
    if warnings.len() > MOST_WARNINGS + 1 {
        warnings[MOST_WARNINGS].text = format!("{} more warnings start here", warnings.len() - MOST_WARNINGS);
        warnings.truncate(MOST_WARNINGS + 1);
    }
}
