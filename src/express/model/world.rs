//! All files of a workspace, with the tables that lead from a name to its declaration.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Definition, DefinitionKind, File, Interface, Item, Reader, Unit};
use crate::express::syntax::{Key, Node, UnitKind};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct UnitId {
    pub file: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ItemId {
    pub unit: UnitId,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SchemaId(usize);

type ItemIds = SmallVec<[ItemId; 1]>;

/// Immutable, and quick to build: an edit makes a new one.
#[derive(Debug, Default)]
pub(crate) struct World {
    pub files: Vec<Arc<File>>,
    /// In the order of their units.
    schemas: Vec<Schema>,
    by_name: FxHashMap<Key, SmallVec<[SchemaId; 1]>>,
    /// The direct subtypes of an entity, and the types that are based on a type.
    pub(super) derived: FxHashMap<ItemId, ItemIds>,
    /// The entities that have an attribute of a name, and the enumerations that have such an item.
    pub(super) owners: FxHashMap<Key, ItemIds>,
    pub(super) broken: Vec<UnitId>,
}

/// Declarations outside any schema get one without a name, so that they are still checked.
#[derive(Debug)]
pub(crate) struct Schema {
    /// Its first unit.
    pub head: UnitId,
    /// The index after its last unit.
    pub end: usize,
    /// Of two declarations with one name, the first.
    pub items: FxHashMap<Key, ItemId>,
    pub imports: Vec<Import>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Import {
    pub unit: UnitId,
    /// None where the schema is missing, or the unit does not parse.
    pub source: Option<SchemaId>,
}

impl World {
    pub fn new(files: Vec<Arc<File>>) -> Self {
        let mut world = Self::default();
        for (file, content) in files.iter().enumerate() {
            content.units.iter().enumerate().for_each(|(index, unit)| world.add(UnitId { file, index }, unit));
        }
        world.files = files;
        for index in 0..world.schemas.len() {
            let source = |import: &Import| world.schema_named(world.interface(*import)?.schema.key, import.unit.file);
            let linked = world.schemas[index].imports.iter().map(|import| Import { source: source(import), ..*import });
            world.schemas[index].imports = linked.collect();
        }
        let mut derived = FxHashMap::<_, ItemIds>::default();
        let reader = Reader::new(&world);
        for id in world.items() {
            reader.bases(id).flatten().for_each(|base| derived.entry(base).or_default().push(id));
        }
        Self { derived, ..world }
    }

    fn add(&mut self, id: UnitId, unit: &Unit) {
        if matches!(unit.kind, UnitKind::Preamble | UnitKind::SchemaHead) {
            let named = unit.schema_name.map(|name| self.by_name.entry(name.key).or_default());
            named.into_iter().for_each(|schemas| schemas.push(SchemaId(self.schemas.len())));
            self.schemas.push(Schema { head: id, end: 0, items: FxHashMap::default(), imports: Vec::new() });
        }
        let Some(schema) = self.schemas.last_mut() else { return };
        schema.end = id.index + 1;
        schema.imports.extend((unit.kind == UnitKind::Interface).then_some(Import { unit: id, source: None }));
        self.broken.extend(unit.error.is_some().then_some(id));
        for (index, item) in unit.items.iter().enumerate() {
            let id = ItemId { unit: id, index };
            if item.outer.is_none() {
                schema.items.entry(item.name.key).or_insert(id);
            }
            item.members.iter().for_each(|member| self.owners.entry(member.name.key).or_default().push(id));
        }
    }

    pub fn file_at(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.path == path)
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.files[id.file].units[id.index]
    }

    pub fn units(&self, file: usize) -> impl Iterator<Item = UnitId> + use<> {
        (0..self.files[file].units.len()).map(move |index| UnitId { file, index })
    }

    /// A span of a unit as a span of its file.
    pub fn placed(&self, unit: UnitId, span: Span) -> Span {
        span.shifted(self.files[unit.file].starts[unit.index])
    }

    pub fn item(&self, id: ItemId) -> &Item {
        &self.unit(id.unit).items[id.index]
    }

    pub fn items_of(&self, unit: UnitId) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.unit(unit).items.len()).map(move |index| ItemId { unit, index })
    }

    fn items(&self) -> impl Iterator<Item = ItemId> {
        (0..self.files.len()).flat_map(|file| self.units(file)).flat_map(|unit| self.items_of(unit))
    }

    /// None where its unit does not parse.
    pub fn node(&self, id: ItemId) -> Option<Node<'_>> {
        self.unit(id.unit).node(self.item(id).node)
    }

    pub fn name(&self, id: ItemId) -> &str {
        self.spelling(self.definition(id))
    }

    pub fn spelling(&self, definition: Definition) -> &str {
        self.unit(definition.unit).slice(definition.span)
    }

    pub fn definition(&self, id: ItemId) -> Definition {
        let item = self.item(id);
        Definition { unit: id.unit, span: item.name.span, kind: item.kind }
    }

    /// The item whose name a definition is.
    pub fn item_defined(&self, definition: Definition) -> Option<ItemId> {
        self.items_of(definition.unit).find(|&id| self.item(id).name.span == definition.span)
    }

    pub fn schema(&self, id: SchemaId) -> &Schema {
        &self.schemas[id.0]
    }

    pub fn schemas(&self) -> impl Iterator<Item = SchemaId> + use<> {
        (0..self.schemas.len()).map(SchemaId)
    }

    pub fn schema_of(&self, unit: UnitId) -> SchemaId {
        SchemaId(self.schemas.partition_point(|schema| schema.head <= unit) - 1)
    }

    pub fn schema_units(&self, id: SchemaId) -> impl Iterator<Item = UnitId> + use<> {
        let Schema { head, end, .. } = *self.schema(id);
        (head.index..end).map(move |index| UnitId { index, ..head })
    }

    pub fn schema_definition(&self, id: SchemaId) -> Option<Definition> {
        let unit = self.schema(id).head;
        Some(Definition { unit, span: self.unit(unit).schema_name?.span, kind: DefinitionKind::Schema })
    }

    /// Of several schemas with one name, the one whose path is nearest to that of the file `from`.
    pub fn schema_named(&self, key: Key, from: usize) -> Option<SchemaId> {
        self.by_name.get(&key)?.iter().copied().rev().max_by_key(|&id| self.nearness(id, from))
    }

    /// The file of the schema that `schema_named` takes and another that is as near, from where their paths leave `from`.
    pub fn equally_near(&self, key: Key, from: usize) -> Option<[PathBuf; 2]> {
        let taken = self.schema_named(key, from)?;
        let (file, nearness) = (|id: SchemaId| self.schema(id).head.file, self.nearness(taken, from));
        let is_rival = |&id: &SchemaId| file(id) != file(taken) && self.nearness(id, from) == nearness;
        let rival = self.by_name.get(&key)?.iter().copied().find(is_rival)?;
        Some([taken, rival].map(|id| self.files[file(id)].path.components().skip(nearness).collect()))
    }

    fn nearness(&self, id: SchemaId, from: usize) -> usize {
        let [here, there] = [from, self.schema(id).head.file].map(|file| self.files[file].path.components());
        here.zip(there).take_while(|(a, b)| a == b).count()
    }

    pub fn interface(&self, import: Import) -> Option<&Interface> {
        self.unit(import.unit).interface.as_ref()
    }
}
