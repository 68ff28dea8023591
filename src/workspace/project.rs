//! The settings that apply to a file: the nearest `ids-lsp.toml` and what it names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::{self, Config, Limits};
use super::own_schema::OwnSchema;
use super::source::Source;
use super::{Error, files};
use crate::report::Finding;
use crate::text::LineIndex;
use crate::{ids, xml};

#[derive(Debug, Default)]
pub(super) struct Project {
    /// The folder of `ids-lsp.toml`, to which its paths are relative.
    pub root: PathBuf,
    pub config: Config,
    pub options: ids::Options,
    pub own_schema: Option<OwnSchema>,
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

    /// The settings that need no further file. A broken `ids-lsp.toml` gives the defaults; others report it.
    pub fn severities_for(file: &Path) -> Config {
        Self::config_of(file).and_then(|path| Self::read_config(&path).ok()).unwrap_or_default()
    }

    pub fn read_config(path: &Path) -> Result<Config, Error> {
        let source = Source::read(path, Limits::default().source())?;
        // TOML does not take a lone CR for a line end.
        let lines = LineIndex::new(source.text().replace("\r\n", " \n").replace('\r', "\n").into());
        let mut config = Config::parse(lines.text())
            .map_err(|fault| Error::new(path, &fault.message).on_line(lines.line_of(fault.span.start) + 1))?;
        config.warning =
            config.grade(source.encoding_warning()).first().map(|warning| Finding::new(path, &lines, warning));
        Ok(config)
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let (root, config) = (files::folder_of(path).to_owned(), Self::read_config(path)?);
        let options = ids::Options { pattern_limit: config.limits.pattern_mb, ..ids::Options::default() };
        let mut project = Self { root, options, config, own_schema: None, sources: vec![path.to_owned()] };
        if let Some(written) = &project.config.schema {
            let (own, schemas) =
                OwnSchema::load(&project.root.join(written.replace('\\', "/")), project.config.limits.source())?;
            project.sources.extend(own.paths());
            (project.own_schema, project.options.schemas) = (Some(own), schemas);
        }
        if let Some(written) = &project.config.xsd {
            let path = project.root.join(written.replace('\\', "/"));
            let text = xml::decode(&files::read(&path, project.config.limits.source())?).text;
            project.options.xsd = Some(Arc::new(xml::Xsd::compile(&text).map_err(|error| Error::new(&path, error))?));
            project.sources.push(path);
        }
        Ok(project)
    }
}
