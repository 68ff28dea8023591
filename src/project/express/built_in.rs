//! The built-in schemas as EXPRESS files in the user's cache folder, so that any editor can go to a declaration.

use std::path::PathBuf;

use crate::ide::{self, Location};
use crate::ifc::Schema;
use crate::project::files;
use crate::text::LineIndex;

pub(crate) fn declaration(schema: &Schema, name: &str) -> Option<Location> {
    let text = schema.to_express();
    let span = ide::ids::declaration_in(&text, name)?;
    let path = folder().join(format!("{}.exp", schema.edition()));
    if std::fs::read(&path).ok().is_none_or(|written| written != text.as_bytes()) {
        std::fs::create_dir_all(files::folder_of(&path)).ok()?;
        files::replace(&path, text.as_bytes()).ok()?;
    }
    Some(Location::In { path, lines: LineIndex::new(text.into()), span })
}

fn folder() -> PathBuf {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(std::env::var_os).map(PathBuf::from);
    let cache = named.chain(std::env::home_dir().map(|home| home.join(".cache"))).find(|path| path.is_absolute());
    cache.unwrap_or_else(std::env::temp_dir).join("ids-lsp").join("schemas")
}
