//! The user's cache folder, for files that another program is to open and that can be made again.

use std::path::PathBuf;

use crate::project::Error;

/// Gives the file's path. One that has these bytes already is left alone.
pub(crate) fn keep_in_cache(folder: &str, name: &str, bytes: &[u8]) -> Result<PathBuf, Error> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(std::env::var_os).map(PathBuf::from);
    let cache = named.chain(std::env::home_dir().map(|home| home.join(".cache"))).find(|path| path.is_absolute());
    let folder = cache.unwrap_or_else(std::env::temp_dir).join("ids-lsp").join(folder);
    let path = folder.join(name);
    if std::fs::read(&path).ok().is_none_or(|written| written != bytes) {
        std::fs::create_dir_all(&folder).map_err(|error| Error::new(&folder, error))?;
        super::replace(&path, bytes)?;
    }
    Ok(path)
}
