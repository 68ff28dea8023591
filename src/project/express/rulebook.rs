//! An EXPRESS file whose rules are run on data, and which file that is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shelf;
use crate::evaluation::Program;
use crate::express::{self, Analysis, Key, SchemaId, World};
use crate::ifc::{IfcVersion, Schemas};
use crate::project::files::{self, Source};
use crate::project::{Config, Error, Language, Project};
use crate::report::Finding;

/// One schema of a file, compiled.
pub(crate) struct Rulebook {
    pub world: Arc<World>,
    pub program: Program,
    /// As the user named it.
    path: PathBuf,
    schema: SchemaId,
}

/// The rulebooks of one command. A file is read once.
#[derive(Default)]
pub(crate) struct Rulebooks {
    worlds: FxHashMap<PathBuf, Arc<World>>,
    compiled: FxHashMap<(PathBuf, SchemaId), Arc<Rulebook>>,
    /// For the folder of each project, the file of each schema that its settings name.
    listed: FxHashMap<PathBuf, FxHashMap<Key, PathBuf>>,
    /// The errors of the files. A rule may be lost in one, so no result is clean beside them.
    pub errors: Vec<Finding>,
}

impl Rulebook {
    pub fn path_of(&self, file: usize) -> &Path {
        if file == 0 { &self.path } else { &self.world.files[file].path }
    }

    /// The same schema for reading a model, if it is one of IFC.
    pub fn as_ifc(&self) -> Option<Schemas> {
        let name = &self.program.dictionary.name;
        IfcVersion::nearest(name).and_then(|_| Schemas::from_express(&self.world, self.schema).ok())
    }
}

impl Rulebooks {
    /// The schema `name` of a file, or else its first.
    pub fn get(&mut self, path: &Path, name: &str) -> Result<Arc<Rulebook>, Error> {
        let world = self.world(path)?;
        let schema = schema_for(&world, 0, name).ok_or_else(|| Error::new(path, "the file holds no SCHEMA"))?;
        let compile =
            || Arc::new(Rulebook { program: Program::compile(&world, schema), world, path: path.into(), schema });
        Ok(Arc::clone(self.compiled.entry((path.into(), schema)).or_insert_with(compile)))
    }

    /// The file with the schema `name` among those that a project's settings name.
    pub fn file_in(&mut self, project: &Project, name: &str) -> Result<Option<PathBuf>, Error> {
        if !self.listed.contains_key(&project.root) {
            self.listed.insert(project.root.clone(), listed(project)?);
        }
        Ok(self.listed[&project.root].get(&Key::of(name)).cloned())
    }

    fn world(&mut self, path: &Path) -> Result<Arc<World>, Error> {
        if let Some(world) = self.worlds.get(path) {
            return Ok(Arc::clone(world));
        }
        let source = Source::read(path, Config::of(path).limits.source())?;
        let mut analysis = Analysis::default();
        analysis.update(shelf::with_imports(vec![Arc::new(express::File::new(
            files::absolute(path),
            source.text().into(),
        ))]));
        let world = Arc::clone(analysis.world());
        for (index, file) in world.files.iter().enumerate() {
            let (shown, found) = (if index == 0 { path } else { &file.path }, analysis.diagnostics(index));
            self.errors
                .extend(found.iter().filter(|one| one.is_error()).map(|one| Finding::new(shown, &file.lines, one)));
        }
        self.worlds.insert(path.into(), Arc::clone(&world));
        Ok(world)
    }
}

/// The schema that data names, if the file has it; or else the file's first.
pub(crate) fn schema_for(world: &World, file: usize, name: &str) -> Option<SchemaId> {
    let own = || world.schemas().filter(move |&id| world.schema(id).head.file == file);
    let is_named =
        |&id: &SchemaId| world.schema_definition(id).is_some_and(|own| world.spelling(own).eq_ignore_ascii_case(name));
    own().find(is_named).or_else(|| own().find(|&id| world.schema_definition(id).is_some()))
}

/// Of two files with one schema, the first counts.
fn listed(project: &Project) -> Result<FxHashMap<Key, PathBuf>, Error> {
    let written = project.config.schema.iter().chain(&project.config.schemas);
    let paths: Vec<_> = written.map(|path| project.root.join(path.replace('\\', "/"))).collect();
    let mut listed = FxHashMap::default();
    for path in files::collect(&paths, &[Language::Express], |_| false)? {
        for name in express::syntax::schema_names(Source::read(&path, project.config.limits.source())?.text()) {
            listed.entry(name).or_insert_with(|| path.clone());
        }
    }
    Ok(listed)
}
