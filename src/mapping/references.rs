//! The ways from a declaration to entities, worked out once for all that merely inherit them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, CatalogAttribute, Form, Id, WrittenAttribute};

/// An explicit attribute, and its type.
pub(super) type Reference<'a> = (&'a CatalogAttribute, Id);

pub(super) struct References<'a> {
    catalog: &'a Catalog,
    holders: FxHashSet<Id>,
    /// For each entity, the highest one with the same references; none where it has no references.
    sources: FxHashMap<Id, Option<Id>>,
    by_source: FxHashMap<Id, Rc<[Reference<'a>]>>,
    choices: FxHashMap<Id, Rc<[Id]>>,
    /// The work so far.
    pub steps: usize,
}

impl<'a> References<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        let (sources, by_source, choices) = <_>::default();
        Self { catalog, holders: catalog.entity_holders(), sources, by_source, choices, steps: 0 }
    }

    /// Those of a type's choices that are entities, or admit any.
    pub fn choices(&mut self, id: Id) -> Rc<[Id]> {
        Rc::clone(self.choices.entry(id).or_insert_with(|| {
            let (choices, steps) = self.catalog.choices(id);
            self.steps += steps;
            choices.into_iter().filter(|choice| self.holders.contains(choice)).collect()
        }))
    }

    pub fn of(&mut self, id: Id) -> Rc<[Reference<'a>]> {
        let is_entity = self.catalog.get(id).form == Form::Entity;
        let Some(source) = is_entity.then(|| self.source(id)).flatten() else { return Rc::default() };
        let reference = |one: &'a CatalogAttribute| Some((one, one.declared.filter(|id| self.holders.contains(id))?));
        Rc::clone(self.by_source.entry(source).or_insert_with(|| {
            let lineage = self.catalog.lineage(source).iter();
            self.steps += lineage.map(|&above| 1 + self.catalog.get(above).written.len()).sum::<usize>();
            self.catalog.explicit(source).filter_map(reference).collect()
        }))
    }

    fn source(&mut self, entity: Id) -> Option<Id> {
        let mut pending = vec![entity];
        while let Some(&id) = pending.last() {
            let (own, waiting) = (self.catalog.get(id), pending.len());
            pending.extend(own.supertypes.iter().filter(|above| !self.sources.contains_key(above)));
            if pending.len() == waiting {
                let mut inherited = own.supertypes.iter().filter_map(|above| self.sources[above]);
                let first = inherited.next();
                let differs =
                    inherited.any(|other| Some(other) != first) || own.written.iter().any(|one| self.counts(one));
                self.sources.insert(id, if differs { Some(id) } else { first });
                pending.pop();
            }
        }
        self.sources[&entity]
    }

    /// Whether it may add or change a reference.
    fn counts(&self, written: &WrittenAttribute) -> bool {
        let refers = written.attribute.declared.is_some_and(|id| self.holders.contains(&id));
        written.redeclares.is_some() || written.has_value && refers
    }
}
