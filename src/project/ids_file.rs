//! An IDS file on disk, or a table that stands for one.

use std::path::Path;
use std::sync::Arc;

use super::files::Source;
use super::{Config, Error, Project, TableFile};
use crate::report::{CheckReport, Finding};
use crate::table::Selection;
use crate::text::{ColumnUnit, LineIndex, Position};
use crate::{ids, xml};

/// An IDS file, read and analysed.
pub(crate) struct IdsFile {
    pub lines: LineIndex,
    pub analysis: ids::Analysis,
    /// What its text was made from.
    pub table: Option<TableFile>,
}

impl IdsFile {
    pub fn read(path: &Path, project: &Project, options: &ids::Options) -> Result<Self, Error> {
        Self::read_part(path, project, options, &Selection::default())
    }

    pub fn read_part(path: &Path, project: &Project, options: &ids::Options, part: &Selection) -> Result<Self, Error> {
        if TableFile::has_name(path) {
            let table = TableFile::read(path, project, part)?;
            let document = xml::Document::parse(table.written.text.as_str().into());
            let mut analysis = ids::analyze(&document, options);
            table.reword(&document, &mut analysis.diagnostics);
            return Ok(Self { lines: LineIndex::new(Arc::clone(document.text())), analysis, table: Some(table) });
        }
        if !part.is_whole() {
            return Err(Error::new(path, "only a table has phases, roles and purposes to choose from"));
        }
        let source = Source::read(path, project.config.limits.source())?;
        let lines = LineIndex::new(source.text().into());
        let mut analysis = ids::analyze(&xml::Document::parse(Arc::clone(lines.text())), options);
        analysis.diagnostics.splice(0..0, source.encoding_warning());
        Ok(Self { lines, analysis, table: None })
    }

    pub fn findings(&self, path: &Path, config: &Config) -> Vec<Finding> {
        let findings = config.findings(path, &self.lines, &self.analysis.diagnostics);
        let Some(table) = &self.table else { return findings };
        Finding::in_cells(findings, |offset| table.place(offset))
    }

    /// Has a report of a table speak of its rows and cells, not of lines.
    pub fn locate_in_table(&self, report: &mut CheckReport) {
        let Some(table) = &self.table else { return };
        let start_of = |line: usize| self.lines.offset(Position { line: line - 1, column: 0 }, ColumnUnit::Utf8);
        report.move_to_cells(|offset| table.place(offset), |line| table.place(start_of(line)));
    }
}
