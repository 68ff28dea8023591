//! `lint --fix` and the editor's "fix all": the safe fixes of an IDS file's diagnostics.

use std::path::Path;

use crate::project::files::Source;
use crate::project::{Error, Project};
use crate::{ide, ids, xml};

/// Rewrites a file, and says how many fixes it took.
pub(crate) fn in_place(path: &Path, project: &Project, options: &ids::Options) -> Result<usize, Error> {
    let source = Source::read(path, project.config.limits.source())?;
    let (text, count) = fixed(source.text(), project, options);
    source.rewrite(&text).map(|()| count)
}

pub(crate) fn fixed(text: &str, project: &Project, options: &ids::Options) -> (String, usize) {
    ide::fix_all(text, |text| {
        project.config.grade(ids::analyze(&xml::Document::parse(text.into()), options).diagnostics)
    })
}
