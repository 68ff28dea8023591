//! `table import` and `table export`.

use std::path::Path;

use super::upgrade;
use crate::ids::sketch::{Phrase, Sketch};
use crate::project::files::Source;
use crate::project::{Error, IdsFile, Project, TableFile};
use crate::report::{Finding, LintReport};
use crate::table::{self, Selection};
use crate::text::{Diagnostic, LineIndex, Span};
use crate::{ids, sheet, xml};

/// What a conversion gives, and what is wrong with that.
pub(crate) struct Converted {
    pub bytes: Vec<u8>,
    pub specifications: usize,
    pub report: LintReport,
}

impl Converted {
    fn new(bytes: Vec<u8>, specifications: usize, diagnostics: Vec<Finding>) -> Self {
        Self { bytes, specifications, report: LintReport { diagnostics, ..LintReport::new(1) } }
    }
}

pub(crate) fn import(path: &Path, selection: &Selection) -> Result<Converted, Error> {
    if !TableFile::has_name(path) {
        let kinds = crate::text::words::list(sheet::EXTENSIONS.map(|one| format!(".{one}")), "or", usize::MAX);
        return Err(Error::new(path, format!("a table's name must end in {kinds}")));
    }
    let project = Project::of(path)?;
    let file = IdsFile::read_part(path, &project, &project.options, selection)?;
    let count = file.analysis.ids.specifications.len();
    Ok(Converted::new(file.lines.text().as_bytes().into(), count, file.findings(path, &project.config)))
}

pub(crate) fn export_file(path: &Path) -> Result<Converted, Error> {
    let project = Project::of(path)?;
    match TableFile::has_name(path) {
        true => export(path, &TableFile::read(path, &project, &Selection::default())?.written.text, &project),
        false => export(path, Source::read(path, project.config.limits.source())?.text(), &project),
    }
}

/// The lines in its findings are those of the text as IDS 1.0.
pub(crate) fn export(path: &Path, text: &str, project: &Project) -> Result<Converted, Error> {
    let (current, upgraded) = upgrade::upgraded(path, text, &project.options, None)?;
    let document = xml::Document::parse(current.into());
    let (analysis, schemas) = (ids::analyze(&document, &project.options), &project.options.schemas);
    if let Some(cause) = analysis.cause().filter(|_| analysis.unusable) {
        return Err(Error::new(path, &cause.message));
    }
    let mut sketch = Sketch::read(&document, &analysis.ids);
    let bytes = sheet::xlsx(&table::export(&mut sketch, schemas)).map_err(|error| Error::new(path, error))?;
    let loss = |what: &Phrase| {
        let message = format!("a table cannot hold {}; the specification is marked as incomplete there", what.text);
        Diagnostic::error("table-loss", Span::at(what.origin.0 as usize), message)
    };
    let mut losses: Vec<_> = sketch.specifications.iter().flat_map(|one| &one.flaws).map(loss).collect();
    losses.extend(changes(&sketch, &bytes, project));
    let note = document.elements().find(|element| element.name() == "annotation");
    losses.extend(
        note.map(|note| Diagnostic::warning("table-loss", note.head(), "a table has no place for annotations")),
    );
    let lines = LineIndex::new(document.text().clone());
    let of_upgrade =
        upgraded.losses.iter().map(|loss| Finding::on_line(path, Some(loss.line), "table-loss", &loss.message));
    let findings = of_upgrade.chain(losses.iter().map(|loss| Finding::new(path, &lines, loss))).collect();
    Ok(Converted::new(bytes, sketch.specifications.len(), findings))
}

/// Reads the workbook back, so that no specification changes without a word.
fn changes(sketch: &Sketch, bytes: &[u8], project: &Project) -> Vec<Diagnostic> {
    let sheets = sheet::read(bytes, project.config.limits.source().bytes()).map_err(|refusal| refusal.to_string());
    let import = |sheets: Vec<_>| table::import(&sheets, &Selection::default(), &project.options.schemas);
    let read = match sheets.and_then(|sheets| import(sheets).map_err(|unusable| unusable.cause)) {
        Ok(read) => read.sketch.specifications,
        Err(cause) => {
            return vec![Diagnostic::error(
                "table-loss",
                Span::at(0),
                format!("the table cannot be read back: {cause}"),
            )];
        }
    };
    let sound = sketch.specifications.iter().enumerate().filter(|(_, one)| one.flaws.is_empty());
    let changed =
        sound.filter(|&(index, one)| read.get(index) != Some(one)).map(|(_, one)| Span::at(one.origin.0 as usize));
    changed
        .map(|span| Diagnostic::error("table-loss", span, "a table cannot hold this specification as it is"))
        .collect()
}
