//! What the attributes of an entity can hold once the rules of a profile are applied.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::profile::{Effect, Place, Profile, Rule};
use crate::mapping::catalog::{Attribute, Catalog, Id};

/// The rules, by index, whose `via` names the attribute that led to an instance.
pub(super) type Way = Vec<usize>;

/// Slots that are all filled or all empty. Most have one.
pub(super) type Group<'a> = Vec<Slot<'a>>;

/// An attribute that can refer to an entity.
pub(super) struct Slot<'a> {
    pub attribute: &'a Attribute,
    pub declared: Id,
    /// Empty where the rules allow none.
    pub alternatives: Rc<[Id]>,
    pub required: bool,
    /// Whether no entity that it admits is active. It then counts only where a rule wants it filled.
    is_skipped: bool,
    pub way: Way,
}

impl Slot<'_> {
    pub fn may_be_empty(&self, restricted: bool) -> bool {
        !self.required && (self.attribute.optional || !restricted || self.is_skipped)
    }
}

pub(super) struct Slots<'a> {
    pub catalog: &'a Catalog,
    profile: &'a Profile,
    rules: &'a [Rule],
    alternatives: FxHashMap<Id, Rc<[Id]>>,
    groups: FxHashMap<(Id, Way), Rc<[Group<'a>]>>,
}

impl<'a> Slots<'a> {
    /// With the first `rules` of the profile.
    pub fn new(catalog: &'a Catalog, profile: &'a Profile, rules: usize) -> Self {
        Self { catalog, profile, rules: &profile.rules[..rules], alternatives: <_>::default(), groups: <_>::default() }
    }

    /// The active entities that a type admits, before any rule.
    pub fn alternatives(&mut self, declared: Id) -> Rc<[Id]> {
        let Self { catalog, profile, .. } = *self;
        let active = || catalog.admitted(declared).into_iter().filter(|&id| profile.allows(catalog, id)).collect();
        Rc::clone(self.alternatives.entry(declared).or_insert_with(active))
    }

    pub fn groups(&mut self, entity: Id, way: &Way) -> Rc<[Group<'a>]> {
        let key = (entity, way.clone());
        if let Some(known) = self.groups.get(&key) {
            return Rc::clone(known);
        }
        let attributes = self.catalog.get(entity).explicit();
        let mut groups: Vec<Group> =
            attributes.filter_map(|attribute| Some(vec![self.slot(entity, attribute)?])).collect();
        for (_, rule) in
            self.rules.iter().enumerate().filter(|(index, rule)| rule.via.is_empty() || way.contains(index))
        {
            self.apply(rule, entity, &mut groups);
        }
        groups.retain(|group| group.iter().any(|slot| slot.required || !slot.is_skipped));
        Rc::clone(self.groups.entry(key).or_insert(groups.into()))
    }

    fn slot(&mut self, entity: Id, attribute: &'a Attribute) -> Option<Slot<'a>> {
        let declared = attribute.declared?;
        let alternatives = self.alternatives(declared);
        let way =
            (0..self.rules.len()).filter(|&index| self.names(&self.rules[index].via, entity, attribute)).collect();
        Some(Slot { attribute, declared, is_skipped: alternatives.is_empty(), alternatives, required: false, way })
    }

    fn apply(&self, rule: &Rule, entity: Id, groups: &mut Vec<Group<'a>>) {
        let is_named = |slot: &Slot| self.names(&rule.places, entity, slot.attribute);
        let named = groups.iter_mut().flatten().filter(|slot| is_named(slot));
        match &rule.effect {
            Effect::Require => named.for_each(|slot| slot.required = true),
            Effect::Forbid => named.for_each(|slot| slot.alternatives = Rc::default()),
            Effect::Narrow(to) => named.for_each(|slot| {
                slot.alternatives = slot.alternatives.iter().copied().filter(|id| to.contains(id)).collect()
            }),
            Effect::Tie => {
                let tied: Group = groups.extract_if(.., |group| group.iter().any(is_named)).flatten().collect();
                groups.extend(Some(tied).filter(|tied| !tied.is_empty()));
            }
        }
    }

    fn names(&self, places: &[Place], entity: Id, attribute: &Attribute) -> bool {
        places.iter().any(|Place { entity: holder, attribute: (origin, name), .. }| {
            *origin == attribute.origin
                && name.eq_ignore_ascii_case(&attribute.name)
                && self.catalog.get(entity).is_a(*holder)
        })
    }
}
