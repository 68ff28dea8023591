//! The EXPRESS file that `ids-lsp.toml` names in place of the built-in IFC schemas.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::express::model::Reader;
use crate::express::{Analysis, File, Key, SchemaId, World};
use crate::ide::Location;
use crate::ifc::Schemas;
use crate::project::Error;
use crate::project::express::shelf;
use crate::project::files::{self, SizeLimit, Source};

#[derive(Debug)]
pub(crate) struct OwnSchema {
    world: Arc<World>,
    schema: SchemaId,
}

impl OwnSchema {
    /// The first schema of a file. It must have no errors, or a check on it could pass by mistake.
    pub fn load(path: &Path, limit: SizeLimit) -> Result<(Self, Schemas), Error> {
        let file = File::new(files::absolute(path), Source::read(path, limit)?.text().into());
        let mut analysis = Analysis::default();
        analysis.update(shelf::with_imports(vec![Arc::new(file)]));
        let world = Arc::clone(analysis.world());
        for (index, file) in world.files.iter().enumerate() {
            if let Some(error) = analysis.diagnostics(index).into_iter().find(|found| found.is_error()) {
                return Err(Error::new(&file.path, error.message).on_line(file.lines.line_of(error.span.start) + 1));
            }
        }
        let schema = world.schemas().find(|&id| world.schema_definition(id).is_some());
        let schema = schema.ok_or_else(|| Error::new(path, "the file holds no SCHEMA"))?;
        let schemas = Schemas::from_express(&world, schema).map_err(|cause| Error::new(path, cause))?;
        Ok((Self { world, schema }, schemas))
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.world.files.iter().map(|file| file.path.clone())
    }

    pub fn declaration(&self, name: &str) -> Option<Location> {
        let item = Reader::new(&self.world).resolve(self.schema, Key::of(name)).known()?;
        let (file, span) =
            (&self.world.files[item.unit.file], self.world.placed(item.unit, self.world.item(item).name.span));
        Some(Location::In { path: file.path.clone(), lines: file.lines.clone(), span })
    }
}
