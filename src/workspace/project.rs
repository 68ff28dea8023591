//! The settings that apply to a file: the nearest `ids-lsp.toml` and what it names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::{self, Config, Limits};
use super::{Error, files};
use crate::text::{self, LineIndex};
use crate::{ids, xml};

#[derive(Debug, Default)]
pub(super) struct Project {
    /// The folder of `ids-lsp.toml`, to which its paths are relative.
    pub root: PathBuf,
    pub config: Config,
    pub options: ids::Options,
    /// The files that the settings came from.
    pub sources: Vec<PathBuf>,
}

impl Project {
    /// The `ids-lsp.toml` in a file's folder or the nearest one above it.
    pub fn config_of(file: &Path) -> Option<PathBuf> {
        let file = files::absolute(file);
        file.ancestors().skip(1).map(|folder| folder.join(config::FILE_NAME)).find(|path| path.is_file())
    }

    pub fn of(file: &Path) -> Result<Self, Error> {
        Self::config_of(file).map_or_else(|| Ok(Self::default()), |path| Self::load(&path))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let lines = LineIndex::new(text::decode(&files::read(path, Limits::default().source())?, None).text.into());
        let config = Config::parse(lines.text())
            .map_err(|fault| Error::new(path, &fault.message).on_line(lines.line_of(fault.span.start) + 1))?;
        let root = files::folder_of(path).to_owned();
        let mut project = Self { root, config, options: ids::Options::default(), sources: vec![path.to_owned()] };
        if let Some(written) = &project.config.xsd {
            let path = project.root.join(written.replace('\\', "/"));
            let text = xml::decode(&files::read(&path, project.config.limits.source())?).text;
            project.options.xsd = Some(Arc::new(xml::Xsd::compile(&text).map_err(|error| Error::new(&path, error))?));
            project.sources.push(path);
        }
        Ok(project)
    }
}
