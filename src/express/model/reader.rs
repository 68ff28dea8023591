//! The one way in which a check reads the world. It notes each name that an answer depends on.

use std::cell::RefCell;

use super::{Item, ItemId, World};
use crate::express::syntax::{Key, Node};

pub(crate) struct Reader<'w> {
    pub world: &'w World,
    read: RefCell<Vec<Key>>,
}

impl<'w> Reader<'w> {
    pub fn new(world: &'w World) -> Self {
        Self { world, read: RefCell::default() }
    }

    pub(in crate::express) fn depend_on(&self, key: Key) {
        self.read.borrow_mut().push(key);
    }

    /// The names that were read, each once. While no declaration with one of them changes, the answers stand.
    pub(in crate::express) fn into_dependencies(self) -> Box<[Key]> {
        let mut keys = self.read.into_inner();
        keys.sort_unstable();
        keys.dedup();
        keys.into()
    }

    pub fn item(&self, id: ItemId) -> &'w Item {
        let item = self.world.item(id);
        self.depend_on(item.name.key);
        item
    }

    pub fn node(&self, id: ItemId) -> Option<Node<'w>> {
        self.world.unit(id.unit).node(self.item(id).node)
    }

    /// The direct subtypes of an entity, or the types that are based on a type.
    pub fn derived(&self, id: ItemId) -> &'w [ItemId] {
        self.item(id);
        self.world.derived.get(&id).map_or(&[], |ids| ids)
    }

    /// The entities and enumerations, in any schema, that have a member of a name.
    pub fn owners(&self, key: Key) -> &'w [ItemId] {
        self.depend_on(key);
        self.world.owners.get(&key).map_or(&[], |ids| ids)
    }

    /// Whether a unit that does not parse may declare a name.
    pub fn is_doubtful(&self, key: Key) -> bool {
        self.depend_on(key);
        self.world.broken.iter().any(|&unit| self.world.unit(unit).doubtful_names.contains(&key))
    }

    /// The same for the units of one file. The error may be in a schema's head, so its schemas are not told apart.
    pub fn is_doubtful_in(&self, file: usize, key: Key) -> bool {
        self.depend_on(key);
        self.world.broken.iter().any(|&unit| unit.file == file && self.world.unit(unit).doubtful_names.contains(&key))
    }
}
