//! Versions of a model, from files and from git.

use std::path::{Path, PathBuf};

use super::file;
use crate::history::{Graph, Unfollowable};
use crate::ifc::Model;
use crate::project::{Error, Project, files, git};

/// A model, with the name that it was asked for by.
pub(crate) struct Version {
    pub name: PathBuf,
    pub model: Model,
}

impl Version {
    /// Reads a file or, where there is none of that name, `REV:path`.
    pub fn read(name: &Path) -> Result<Self, Error> {
        Self::read_in(name, &Project::of(name)?)
    }

    pub fn read_both(a: &Path, b: &Path) -> Result<(Self, Self), Error> {
        let (a, b) = rayon::join(|| Self::read(a), || Self::read(b));
        Ok((a?, b?))
    }

    /// Reads the base of a merge. Git gives an empty file for it where both sides added the model.
    pub fn read_base(name: &Path, ours: &Self) -> Result<Self, Error> {
        let project = Project::of(name)?;
        let bytes = content(name, &project)?;
        Self::of_bytes(name, if bytes.is_empty() { without_objects(&ours.model) } else { bytes }, &project)
    }

    fn read_in(name: &Path, project: &Project) -> Result<Self, Error> {
        Self::of_bytes(name, content(name, project)?, project)
    }

    fn of_bytes(name: &Path, bytes: Vec<u8>, project: &Project) -> Result<Self, Error> {
        Ok(Self { name: name.to_owned(), model: file::of_bytes(name, bytes, project)? })
    }

    /// The version of the model at `path` that `since` names: a file or a folder below `root`, `REV:path`, or a revision.
    pub(crate) fn before(
        path: &Path,
        model: &Model,
        (root, since): (&Path, &str),
        project: &Project,
    ) -> Result<Self, Error> {
        let (file, limit) = (file_before(path, root, since), project.config.limits.model());
        let (name, bytes) = match file {
            Some(file) if file.exists() => return Self::read_in(&file, project),
            Some(file) if root.join(since).is_dir() && !git::is_revision(path, since) => (file, None),
            Some(_) if since.contains(':') => {
                (since.into(), Some(git::blob(files::folder_of(&root.join("_")), since, since.as_ref(), limit)?))
            }
            _ => git::earlier(path, since.strip_suffix(':').unwrap_or(since), limit)?,
        };
        let bytes = bytes.unwrap_or_else(|| without_objects(model));
        Self::of_bytes(&name, file::unzipped(&name, bytes, limit)?, project)
    }

    pub(crate) fn named(&self) -> (&Path, &Model) {
        (&self.name, &self.model)
    }
}

/// The text of a file or, where there is none of that name, of `REV:path`.
fn content(name: &Path, project: &Project) -> Result<Vec<u8>, Error> {
    let limit = project.config.limits.model();
    match name.to_str().filter(|text| text.contains(':') && !name.has_root() && !name.exists()) {
        Some(text) => file::unzipped(name, git::blob(Path::new("."), text, name, limit)?, limit),
        None => file::content(name, limit),
    }
}

/// The text of a model before it was added.
fn without_objects(model: &Model) -> Vec<u8> {
    let schema = model.schema_name().replace('\'', "''");
    format!("ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;").into_bytes()
}

/// The file that `since` may name for a model: in a folder, the one of the same name. `REV:` never names a file.
pub(crate) fn file_before(model: &Path, root: &Path, since: &str) -> Option<PathBuf> {
    let named = Some(root.join(since)).filter(|_| !since.ends_with(':'))?;
    Some(if named.is_dir() { named.join(model.file_name().unwrap_or_default()) } else { named })
}

pub(crate) fn graph<'a>((name, model): (&Path, &'a Model), key: Option<&str>) -> Result<Graph<'a>, Error> {
    Graph::new(model, key).map_err(|Unfollowable { line, message }| Error::new(name, message).on_line(line))
}

pub(crate) fn graphs<'a>(
    old: (&Path, &'a Model),
    new: (&Path, &'a Model),
    key: Option<&str>,
) -> Result<(Graph<'a>, Graph<'a>), Error> {
    let (old, new) = rayon::join(|| graph(old, key), || graph(new, key));
    Ok((old?, new?))
}
