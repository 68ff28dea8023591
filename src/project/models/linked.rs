//! Which models an IDS file is checked on, and which data an EXPRESS file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::GlobMatches;
use crate::ids::Ids;
use crate::project::files::Sighting;
use crate::project::{Error, Glob, Language, Project, files};

/// The editor setting `ids-lsp.models`.
#[derive(Default)]
pub(crate) struct EditorLinks {
    /// The workspace folder, to which the patterns are relative.
    pub root: Option<PathBuf>,
    /// Each glob, or why it is none.
    pub patterns: Arc<[Result<Glob, String>]>,
}

/// A model that an IDS file links. It may not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub path: PathBuf,
    /// The index of the instruction or remark that names it.
    pub instruction: Option<usize>,
    /// Why a glob cannot tell which models are at this path, or why a link in this folder is not followed.
    obstacle: Option<Error>,
}

impl Link {
    fn sighted(sighting: Sighting) -> Self {
        let path = sighting.clone().unwrap_or_else(|obstacle| obstacle.path().to_owned());
        Self { path, instruction: None, obstacle: sighting.err() }
    }

    /// The file to read.
    pub fn model(&self) -> Result<&Path, Error> {
        self.obstacle.clone().map_or(Ok(&self.path), Err)
    }
}

/// The links from the first source that has any: instructions, `ids-lsp.toml`, the editor, the same stem.
pub(crate) fn resolve(
    file: Option<&Path>,
    ids: &Ids,
    project: &Project,
    editor: &EditorLinks,
    matches: &GlobMatches,
) -> Vec<Link> {
    let folder = file.and_then(Path::parent).or(editor.root.as_deref()).unwrap_or(Path::new(""));
    let mut links = written(folder, ids.links.iter().map(|link| &*link.value));
    if links.is_empty() {
        let mut sightings = file.map(|file| configured(file, project, matches)).unwrap_or_default();
        if sightings.is_empty() {
            let root = editor.root.as_deref().unwrap_or(folder);
            sightings = editor.patterns.iter().flat_map(|pattern| of_setting(root, pattern, matches)).collect();
        }
        if sightings.is_empty() {
            sightings.extend(file.and_then(same_stem).map(Ok));
        }
        links = sightings.into_iter().map(Link::sighted).collect();
    }
    distinct(links)
}

/// The data of an EXPRESS file: what its remarks name, or else `ids-lsp.toml`.
pub(crate) fn of_schema(file: &Path, remarks: &[&str], project: &Project, matches: &GlobMatches) -> Vec<Link> {
    distinct(match remarks {
        [] => configured(file, project, matches).into_iter().map(Link::sighted).collect(),
        _ => written(files::folder_of(file), remarks.iter().copied()),
    })
}

fn written<'a>(folder: &Path, paths: impl Iterator<Item = &'a str>) -> Vec<Link> {
    let link =
        |(index, path): (usize, &str)| Link { instruction: Some(index), ..Link::sighted(followed(folder, path)) };
    paths.enumerate().map(link).collect()
}

/// A refusal is about the folder, because whoever holds a link may look at its path.
fn followed(folder: &Path, written: &str) -> Sighting {
    files::linked(folder, written).map_err(|cause| Error::new(&files::absolute(&folder.join(".")), cause))
}

fn distinct(mut links: Vec<Link>) -> Vec<Link> {
    let mut seen = std::collections::HashSet::new();
    let cause = |link: &Link| link.obstacle.as_ref().map(|obstacle| obstacle.message().to_owned());
    links.retain(|link| seen.insert((files::identity(&link.path), cause(link))));
    links
}

fn configured(file: &Path, project: &Project, matches: &GlobMatches) -> Vec<Sighting> {
    let file = files::absolute(file);
    let applies = |glob: &Glob| {
        files::below(&file, &files::absolute(&project.root.join(&glob.base)))
            .is_some_and(|rest| glob.rest.is_match(rest))
    };
    let rules = project.config.link.iter().filter(|rule| applies(&rule.ids));
    rules.flat_map(|rule| &rule.models).flat_map(|glob| matches.of(&project.root, glob)).collect()
}

fn of_setting(root: &Path, pattern: &Result<Glob, String>, matches: &GlobMatches) -> Vec<Sighting> {
    match pattern {
        Ok(glob) => followed(root, &glob.written).map_or_else(|refusal| vec![Err(refusal)], |_| matches.of(root, glob)),
        Err(cause) => vec![Err(Error::new(Path::new("ids-lsp.models"), cause))],
    }
}

fn same_stem(file: &Path) -> Option<PathBuf> {
    let names = std::fs::read_dir(files::folder_of(file)).ok()?.flatten().map(|e| PathBuf::from(e.file_name()));
    let stem = file.file_stem()?;
    let rank = |name: &PathBuf| {
        (name.file_stem() != Some(stem), files::has_extension(name, &["ifcxml"]), name.as_os_str().len())
    };
    names
        .filter(|name| Language::is_model(name) && name.file_stem().is_some_and(|own| files::is_one_name(own, stem)))
        .min_by_key(|name| (rank(name), name.clone()))
        .map(|name| file.with_file_name(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_namesake_may_differ_in_case_unless_one_is_exact() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        std::fs::write(at("TÜR.IFC"), "").unwrap();
        assert_eq!(same_stem(&at("Tür.ids")), Some(at("TÜR.IFC")));
        std::fs::write(at("Tür.ifcxml"), "").unwrap();
        assert_eq!(same_stem(&at("Tür.ids")), Some(at("Tür.ifcxml")));
    }
}
