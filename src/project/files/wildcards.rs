//! Expanding `*` and `?` in a path, which shells on Windows leave to the program.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use regex::{Regex, RegexBuilder};

use super::folder_of;
use crate::project::Error;

/// The files and folders that a pattern matches, in name order; none for a path that is no pattern.
pub(crate) fn expand(pattern: &Path) -> Result<Option<Vec<PathBuf>>, Error> {
    if pattern.components().all(|part| wildcard_name(part).is_none()) {
        return Ok(None);
    }
    let mut found = vec![PathBuf::new()];
    for part in pattern.components() {
        let Some(name) = wildcard_name(part) else {
            found.iter_mut().for_each(|path| path.push(part));
            continue;
        };
        let wanted = matcher(name).map_err(|cause| Error::new(pattern, cause))?;
        found = found.iter().map(|folder| matches_in(folder, &wanted)).collect::<Result<Vec<_>, _>>()?.concat();
    }
    // One that cannot be looked at stays, so that the command says why.
    found.retain(|path| !path.symlink_metadata().is_err_and(|error| is_absence(error.kind())));
    if found.is_empty() { Err(Error::new(pattern, "no file matches this pattern")) } else { Ok(Some(found)) }
}

/// The `?` of a prefix such as `\\?\C:` is no wildcard.
fn wildcard_name(part: Component<'_>) -> Option<&str> {
    let Component::Normal(name) = part else { return None };
    name.to_str().filter(|name| name.contains(['*', '?']))
}

/// Brackets stand for themselves, as in `[WIP] house.ifc`.
fn matcher(name: &str) -> Result<Regex, &'static str> {
    if name.contains("**") {
        return Err("** does not cross folders in an argument; write * for each level of folders");
    }
    let translated = |letter: char| match letter {
        '*' => ".*".to_owned(),
        '?' => ".".to_owned(),
        _ => regex::escape(&letter.to_string()),
    };
    let pattern = format!("^{}$", String::from_iter(name.chars().map(translated)));
    RegexBuilder::new(&pattern).case_insensitive(true).build().map_err(|_| "the pattern is too long")
}

fn matches_in(folder: &Path, wanted: &Regex) -> Result<Vec<PathBuf>, Error> {
    let on_disk = folder_of(&folder.join("*")).to_owned();
    let names = std::fs::read_dir(&on_disk).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<_> = match names {
        Err(error) if is_absence(error.kind()) => Vec::new(),
        listed => listed.map_err(|error| Error::io(&on_disk, &error))?,
    };
    names.retain(|name| !name.as_encoded_bytes().starts_with(b".") && wanted.is_match(&name.to_string_lossy()));
    names.sort();
    Ok(names.iter().map(|name| folder.join(name)).collect())
}

fn is_absence(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::NotFound | ErrorKind::NotADirectory)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::files::relative;

    fn expanded(pattern: &str) -> String {
        let root = tempfile::tempdir().unwrap();
        for file in ["b.ifc", "A.IFC", ".c.ifc", "a.ids", "[WIP] Süd/Tür.ifc", "old/b.ifc"] {
            let path = root.path().join(file);
            std::fs::create_dir_all(folder_of(&path)).unwrap();
            std::fs::write(path, "").unwrap();
        }
        match expand(&root.path().join(pattern)) {
            Ok(None) => "no pattern".into(),
            Ok(Some(paths)) => Vec::from_iter(paths.iter().map(|path| relative(path, root.path()))).join(", "),
            Err(error) => error.message().into(),
        }
    }

    #[test]
    fn wildcards_match_within_one_name_and_in_any_case() {
        assert_eq!(expanded("*.ifc"), "A.IFC, b.ifc");
        assert_eq!(expanded("*/b.ifc"), "old/b.ifc");
        assert_eq!(expanded("[wip]*/t?r.*"), "[WIP] Süd/Tür.ifc");
        assert_eq!(expanded("[WIP] Süd/Tür.ifc"), "no pattern");
    }

    #[test]
    fn a_pattern_never_stands_for_nothing() {
        assert_eq!(expanded("*.exp"), "no file matches this pattern");
        assert_eq!(expanded("missing/*.ifc"), "no file matches this pattern");
        assert!(expanded("**/*.ifc").starts_with("** does not cross folders"));
    }
}
