//! Finds a file in a revision or in the index, also below a submodule or under a former name.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::Repository;
use crate::project::files::{self, SizeLimit};
use crate::project::{Error, Language};

/// A file as git has stored it.
pub(crate) struct Blob {
    repository: Repository,
    /// None for the base of a file that both sides of a merge added.
    id: Option<String>,
    /// Where the file is in the working tree, or would be.
    pub place: PathBuf,
}

/// A revision, and a path from the top of its repository.
struct Lookup {
    repository: Repository,
    revision: String,
    path: String,
}

impl Blob {
    /// What `REV:path` or `:STAGE:path` stands for in a folder.
    pub fn named(folder: &Path, name: &str) -> Result<Self, Error> {
        let (revision, path) = split(name);
        files::linked(folder, path).map_err(|refusal| Error::new(name.as_ref(), refusal))?;
        let path = path.replace(MAIN_SEPARATOR, "/");
        let found = match revision.strip_prefix(':') {
            Some(stage) => Self::in_index(folder, stage, &path),
            None if revision.is_empty() => Self::in_index(folder, "0", &path),
            None => Self::in_revision(folder, revision, &path),
        };
        found
            .map_err(|cause| Error::new(name.as_ref(), format!("neither a file nor a file in a git revision; {cause}")))
    }

    /// As in git, a path counts from the top. Where that has no such file, it counts from the folder.
    fn in_revision(folder: &Path, revision: &str, path: &str) -> Result<Self, String> {
        let id = Repository::around(folder).object(revision)?;
        for path in readings(&Repository::around(folder), folder, path) {
            let lookup = Lookup { repository: Repository::around(folder), revision: id.clone(), path };
            if let (lookup, Some(id)) = lookup.followed()? {
                return Ok(lookup.blob(id));
            }
        }
        Err(format!("{revision} has no file {path}"))
    }

    /// The folder's own file comes first, since that is the one which the result of a merge is written to.
    fn in_index(folder: &Path, stage: &str, path: &str) -> Result<Self, String> {
        let repository = Repository::around(folder);
        for path in readings(&repository, folder, path).into_iter().rev() {
            let listing = repository.line(&[&"ls-files", &"-z", &"--stage", &"--", &path])?;
            let own = entries(&listing).filter(|&(_, listed)| listed == path);
            let stages: Vec<_> = own.map(|([_, id, stage], _)| (stage, id)).collect();
            let id = |wanted| stages.iter().find(|(stage, _)| *stage == wanted).map(|(_, id)| (*id).to_owned());
            if id(stage).is_some() || stage == "1" && id("2").and(id("3")).is_some() {
                return Ok(Self { id: id(stage), place: repository.top().join(&path), repository });
            }
            if !stages.is_empty() {
                let state = if id("0").is_some() { "is not in conflict" } else { "is in conflict" };
                return Err(format!("{path} {state}, and has no stage {stage}"));
            }
        }
        Err(format!("git's index has no file {path}"))
    }

    /// Errors are about `shown`.
    pub fn read(&self, shown: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
        let Some(id) = &self.id else { return Ok(Vec::new()) };
        let refusal = |cause| Error::new(shown, format!("cannot be read from its revision; {cause}"));
        limit.admit(shown, self.repository.line(&[&"cat-file", &"-s", id]).map_err(refusal)?.parse().unwrap_or(0))?;
        self.repository.run(&[&"cat-file", &"blob", id], &[]).map_err(refusal)
    }
}

impl Lookup {
    /// The same in the submodule that the path leads into, if any, and the id of the file there.
    fn followed(self) -> Result<(Self, Option<String>), String> {
        let Self { repository, revision, path } = &self;
        for end in path.match_indices('/').map(|(at, _)| at).chain([path.len()]) {
            let (above, rest) = path.split_at(end);
            let listing = repository.line(&[&"ls-tree", &"-z", &"--full-tree", revision, &"--", &above])?;
            let found = entries(&listing).find(|&(_, listed)| listed == above);
            match (found, rest.strip_prefix('/')) {
                (Some(([_, "blob", id], _)), None) => return Ok((self, Some(id.to_owned()))),
                (Some(([_, "tree", _], _)), Some(_)) => {}
                (Some(([_, "commit", id], _)), Some(rest)) => {
                    let inner = Repository::around(&repository.top().join(above));
                    if inner.top() == repository.top() || inner.object(&format!("{id}^{{commit}}")).is_err() {
                        return Err(format!(
                            "the submodule {above} lacks its commit {id}; run `git submodule update --init`, or `git fetch` in it"
                        ));
                    }
                    return Self { repository: inner, revision: id.to_owned(), path: rest.to_owned() }.followed();
                }
                _ => break,
            }
        }
        self.in_any_case()
    }

