//! The catalog of a built-in schema or of an EXPRESS file.

use std::path::Path;
use std::sync::Arc;

use super::shelf;
use crate::express::{Analysis, File, SchemaId, World};
use crate::ifc::{IfcVersion, Schemas};
use crate::mapping::Catalog;
use crate::project::files::{self, Source};
use crate::project::{Config, Error};

pub(crate) fn built_in(schema: &Path) -> Option<IfcVersion> {
    schema.to_str()?.parse().ok()
}

/// A built-in schema, or all the schemas of a file.
pub(crate) fn catalog(schema: &Path) -> Result<Catalog, Error> {
    if let Some(version) = built_in(schema) {
        return Ok(Catalog::of_ifc(Schemas::default().get(version)));
    }
    if !schema.exists() {
        return Err(Error::new(
            schema,
            format!("no such file; the built-in schemas are {}", IfcVersion::listed("and")),
        ));
    }
    let source = Source::read(schema, Config::of(schema).limits.source())?;
    let world =
        World::new(shelf::with_imports(vec![Arc::new(File::new(files::absolute(schema), source.text().into()))]));
    let own: Vec<_> = world.schemas().filter(|&id| world.schema(id).head.file == 0).collect();
    if own.iter().all(|&id| world.schema_definition(id).is_none()) {
        return Err(Error::new(schema, "the file holds no SCHEMA"));
    }
    catalog_in(&world, &own)
}

/// An error that leaves the structure in doubt is refused. One in a rule or a function is no obstacle.
pub(crate) fn catalog_in(world: &World, schemas: &[SchemaId]) -> Result<Catalog, Error> {
    Catalog::of(world, schemas).map_err(|unit| {
        let (file, mut analysis) = (&world.files[unit.file], Analysis::default());
        analysis.update(world.files.clone());
        let errors: Vec<_> = analysis.diagnostics(unit.file).into_iter().filter(|found| found.is_error()).collect();
        let start = file.starts[unit.index];
        let cause = errors.iter().find(|error| error.span.start >= start).or(errors.first());
        Error::new(&file.path, cause.map_or("this declaration cannot be resolved", |cause| &cause.message))
            .on_line(file.lines.line_of(cause.map_or(start, |cause| cause.span.start)) + 1)
    })
}
