//! Which item a name means in a schema. `USE` passes names on to further schemas, and `REFERENCE` does not.

use rustc_hash::FxHashSet;

use super::world::Import;
use super::{ItemId, Reader, SchemaId, UnitId};
use crate::express::syntax::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found<T> {
    Yes(T),
    /// It may come from a schema that is missing or from text that does not parse, so nothing is said.
    Maybe,
    No,
}

impl<T> Found<T> {
    pub fn known(self) -> Option<T> {
        if let Self::Yes(value) = self { Some(value) } else { None }
    }

    pub fn absent(doubtful: bool) -> Self {
        if doubtful { Self::Maybe } else { Self::No }
    }
}

/// An item under the name that it has in some schema.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visible<'w> {
    pub name: &'w str,
    pub item: ItemId,
}

/// A name to look for in a schema, and whether it gets from there to here by `USE`.
type Lead = (SchemaId, Key, bool);

impl<'w> Reader<'w> {
    /// What a name means inside an item: first in the algorithms round it, then in its schema.
    pub fn resolve_in(&self, place: ItemId, key: Key) -> Found<ItemId> {
        let items = &self.world.unit(place.unit).items;
        let mut scopes = std::iter::successors(Some(place.index), |&index| items[index].outer);
        let declared_in = |scope| items.iter().position(|item| item.outer == Some(scope) && item.name.key == key);
        // Constants of a schema share a unit and nest nothing.
        match items.last().and_then(|last| last.outer).and_then(|_| scopes.find_map(declared_in)) {
            Some(index) => Found::Yes(ItemId { index, ..place }),
            None => self.resolve(self.world.schema_of(place.unit), key),
        }
    }

    pub fn resolve(&self, schema: SchemaId, key: Key) -> Found<ItemId> {
        self.depend_on(key);
        let schema = self.world.schema(schema);
        match schema.items.get(&key).map_or_else(|| self.through(&schema.imports, key), |&item| Found::Yes(item)) {
            Found::No => Found::absent(self.is_doubtful_in(schema.head.file, key)),
            found => found,
        }
    }

    /// What a name means to a schema that imports `schema`.
    pub fn exported(&self, schema: SchemaId, key: Key) -> Found<ItemId> {
        self.follow(vec![(schema, key, false)], false)
    }

    /// What some imports bring in under a name.
    pub fn through(&self, imports: &[Import], key: Key) -> Found<ItemId> {
        self.depend_on(key);
        let mut leads = Vec::new();
        let doubtful = self.add_leads(imports.iter(), key, &mut leads);
        self.follow(leads, doubtful)
    }

    /// Breadth first, since schemas may import each other in cycles and in long chains.
    fn follow(&self, mut leads: Vec<Lead>, mut doubtful: bool) -> Found<ItemId> {
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&(schema, key, by_use)) = leads.get(next) {
            next += 1;
            if !seen.insert((schema, key, by_use)) {
                continue;
            }
            let schema = self.world.schema(schema);
            doubtful |= self.is_doubtful_in(schema.head.file, key);
            match schema.items.get(&key) {
                Some(&item) if !by_use || self.item(item).kind.is_type() => return Found::Yes(item),
                _ => {
                    let passes_on = |import: &&Import| self.world.interface(**import).is_none_or(|one| one.is_use);
                    doubtful |= self.add_leads(schema.imports.iter().filter(passes_on), key, &mut leads);
                }
            }
        }
        Found::absent(doubtful)
    }

    /// Returns whether the name may come from where we cannot look, or has its error on an import already.
    fn add_leads<'i>(&self, imports: impl Iterator<Item = &'i Import>, key: Key, leads: &mut Vec<Lead>) -> bool {
        let mut doubtful = false;
        for &import in imports {
            let Some(interface) = self.world.interface(import) else {
                doubtful = true;
                continue;
            };
            let named = interface.names.iter().find(|(_, here)| here.key == key).map(|(there, _)| there.key);
            if named.is_some() || interface.names.is_empty() {
                leads.extend(import.source.map(|source| (source, named.unwrap_or(key), interface.is_use)));
                doubtful |= named.is_some() || import.source.is_none();
            }
        }
        doubtful
    }

    /// All that a schema can name; with `exports_only`, all that it passes on.
    pub fn visible(&self, schema: SchemaId, exports_only: bool) -> Vec<Visible<'w>> {
        let world = self.world;
        let (mut visible, mut seen) = (Vec::new(), FxHashSet::from_iter([schema]));
        let mut pending = vec![(schema, None)];
        while let Some((current, by_use)) = pending.pop() {
            let admits = |item: &ItemId| by_use.is_none_or(|by_use| world.item(*item).kind.can_be_imported(by_use));
            let own = world.schema(current).items.values().copied().filter(admits);
            visible.extend(own.map(|item| Visible { name: world.name(item), item }));
            for &import in &world.schema(current).imports {
                let Some((interface, source)) = world.interface(import).zip(import.source) else { continue };
                if !interface.is_use && (exports_only || current != schema) {
                    continue;
                }
                visible.extend(interface.names.iter().filter_map(|(there, here)| {
                    let item = self.exported(source, there.key).known()?;
                    Some(Visible { name: world.unit(import.unit).slice(here.span), item })
                }));
                if interface.names.is_empty() && seen.insert(source) {
                    pending.push((source, Some(interface.is_use)));
                }
            }
        }
        visible
    }

    /// All that a schema can name, and the types and entities that those inherit from or hold.
    pub fn with_needs(&self, schema: SchemaId) -> Vec<ItemId> {
        let world = self.world;
        let mut items: Vec<ItemId> = self.visible(schema, false).into_iter().map(|visible| visible.item).collect();
        items.sort();
        items.dedup();
        let (mut seen, mut next): (FxHashSet<ItemId>, _) = (items.iter().copied().collect(), 0);
        while let Some(&id) = items.get(next) {
            let named = world.node(id).into_iter().flat_map(|node| node.identifiers());
            let needed = named.filter_map(|name| self.resolve_in(id, name.key()).known());
            items.extend(needed.filter(|&other| world.item(other).kind.is_type() && seen.insert(other)));
            next += 1;
        }
        items
    }

    /// The import that a unit is.
    pub fn import_at(&self, unit: UnitId) -> Option<Import> {
        self.world.schema(self.world.schema_of(unit)).imports.iter().copied().find(|import| import.unit == unit)
    }
}
