//! An IDS file on disk.

use std::path::Path;
use std::sync::Arc;

use super::files::Source;
use super::{Error, Project};
use crate::text::LineIndex;
use crate::{ids, xml};

/// An IDS file, read and analysed.
pub(crate) struct IdsFile {
    pub lines: LineIndex,
    pub analysis: ids::Analysis,
}

impl IdsFile {
    pub fn read(path: &Path, project: &Project, options: &ids::Options) -> Result<Self, Error> {
        let source = Source::read(path, project.config.limits.source())?;
        let lines = LineIndex::new(source.text().into());
        let mut analysis = ids::analyze(&xml::Document::parse(Arc::clone(lines.text())), options);
        analysis.diagnostics.splice(0..0, source.encoding_warning());
        Ok(Self { lines, analysis })
    }
}
