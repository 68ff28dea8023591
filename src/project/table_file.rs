//! A spreadsheet of requirements on disk, as the IDS that it stands for.

use std::path::Path;

use super::files::{self, SizeLimit};
use super::{Config, Error, Project};
use crate::ids::sketch::{Origin, Phrase, Written};
use crate::report::CellPlace;
use crate::sheet::{self, Sheet};
use crate::table::{self, CellId, Selection};
use crate::text::{Diagnostic, Span};

pub(crate) struct TableFile {
    pub written: Written,
    /// Without their cells.
    sheets: Vec<Sheet>,
    /// Each lies on a comment that repeats it, since its cell may have given nothing else.
    warnings: Vec<Diagnostic>,
}

impl TableFile {
    pub fn has_name(path: &Path) -> bool {
        files::has_extension(path, &sheet::EXTENSIONS)
    }

    /// Whether a file is a table of requirements, and not some other spreadsheet.
    pub fn is_at(path: &Path) -> bool {
        Self::has_name(path) && holds_requirements(path).unwrap_or(false)
    }

    /// Whether a spreadsheet is known to be something else. One that cannot be read may hold requirements.
    pub fn is_ruled_out(path: &Path) -> bool {
        let is_excels_lock = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"~$"));
        is_excels_lock || holds_requirements(path).is_ok_and(|holds| !holds)
    }

    pub fn read(path: &Path, project: &Project, selection: &Selection) -> Result<Self, Error> {
        let (mut sheets, schemas) = (sheets(path, project.config.limits.source())?, &project.options.schemas);
        let mut imported =
            table::import(&sheets, selection, schemas).map_err(|table::Unusable { cause, origin }| {
                let lead = origin.map(|origin| format!("{}: ", place(&sheets, origin).reference));
                Error::new(path, lead.unwrap_or_default() + &cause)
            })?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        imported.sketch.info.entry("title").or_insert_with(|| (*title).into());
        for flaw in imported.sketch.specifications.iter_mut().flat_map(|one| &mut one.flaws) {
            flaw.text = format!("{}: {}", place(&sheets, flaw.origin).reference, flaw.text);
        }
        sheets.iter_mut().for_each(|sheet| sheet.rows.clear());
        let mut written = imported.sketch.write(schemas);
        let warning = |Phrase { text, origin }| {
            let offset = written.remark(&format!("{}: {text}", place(&sheets, origin).reference), origin);
            Diagnostic::warning("table-meaning", Span::at(offset), text)
        };
        let warnings = imported.warnings.into_iter().map(warning).collect();
        Ok(Self { written, sheets, warnings })
    }

    /// The cell that an offset in the IDS came from.
    pub fn place(&self, offset: usize) -> CellPlace {
        place(&self.sheets, self.written.origin_at(offset))
    }

    /// Gives the errors about flaws their own words, and adds the table's warnings.
    pub(super) fn reword(&self, document: &crate::xml::Document, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain(|found| !self.written.has_flaw_at(found.span.start));
        for flaw in document.elements().filter(|element| self.written.has_flaw_at(element.head().start)) {
            let (text, lead) = (flaw.text().value, format!("{}: ", self.place(flaw.head().start).reference));
            diagnostics.push(Diagnostic::error("table-cell", flaw.head(), text.strip_prefix(&lead).unwrap_or(&text)));
        }
        diagnostics.extend_from_slice(&self.warnings);
    }
}

fn holds_requirements(path: &Path) -> Result<bool, Error> {
    sheets(path, Config::of(path).limits.source()).map(|sheets| table::holds_requirements(&sheets))
}

fn sheets(path: &Path, limit: SizeLimit) -> Result<Vec<Sheet>, Error> {
    sheet::read(&files::read(path, limit)?, limit.bytes()).map_err(|refusal| Error::new(path, refusal))
}

fn place(sheets: &[Sheet], origin: Origin) -> CellPlace {
    let CellId { sheet, address } = origin.into();
    let reference = sheets.get(sheet).map(|sheet| sheet.reference(address)).unwrap_or_default();
    CellPlace { sheet, address, reference }
}
