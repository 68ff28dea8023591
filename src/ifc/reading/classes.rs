//! Instances whose class or identity is in doubt: complex ones, misspelt ones, and those that share an id.

use rustc_hash::FxHashMap;

use super::{Read, Unreadable};
use crate::ifc::faults::Fault;
use crate::ifc::{ClassId, InstanceId, Keyword, Model, ReadError, Schema, Schemas};
use crate::step::{File, Leaf};

/// The file with each complex instance that amounts to one class written as a simple one.
pub(in crate::ifc) fn without_complex_instances(file: File, schema: &Schema) -> Result<File, ReadError> {
    let complex = file.keywords().filter(|&keyword| file.keyword_name(keyword).is_empty());
    let simple = |&instance: &InstanceId| Some(file.as_simple(instance, &in_line(file.leaves(instance)?, schema)?));
    let changes: Vec<_> = complex.flat_map(|keyword| file.instances(keyword)).filter_map(simple).collect();
    if changes.is_empty() { Ok(file) } else { file.overwritten(changes) }
}

/// The leaves from the root class down, if they are one line of descent and hold its attributes.
fn in_line<'a>(leaves: Vec<Leaf<'a>>, schema: &Schema) -> Option<Vec<Leaf<'a>>> {
    let mut classed: Vec<_> =
        leaves.into_iter().map(|leaf| Some((schema.class(leaf.name)?, leaf))).collect::<Option<_>>()?;
    classed.sort_by_key(|(class, _)| *class);
    let (mut above, mut count) = (None, 0);
    for (class, leaf) in &classed {
        count += leaf.values.clone().count();
        if above.replace(*class).is_some_and(|above| !schema.is_a(*class, above))
            || count != schema.attributes(*class).len()
        {
            return None;
        }
    }
    above.map(|_| classed.into_iter().map(|(_, leaf)| leaf).collect())
}

/// Each instance that shares its id with a different one, with a repeat of that id.
pub(in crate::ifc) fn twins(file: &File) -> FxHashMap<InstanceId, InstanceId> {
    let pair = |&repeat: &InstanceId| {
        let first = file.find(file.id(repeat))?;
        let differs = file.keyword(first) != file.keyword(repeat) || file.values(first) != file.values(repeat);
        differs.then_some([(first, repeat), (repeat, repeat)])
    };
    file.duplicates().iter().filter_map(pair).flatten().collect()
}

impl Model {
    #[inline]
    pub fn known_class(&self, instance: InstanceId) -> Read<ClassId> {
        self.class(instance).ok_or_else(|| Unreadable(self.class_fault(instance)))
    }

    pub(in crate::ifc) fn class_fault(&self, instance: InstanceId) -> Fault {
        let keyword = self.keyword(instance);
        if self.keyword_name(keyword).is_empty() { Fault::Complex(instance) } else { Fault::UnknownClass(instance) }
    }

    /// The instances of unknown classes that may be meant as one that is `wanted`: complex ones that have it as a
    /// leaf, and those whose name is one letter off.
    pub fn suspects(&self, wanted: impl Fn(ClassId) -> bool) -> Vec<InstanceId> {
        let (schema, mut found) = (self.schema(), Vec::new());
        let has_wanted_leaf = |&instance: &InstanceId| {
            let is_wanted = |leaf: &Leaf<'_>| schema.class(leaf.name).is_some_and(&wanted);
            self.file.leaves(instance).is_none_or(|leaves| leaves.iter().any(is_wanted))
        };
        for keyword in self.keywords().filter(|&keyword| self.keyword_class(keyword).is_none()) {
            if self.keyword_name(keyword).is_empty() {
                found.extend(self.instances(keyword).iter().copied().filter(has_wanted_leaf));
            } else if self.look_alikes(keyword).iter().any(|&class| wanted(class)) {
                found.extend(self.instances(keyword));
            }
        }
        found.sort();
        found
    }

    /// The classes whose names are one letter from an unknown one, unless some version of IFC has that.
    fn look_alikes(&self, keyword: Keyword) -> &[ClassId] {
        self.look_alikes[keyword.index()].get_or_init(|| {
            let (schema, name) = (self.schema(), self.keyword_name(keyword));
            let is_near = |&class: &ClassId| is_one_letter_off(name.as_bytes(), schema.name(class).as_bytes());
            let near: Box<[_]> = schema.classes().filter(is_near).collect();
            if near.is_empty() || Schemas::any(|schema| schema.class(name).is_some()) { Box::default() } else { near }
        })
    }

    /// Why references to an instance's id may mean another.
    #[inline]
    pub(in crate::ifc) fn twin_of(&self, instance: InstanceId) -> Option<Unreadable> {
        self.twins.get(&instance).map(|&repeat| Unreadable(Fault::DuplicateId(repeat)))
    }
}

/// One letter is another, added or left out, or has changed places with the next.
fn is_one_letter_off(a: &[u8], b: &[u8]) -> bool {
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let start = a.iter().zip(b).take_while(is_same).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(is_same).count();
    let is_swapped = || {
        a.len() == b.len()
            && a[start..start + 2].iter().zip(b[start..start + 2].iter().rev()).all(|pair| is_same(&pair))
    };
    match a.len().max(b.len()) - start - end {
        1 => true,
        2 => is_swapped(),
        _ => false,
    }
}