    /// Where the drive ignores case, git keeps the first spelling of a name, however later exports spell it.
    fn in_any_case(self) -> Result<(Self, Option<String>), String> {
        if self.repository.setting("core.ignorecase").as_deref() != Some("true") {
            return Ok((self, None));
        }
        let listing = self.repository.line(&[&"ls-tree", &"-r", &"-z", &"--full-tree", &self.revision])?;
        let found =
            entries(&listing).find(|&([_, kind, _], path)| kind == "blob" && files::is_one_name(path, &self.path));
        Ok(match found {
            Some(([_, _, id], path)) => (Self { path: path.to_owned(), ..self }, Some(id.to_owned())),
            None => (self, None),
        })
    }

    fn blob(self, id: String) -> Blob {
        Blob { id: Some(id), place: self.repository.top().join(&self.path), repository: self.repository }
    }

    /// Where the file was before it was renamed.
    fn former_path(&self) -> Result<Option<String>, String> {
        let listing = self.repository.line(&[
            &"diff-index",
            &"-M",
            &"-z",
            &"--name-status",
            &"--diff-filter=DR",
            &self.revision,
            &"--",
        ])?;
        let (mut fields, mut deleted) = (listing.split('\0'), Vec::new());
        while let Some((status, old)) = fields.next().zip(fields.next()) {
            if status == "D" {
                deleted.push(old);
            } else if fields.next() == Some(&self.path) {
                return Ok(Some(old.to_owned()));
            }
        }
        // A new export shares hardly a line with the old one, so git takes it for another file.
        deleted.retain(|old| Language::is_model(Path::new(old)));
        let namesake = deleted.iter().find(|old| old.rsplit('/').next() == self.path.rsplit('/').next());
        Ok(namesake.or(deleted.first().filter(|_| deleted.len() == 1)).map(|&old| old.to_owned()))
    }
}

/// The revision or `:STAGE`, and the path. A revision may have a colon in braces, as in `main@{10:30}`.
fn split(name: &str) -> (&str, &str) {
    let mut depth = 0;
    let is_end = |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ':' && depth == 0
    };
    match name.as_bytes() {
        [b':', b'0'..=b'3', b':', ..] => (&name[..2], &name[3..]),
        _ => name.split_once(is_end).unwrap_or((name, "")),
    }
}

/// What a path may mean, from the top of the repository: itself unless it starts with a dot, and that in the folder.
fn readings(repository: &Repository, folder: &Path, path: &str) -> Vec<String> {
    let in_folder = repository.path_of(&folder.join(path));
    let is_from_top = !path.starts_with("./") && !path.starts_with("../") && path != in_folder;
    is_from_top.then(|| path.to_owned()).into_iter().chain([in_folder]).collect()
}

/// The three words and the path of each entry that `ls-tree -z` or `ls-files -z --stage` lists.
fn entries(listing: &str) -> impl Iterator<Item = ([&str; 3], &str)> {
    listing.split('\0').filter_map(|entry| {
        let (words, path) = entry.split_once('\t')?;
        Some((words.split(' ').collect::<Vec<_>>().try_into().ok()?, path))
    })
}

/// Whether there is such a revision for `file`, seen from a folder.
pub(crate) fn is_revision(file: &Path, from: &Path, name: &str) -> bool {
    Repository::of_revisions(file, from).object(&format!("{name}^{{tree}}")).is_ok()
}

/// A file in a revision, seen from a folder: the name that it had there as `REV:path`, and itself unless it was added later.
pub(crate) fn earlier(file: &Path, from: &Path, revision: &str) -> Result<(PathBuf, Option<Blob>), Error> {
    let repository = Repository::of_revisions(file, from);
    let unknown = |cause| Error::new(Path::new(revision), format!("neither a file nor a git revision; {cause}"));
    let id =
        repository.object(revision).and_then(|id| repository.object(&format!("{id}^{{tree}}"))).map_err(unknown)?;
    let (top, shown) = (repository.top().to_owned(), PathBuf::from(format!("{revision}:{}", file.display())));
    let refusal = |cause| Error::new(&shown, cause);
    let lookup = Lookup { path: repository.path_of(file), repository, revision: id };
    let (lookup, id) = lookup.followed().map_err(refusal)?;
    if let Some(id) = id {
        return Ok((shown, Some(lookup.blob(id))));
    }
    let Some(path) = lookup.former_path().map_err(refusal)? else { return Ok((shown, None)) };
    let (lookup, id) = Lookup { path, ..lookup }.followed().map_err(refusal)?;
    let name = format!("{revision}:{}", files::relative(&lookup.repository.top().join(&lookup.path), &top));
    Ok((name.into(), id.map(|id| lookup.blob(id))))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_split_where_git_splits_it() {
        for (name, parts) in [
            ("HEAD~1:a/b:c.ifc", ("HEAD~1", "a/b:c.ifc")),
            ("main@{10:30}:a.ifc", ("main@{10:30}", "a.ifc")),
            (":2:a.ifc", (":2", "a.ifc")),
            (":a.ifc", ("", "a.ifc")),
        ] {
            assert_eq!(super::split(name), parts);
        }
    }
}
