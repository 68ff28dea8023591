//! `model links` and `model impact`: files of cross-links between two disciplines' models.

use std::path::{Path, PathBuf};

use super::history;
use crate::history::cross_links::{CrossLink, CrossLinks, Impact, Objects};
use crate::project::models::Version;
use crate::project::{Error, Project, files};

pub(crate) struct CrossLinksFile {
    path: PathBuf,
    pub links: CrossLinks,
}

impl CrossLinksFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = files::read(path, Project::of(path)?.config.limits.source())?;
        let links = CrossLinks::read(&bytes).map_err(|cause| Error::new(path, cause))?;
        for model in &links.models {
            files::linked(files::folder_of(path), model).map_err(|cause| Error::new(path, cause))?;
        }
        Ok(Self { path: path.to_owned(), links })
    }

    /// The file at `path` if it exists, else a new one. Without a path, the models are named from the current folder.
    pub fn between(models: [&Path; 2], path: Option<&Path>) -> Result<Self, Error> {
        let path = path.map_or_else(PathBuf::new, Path::to_owned);
        if !path.is_file() {
            let links = CrossLinks::new(models.map(|model| files::relative(model, files::folder_of(&path))));
            return Ok(Self { path, links });
        }
        let file = Self::read(&path)?;
        if (0..2).all(|side| files::is_same(&file.model(side), models[side])) {
            return Ok(file);
        }
        let [a, b] = &file.links.models;
        Err(Error::new(&path, format!("it links {a} and {b}; name these two in this order, or choose another file")))
    }

    fn model(&self, side: usize) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(&self.links.models[side])
    }

    /// Each link that lacks an object, with the index of the model that does not have it.
    pub fn broken(&self) -> Result<Vec<(usize, &CrossLink)>, Error> {
        let (a, b) = Version::read_both(&self.model(0), &self.model(1))?;
        let mut broken = Vec::new();
        for (side, version) in [a, b].iter().enumerate() {
            broken.extend(self.links.broken(side, &Objects::of(&version.model)).map(|link| (side, link)));
        }
        Ok(broken)
    }

    /// The name of the other model, and its objects that the change from `old` to `new` touches.
    pub fn impact(&self, old: &Version, new: &Version) -> Result<(&str, Vec<Impact>), Error> {
        let (before, after) = (Objects::of(&old.model), Objects::of(&new.model));
        let is_named =
            |&side: &usize| [old, new].iter().any(|version| files::is_same(&version.name, &self.model(side)));
        let known = |side: usize| self.links.links.len() - self.links.broken(side, &before).count();
        let by_objects = || (known(0) != known(1)).then(|| usize::from(known(1) > known(0)));
        let side = (0..2).find(is_named).or_else(by_objects).ok_or_else(|| {
            let [a, b] = &self.links.models;
            Error::new(
                &self.path,
                format!("it links {a} and {b}, and {} is no version of one of them", old.name.display()),
            )
        })?;
        let foreign = Version::read(&self.model(1 - side))?;
        let impact =
            self.links.impact(side, &history::diff(old, new, None)?, [&before, &after, &Objects::of(&foreign.model)]);
        Ok((&self.links.models[1 - side], impact))
    }
}
