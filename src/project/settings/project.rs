//! The settings that apply to a file: the nearest `ids-lsp.toml` and what it names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Config;
use super::own_schema::OwnSchema;
use crate::project::{Error, files};
use crate::{ids, xml};

#[derive(Debug, Default)]
pub(crate) struct Project {
    /// The folder of `ids-lsp.toml`, to which its paths are relative.
    pub root: PathBuf,
    pub config: Config,
    pub options: ids::Options,
    pub own_schema: Option<OwnSchema>,
    /// The files that the settings came from.
    pub sources: Vec<PathBuf>,
}

impl Project {
    pub fn of(file: &Path) -> Result<Self, Error> {
        Config::nearest(file).map_or_else(|| Ok(Self::default()), |path| Self::load(&path))
    }

    /// Only the settings themselves. The schema that they name may be the file that is being edited.
    pub fn without_schemas(file: &Path) -> Result<Self, Error> {
        let Some(path) = Config::nearest(file) else { return Ok(Self::default()) };
        Ok(Self { root: files::folder_of(&path).to_owned(), config: Config::read(&path)?, ..Self::default() })
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let (root, config) = (files::folder_of(path).to_owned(), Config::read(path)?);
        let options = ids::Options {
            pattern_limit: config.limits.pattern_mb,
            derivation: config.derivation(),
            ..ids::Options::default()
        };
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
