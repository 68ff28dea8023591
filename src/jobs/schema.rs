//! The `schema` commands: their schemas, profiles, mappings and models, read from files.

use std::path::{Path, PathBuf};

use crate::ifc::{Model, Schemas};
use crate::mapping::combinations::{Combinations, Profile, ProfileFile, Question};
use crate::mapping::compare::{Census, Comparison, Mapping, MappingFile};
use crate::mapping::{Catalog, Id, Portrait};
use crate::project::express::catalog::{built_in, catalog};
use crate::project::stored::Stored;
use crate::project::{Config, Error, models};
use crate::text::Diagnostic;

/// An entity in its schema.
pub(crate) struct Subject {
    catalog: Catalog,
    entity: Id,
    /// What a message calls the schema.
    origin: PathBuf,
}

impl Subject {
    pub fn named(schema: &Path, entity: &str) -> Result<Self, Error> {
        Self::new(catalog(schema)?, schema, entity)
    }

    pub(crate) fn new(catalog: Catalog, origin: &Path, entity: &str) -> Result<Self, Error> {
        let entity = catalog.entity(entity).map_err(|cause| Error::new(origin, cause))?;
        Ok(Self { catalog, entity, origin: origin.to_owned() })
    }

    pub fn portrait(&self, depth: u8) -> Portrait {
        Portrait::of(&self.catalog, self.entity, depth.into())
    }

    pub fn combinations(&self, profile: Option<&Path>, work_limit: u64, listed: usize) -> Result<Combinations, Error> {
        let Self { catalog, entity, origin } = self;
        let read =
            |path| Stored::read(path)?.usable(|text| ProfileFile::parse(text).map_err(|e| vec![e])?.resolve(catalog));
        let profile: &Profile = &profile.map(read).transpose()?.unwrap_or_default();
        Question { catalog, entity: *entity, profile, work_limit, listed }
            .answer()
            .map_err(|limit| Error::new(origin, limit))
    }
}

pub(crate) struct CompareRequest<'a> {
    pub source: &'a Path,
    pub target: &'a Path,
    pub map: Option<&'a Path>,
    /// Whether to leave out the shipped renames between two built-in schemas.
    pub by_name: bool,
    pub model: Option<&'a Path>,
}

pub(crate) fn compare(request: &CompareRequest<'_>) -> Result<Comparison, Error> {
    let (source, target, schemas) = (&catalog(request.source)?, &catalog(request.target)?, Schemas::default());
    let mapping = match (request.map, built_in(request.source).zip(built_in(request.target))) {
        (Some(path), _) => Stored::read(path)?.usable(|text| {
            let file = MappingFile::parse(text).map_err(|error| vec![error])?;
            require_version("source", file.source.as_ref(), request.source)?;
            require_version("target", file.target.as_ref(), request.target)?;
            file.resolve(source, target)
        })?,
        (None, Some((old, new))) if !request.by_name => {
            Mapping::shipped(source, target, [schemas.get(old), schemas.get(new)])
        }
        _ => Mapping::by_name(source, target),
    };
    Ok(mapping.compare(request.model.map(|path| census(path, source)).transpose()?.as_ref()))
}

/// Refuses a mapping that is written for another built-in schema. A path says less, since a file can be a copy.
fn require_version(key: &str, written: Option<&toml::Spanned<String>>, given: &Path) -> Result<(), Vec<Diagnostic>> {
    let Some(written) = written else { return Ok(()) };
    match built_in(Path::new(written.get_ref())).zip(built_in(given)) {
        Some((meant, given)) if meant != given => {
            let (meant, given) = (meant.name(), given.name());
            let message =
                format!("the {key} of this mapping is {meant}, not {given}; change {key}, or the schemas to compare");
            Err(vec![Diagnostic::error("schema-unusable", written.span().into(), message)])
        }
        _ => Ok(()),
    }
}

fn census(path: &Path, catalog: &Catalog) -> Result<Census, Error> {
    let bytes = models::file::content(path, Config::of(path).limits.model())?;
    let file =
        Model::read_file(bytes, &Schemas::default()).map_err(|error| Error::new(path, &error).on_line(error.line()))?;
    Census::of(&file, catalog).map_err(|cause| Error::new(path, cause))
}
