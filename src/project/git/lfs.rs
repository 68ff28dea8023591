//! Git LFS, which commits a short pointer in the place of a large file. Only the clone's own store is read.

use std::path::Path;

use super::Repository;
use crate::project::Error;
use crate::project::files::{self, SizeLimit};

/// No pointer is longer.
const LONGEST_POINTER: usize = 1024;

#[derive(Debug, PartialEq)]
struct Pointer<'a> {
    hash: &'a str,
    size: u64,
}

pub(crate) fn is_pointer(bytes: &[u8]) -> bool {
    let starts = ["version https://git-lfs.github.com/spec/", "version https://hawser.github.com/spec/"];
    bytes.len() <= LONGEST_POINTER && starts.iter().any(|start| bytes.starts_with(start.as_bytes()))
}

impl<'a> Pointer<'a> {
    /// None if it has other lines too: an extension's mean that the store does not hold the file as it is.
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let [_, hash, size] = str::from_utf8(bytes).ok()?.trim_end().lines().collect::<Vec<_>>()[..] else {
            return None;
        };
        let is_hash = |hash: &&str| hash.len() == 64 && hash.bytes().all(|digit| digit.is_ascii_hexdigit());
        Some(Self {
            hash: hash.strip_prefix("oid sha256:").filter(is_hash)?,
            size: size.strip_prefix("size ")?.parse().ok()?,
        })
    }
}

/// The bytes themselves, or what they point to in the store of the repository around `place`. Errors are about `shown`.
pub(crate) fn resolved(bytes: Vec<u8>, place: &Path, shown: &Path, limit: SizeLimit) -> Result<Vec<u8>, Error> {
    if !is_pointer(&bytes) {
        return Ok(bytes);
    }
    let refusal = |cause: &str| Error::new(shown, format!("this is only a pointer to a file in Git LFS, {cause}"));
    let Pointer { hash, size } =
        Pointer::read(&bytes).ok_or_else(|| refusal("and it is damaged or needs an extension of Git LFS"))?;
    limit.admit(shown, size)?;
    let repository = Repository::around(files::folder_of(place));
    let store = repository.setting("lfs.storage").filter(|store| !store.is_empty());
    let store = repository.shared_file(store.as_deref().unwrap_or("lfs"));
    let store = store.map_err(|cause| refusal(&format!("and its repository is not here; {cause}")))?;
    let path = store.join("objects").join(&hash[..2]).join(&hash[2..4]).join(hash);
    let way_out = "run `git lfs fetch --all`, and try again";
    if !path.exists() {
        return Err(refusal(&format!("which this repository does not have; {way_out}")).passing());
    }
    let content = files::read(&path, limit)?;
    if content.len() as u64 != size {
        let (path, found) = (path.display(), content.len());
        return Err(
            refusal(&format!("and {path} has {found} bytes instead of {size}; delete that, {way_out}")).passing()
        );
    }
    Ok(content)
}

/// Puts the content of the file at `place` in its repository's store, and gives the pointer to it.
pub(crate) fn stored(content: &[u8], place: &Path) -> Result<Vec<u8>, Error> {
    let repository = Repository::around(files::folder_of(place));
    // With a path, git-lfs would take the size of the file that is there for the size of the content.
    let pointer = repository.run(&[&"lfs", &"clean"], content);
    let checked = pointer.and_then(|pointer| match Pointer::read(&pointer) {
        Some(Pointer { size, .. }) if size == content.len() as u64 => Ok(pointer),
        _ => Err("git-lfs gave no pointer to it".into()),
    });
    checked.map_err(|cause| Error::new(place, format!("the merged model cannot be put in Git LFS; {cause}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_pointer_is_followed() {
        let hash = "0a".repeat(32);
        let text = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{hash}\nsize 12\n");
        for text in [text.clone(), text.replace('\n', "\r\n")] {
            assert_eq!(Pointer::read(text.as_bytes()), Some(Pointer { hash: &hash, size: 12 }));
        }
        for (old, new) in [("0a0a", "../a"), ("0a0a", ""), ("12", "-1"), ("oid", "ext-0-zip sha256:0\noid")] {
            let text = text.replacen(old, new, 1);
            assert!(is_pointer(text.as_bytes()) && Pointer::read(text.as_bytes()).is_none(), "{text}");
        }
    }
}
