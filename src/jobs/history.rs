//! `model diff`, `model apply` and `model merge`.

use std::path::Path;

use crate::history::{self, Choices, Diff, Matching, Merged, Patch};
use crate::project::models::Version;
use crate::project::models::version::{graph, graphs};
use crate::project::{Error, Project, files};

/// Objects are paired by the attribute `key`, else by GlobalId.
pub(crate) fn diff(old: &Version, new: &Version, key: Option<&str>) -> Result<Diff, Error> {
    let (old, new) = graphs(old.named(), new.named(), key)?;
    Ok(Diff::new(&old, &new, &Matching::new(&old, &new)))
}

pub(crate) fn patch(old: &Version, new: &Version) -> Result<Patch, Error> {
    require_step([old, new])?;
    require_same_schema(old, new)?;
    let (old, new) = graphs(old.named(), new.named(), None)?;
    Ok(Patch::new(&old, &new))
}

/// The text of the model with the patch at `path`, and the size of that patch.
pub(crate) fn apply(path: &Path, model: &Version, reverse: bool, force: bool) -> Result<(Vec<u8>, [usize; 3]), Error> {
    require_step([model])?;
    let bytes = files::read(path, Project::of(path)?.config.limits.model())?;
    let patch = Patch::read(&bytes).map_err(|cause| Error::new(path, cause))?;
    let patch = if reverse { patch.reversed() } else { patch };
    let misfit =
        |cause| Error::new(path, format!("does not fit {}: {cause}; nothing was written", model.name.display()));
    Ok((patch.apply(&graph(model.named(), None)?, force).map_err(misfit)?, patch.size()))
}

pub(crate) fn merge(base: &Version, ours: &Version, theirs: &Version, choices: &Choices) -> Result<Merged, Error> {
    require_step([base, ours, theirs])?;
    require_same_schema(base, ours)?;
    require_same_schema(base, theirs)?;
    let (old, sides) = rayon::join(|| graph(base.named(), None), || graphs(ours.named(), theirs.named(), None));
    let (sides, old) = (sides?, old?);
    history::merge(&old, &sides.0, &sides.1, choices).map_err(|cause| Error::new(&ours.name, cause))
}

/// Patches and merges edit the text of a model in place.
fn require_step<const N: usize>(versions: [&Version; N]) -> Result<(), Error> {
    let message = "this is ifcXML, which cannot be patched or merged; export the model as .ifc";
    let xml = versions.into_iter().find(|version| version.model.file().is_transcribed());
    xml.map_or(Ok(()), |version| Err(Error::new(&version.name, message)))
}

fn require_same_schema(first: &Version, other: &Version) -> Result<(), Error> {
    let (ours, theirs) = (first.model.schema().edition(), other.model.schema().edition());
    let message =
        format!("this is {theirs}, but {} is {ours}; patches and merges need one schema", first.name.display());
    if ours == theirs { Ok(()) } else { Err(Error::new(&other.name, message)) }
}
