//! Versions of a model, from files and from git.

use std::path::{Path, PathBuf};

use super::file;
use crate::history::{Graph, Unfollowable};
use crate::ifc::Model;
use crate::project::git::{Blob, lfs};
use crate::project::{Error, Project, files, git};

/// Ends the base that our driver makes for git where a merge has several common ancestors, and those conflict. What
/// comes before it is their own ancestor.
pub(crate) const IN_DOUBT: &str = "/* ids-lsp: the common ancestors conflict */\n";

/// A model, with the name that it was asked for by.
pub(crate) struct Version {
    pub name: PathBuf,
    pub model: Model,
    /// Only a pointer to it was there.
    pub is_in_lfs: bool,
    /// It ended in `IN_DOUBT`.
    pub is_in_doubt: bool,
}

/// Where the bytes of a version are.
struct Provenance<'a> {
    name: &'a Path,
    /// None for a file on disk.
    blob: Option<Blob>,
    /// The file whose settings and repository count.
    place: PathBuf,
}

impl<'a> Provenance<'a> {
    /// A file or, where there is none of that name, `REV:path`.
    fn of(name: &'a Path, copy_of: Option<&Path>) -> Result<Self, Error> {
        match name.to_str().filter(|text| text.contains(':') && !name.has_root() && !name.exists()) {
            Some(text) => Ok(Self::in_git(name, Blob::named(Path::new("."), text)?)),
            None => Ok(Self { name, blob: None, place: copy_of.unwrap_or(name).to_owned() }),
        }
    }

    fn in_git(name: &'a Path, blob: Blob) -> Self {
        Self { name, place: blob.place.clone(), blob: Some(blob) }
    }

    /// With `like`, no bytes stand for a model of its schema that has no objects.
    fn read(&self, project: &Project, like: Option<&Model>) -> Result<Version, Error> {
        let (name, limit) = (self.name, project.config.limits.model());
        let mut bytes =
            self.blob.as_ref().map_or_else(|| file::as_stored(name, limit), |blob| blob.read(name, limit))?;
        let is_in_doubt = bytes.ends_with(IN_DOUBT.as_bytes());
        while bytes.ends_with(IN_DOUBT.as_bytes()) {
            bytes.truncate(bytes.len() - IN_DOUBT.len());
        }
        let is_in_lfs = lfs::is_pointer(&bytes);
        let bytes = file::unzipped(name, lfs::resolved(bytes, &self.place, name, limit)?, limit)?;
        let bytes = like.filter(|_| bytes.is_empty()).map_or(bytes, without_objects);
        Ok(Version { is_in_lfs, is_in_doubt, ..Version::of_bytes(name, bytes, project)? })
    }
}

impl Version {
    /// Reads a file or, where there is none of that name, `REV:path`.
    pub fn read(name: &Path) -> Result<Self, Error> {
        Self::read_as(name, None, None)
    }

    pub fn read_both(a: &Path, b: &Path) -> Result<(Self, Self), Error> {
        Self::read_copies(a, b, None)
    }

    /// Git hands a driver temporary copies. They follow the settings of the model that they are copies of.
    pub fn read_copies(a: &Path, b: &Path, of: Option<&Path>) -> Result<(Self, Self), Error> {
        let (a, b) = rayon::join(|| Self::read_as(a, of, None), || Self::read_as(b, of, None));
        Ok((a?, b?))
    }

    /// Reads the base of a merge. Git gives an empty file for it where both sides added the model.
    pub fn read_base(name: &Path, ours: &Self, copy_of: Option<&Path>) -> Result<Self, Error> {
        Self::read_as(name, copy_of, Some(&ours.model))
    }

    fn read_as(name: &Path, copy_of: Option<&Path>, like: Option<&Model>) -> Result<Self, Error> {
        let provenance = Provenance::of(name, copy_of)?;
        provenance.read(&Project::of(&provenance.place)?, like)
    }

    fn of_bytes(name: &Path, bytes: Vec<u8>, project: &Project) -> Result<Self, Error> {
        let model = file::of_bytes(name, bytes, project)?;
        Ok(Self { name: name.to_owned(), model, is_in_lfs: false, is_in_doubt: false })
    }

    /// The version of the model at `path` that `since` names: a file or a folder below `root`, `REV:path`, or a revision.
    pub(crate) fn before(
        path: &Path,
        model: &Model,
        (root, since): (&Path, &str),
        project: &Project,
    ) -> Result<Self, Error> {
        let (name, blob) = match file_before(path, root, since) {
            Some(file) if file.exists() => return Provenance::of(&file, None)?.read(project, None),
            Some(file) if root.join(since).is_dir() && !git::is_revision(path, root, since) => (file, None),
            Some(_) if since.contains(':') => {
                (since.into(), Some(Blob::named(files::folder_of(&root.join("_")), since)?))
            }
            _ => git::earlier(path, root, since.strip_suffix(':').unwrap_or(since))?,
        };
        match blob {
            Some(blob) => Provenance::in_git(&name, blob).read(project, None),
            None => Self::of_bytes(&name, without_objects(model), project),
        }
    }

    pub(crate) fn named(&self) -> (&Path, &Model) {
        (&self.name, &self.model)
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
