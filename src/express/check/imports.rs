//! The head of a schema, and its `USE` and `REFERENCE`.

use rustc_hash::FxHashSet;

use super::{Checker, Wanted};
use crate::express::model::{Found, Interface, Name, Reader, SchemaId};
use crate::express::{DefinitionKind, ItemId, Key, UnitId, World};
use crate::text::{Diagnostic, Severity, words};

impl Checker<'_> {
    pub(super) fn schema_head(&mut self) {
        let Some(name) = self.unit.schema_name else { return };
        self.declare(name, DefinitionKind::Schema);
        let world = self.reader.world;
        if world.schema_named(name.key, self.id.file) != Some(world.schema_of(self.id)) {
            self.duplicate(name, "this file");
        }
    }

    pub(super) fn interface(&mut self) {
        let (Some(interface), Some(import)) = (&self.unit.interface, self.reader.import_at(self.id)) else { return };
        let world = self.reader.world;
        let Some(schema) = self.expect(interface.schema, &Wanted::Schema, import.source.map_or(Found::No, Found::Yes))
        else {
            return;
        };
        world.schema_definition(schema).into_iter().for_each(|definition| self.mention(interface.schema, definition));
        if let Some([taken, rival]) = world.equally_near(interface.schema.key, self.id.file) {
            let (name, taken, rival) = (self.text(interface.schema), taken.display(), rival.display());
            let message = format!("{name} is taken from {taken}, but {rival} declares it too; move one further away");
            self.warning("express-ambiguous-schema", interface.schema.span, message);
        }
        let wanted = Wanted::Export { schema, by_use: interface.is_use };
        for &(there, here) in &interface.names {
            if let Some(item) = self.expect(there, &wanted, self.reader.exported(schema, there.key)) {
                self.imported_name(there, here, item, &wanted);
            }
        }
    }

    fn imported_name(&mut self, there: Name, here: Name, item: ItemId, wanted: &Wanted) {
        let (world, kind) = (self.reader.world, self.reader.item(item).kind);
        self.mention(there, world.definition(item));
        if here != there {
            self.mention(here, world.definition(item));
        }
        if !wanted.admits(kind) {
            let way_out = if kind.can_be_imported(false) { "; import it with REFERENCE FROM" } else { "" };
            let found = words::indefinite(kind.noun());
            let message = format!("expected {}, but {} is {found}{way_out}", wanted.noun(), self.text(there));
            self.error("express-wrong-kind", there.span, message);
            return;
        }
        // A name that is imported singly hides one that comes with a whole schema.
        let schema = world.schema(world.schema_of(self.id));
        let mut rivals = schema.imports.clone();
        rivals.retain(|&import| {
            import.unit <= self.id && world.interface(import).is_some_and(|one| !one.names.is_empty())
        });
        self.reader.depend_on(here.key);
        let rival = schema.items.get(&here.key).copied().or_else(|| self.reader.through(&rivals, here.key).known());
        if rival.is_some_and(|rival| rival != item) {
            let message = format!("{} already means something else in this schema; rename it with AS", self.text(here));
            self.error("express-duplicate-name", here.span, message);
        }
    }
}

/// The imports of a schema that bring in none of the `used` names, with spans in the file.
pub(in crate::express) fn unused_imports(world: &World, id: SchemaId, used: &FxHashSet<Key>) -> Vec<Diagnostic> {
    let (reader, mut found) = (Reader::new(world), Vec::new());
    let is_imported =
        world.schemas().flat_map(|other| &world.schema(other).imports).any(|import| import.source == Some(id));
    for &import in world.schema(id).imports.iter().filter(|import| import.source.is_some()) {
        let Some(interface) = world.interface(import) else { continue };
        let unused = |name| unused(world, import.unit, interface, name);
        if interface.names.is_empty() {
            // A whole USE is how a schema is put together from others.
            let is_used = || used.iter().any(|&key| reader.through(&[import], key) != Found::No);
            found.extend((!interface.is_use && !is_used()).then(|| unused(interface.schema)));
        } else if !(interface.is_use && is_imported) {
            let is_own = |here: &Name| world.schema(id).items.contains_key(&here.key);
            let is_idle = |here: &Name| {
                !used.contains(&here.key) && !is_own(here) && reader.through(&[import], here.key).known().is_some()
            };
            found.extend(interface.names.iter().map(|&(_, here)| here).filter(is_idle).map(unused));
        }
    }
    found
}

fn unused(world: &World, unit: UnitId, interface: &Interface, name: Name) -> Diagnostic {
    // An entity may be in a USE only so that it can have instances.
    let severity = if interface.is_use { Severity::Hint } else { Severity::Warning };
    let message = format!("{} is imported, but nothing in this schema uses it", world.unit(unit).slice(name.span));
    Diagnostic::new(severity, "express-unused-import", world.placed(unit, name.span), message)
}
