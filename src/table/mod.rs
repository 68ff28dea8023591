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

/// What a table says. A cell that cannot be understood is a flaw of its specification.
pub(crate) struct Imported {
    pub sketch: Sketch,
    /// Each about a cell that does not do all that it seems to.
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
    let imported = match excel2ids::Matrix::find(sheets) {
        Some(matrix) => matrix.import(selection, schemas)?,
        None => ids4all::import(sheets, selection, schemas)?,
    };
    match imported.sketch.specifications.is_empty() {
        true => Err(Unusable::new("the table holds no specification", None)),
        false => Ok(imported),
    }
}
