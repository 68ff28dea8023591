//! The built-in schemas as EXPRESS files in the user's cache folder, so that any editor can go to a declaration.

use crate::ide::{self, Location};
use crate::ifc::Schema;
use crate::project::files;
use crate::text::LineIndex;

pub(crate) fn declaration(schema: &Schema, name: &str) -> Option<Location> {
    let text = schema.to_express();
    let span = ide::ids::declaration_in(&text, name)?;
    let path = files::keep_in_cache("schemas", &format!("{}.exp", schema.edition()), text.as_bytes()).ok()?;
    Some(Location::In { path, lines: LineIndex::new(text.into()), span })
}
