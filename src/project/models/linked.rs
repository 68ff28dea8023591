//! Which models an IDS file is checked on.

use std::path::{Path, PathBuf};

use crate::ids::Ids;
use crate::project::{Glob, Language, Project, files};

/// The editor setting `ids-lsp.models`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct EditorLinks {
    /// The workspace folder, to which the patterns are relative.
    pub root: Option<PathBuf>,
    pub patterns: Vec<String>,
}

/// A model that an IDS file links. It may not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub path: PathBuf,
    /// The index in `Ids::links` of the instruction that names it.
    pub instruction: Option<usize>,
}

/// The links from the first source that has any: instructions, `ids-lsp.toml`, the editor, the same stem.
pub(crate) fn resolve(file: Option<&Path>, ids: &Ids, project: &Project, editor: &EditorLinks) -> Vec<Link> {
    let folder = file.and_then(Path::parent).or(editor.root.as_deref()).unwrap_or(Path::new(""));
    let mut links: Vec<Link> = (ids.links.iter().enumerate())
        .map(|(index, link)| Link { path: folder.join(link.value.replace('\\', "/")), instruction: Some(index) })
        .collect();
    if links.is_empty() {
        let mut paths = file.map(|file| configured(file, project)).unwrap_or_default();
        if paths.is_empty() {
            let globs = editor.patterns.iter().filter_map(|pattern| Glob::try_from(pattern.clone()).ok());
            paths = globs.flat_map(|glob| expand(editor.root.as_deref().unwrap_or(folder), &glob)).collect();
        }
        if paths.is_empty() {
            paths.extend(file.and_then(same_stem));
        }
        links = paths.into_iter().map(|path| Link { path, instruction: None }).collect();
    }
    let mut seen = std::collections::HashSet::new();
    links.retain(|link| seen.insert(files::absolute(&link.path)));
    links
}

fn configured(file: &Path, project: &Project) -> Vec<PathBuf> {
    let file = files::absolute(file);
    let applies = |glob: &Glob| {
        file.strip_prefix(files::absolute(&project.root.join(&glob.base))).is_ok_and(|rest| glob.rest.is_match(rest))
    };
    let rules = project.config.link.iter().filter(|rule| applies(&rule.ids));
    rules.flat_map(|rule| &rule.models).flat_map(|glob| expand(&project.root, glob)).collect()
}

/// The models that match. With none, the pattern itself, so that it is reported as a missing model.
fn expand(root: &Path, glob: &Glob) -> Vec<PathBuf> {
    let base = root.join(&glob.base);
    let rest = glob.rest.glob().glob();
    let depth = if rest.contains("**") { usize::MAX } else { rest.split('/').count() };
    let found: Vec<PathBuf> = files::below(&base, depth)
        .flatten()
        .filter(|path| Language::is_model(path))
        .filter(|path| path.strip_prefix(&base).is_ok_and(|rest| glob.rest.is_match(rest)))
        .collect();
    if found.is_empty() { vec![root.join(&glob.written)] } else { found }
}

fn same_stem(file: &Path) -> Option<PathBuf> {
    let names = std::fs::read_dir(files::folder_of(file)).ok()?.flatten().map(|e| PathBuf::from(e.file_name()));
    names
        .filter(|name| name.file_stem() == file.file_stem() && Language::is_model(name))
        .min_by_key(|name| (name.as_os_str().len(), name.clone()))
        .map(|name| file.with_file_name(name))
}
