//! What the attributes of an entity can hold once the rules of a profile are applied.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::profile::{ClassAttribute, Effect, Profile, ProfileRule};
use crate::mapping::catalog::{Catalog, CatalogAttribute, Id};

/// The rules, by index, whose `via` names the attribute that led to an instance.
pub(super) type Via = Vec<usize>;

/// Sockets that are all filled or all empty. Most have one.
pub(super) type SocketGroup<'a> = Vec<Socket<'a>>;

/// An attribute that can refer to an entity.
pub(super) struct Socket<'a> {
    pub attribute: &'a CatalogAttribute,
    pub declared: Id,
    /// Empty where the rules allow none.
    pub alternatives: Rc<[Id]>,
    pub required: bool,
    /// Whether no entity that it admits is active. It then counts only where a rule wants it filled.
    is_skipped: bool,
    pub way: Via,
}

impl Socket<'_> {
    pub fn may_be_empty(&self, restricted: bool) -> bool {
        !self.required && (self.attribute.optional || !restricted || self.is_skipped)
    }
}

pub(super) struct Sockets<'a> {
    pub catalog: &'a Catalog,
    profile: &'a Profile,
    rules: &'a [ProfileRule],
    alternatives: FxHashMap<Id, Rc<[Id]>>,
    groups: FxHashMap<(Id, Via), Rc<[SocketGroup<'a>]>>,
}

impl<'a> Sockets<'a> {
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

    pub fn groups(&mut self, entity: Id, way: &Via) -> Rc<[SocketGroup<'a>]> {
        let key = (entity, way.clone());
        if let Some(known) = self.groups.get(&key) {
            return Rc::clone(known);
        }
        let attributes = self.catalog.explicit(entity);
        let mut groups: Vec<SocketGroup> =
            attributes.filter_map(|attribute| Some(vec![self.socket(entity, attribute)?])).collect();
        for (_, rule) in
            self.rules.iter().enumerate().filter(|(index, rule)| rule.via.is_empty() || way.contains(index))
        {
            self.apply(rule, entity, &mut groups);
        }
        groups.retain(|group| group.iter().any(|socket| socket.required || !socket.is_skipped));
        Rc::clone(self.groups.entry(key).or_insert(groups.into()))
    }

    fn socket(&mut self, entity: Id, attribute: &'a CatalogAttribute) -> Option<Socket<'a>> {
        let declared = attribute.declared?;
        let alternatives = self.alternatives(declared);
        let way =
            (0..self.rules.len()).filter(|&index| self.names(&self.rules[index].via, entity, attribute)).collect();
        Some(Socket { attribute, declared, is_skipped: alternatives.is_empty(), alternatives, required: false, way })
    }

    fn apply(&self, rule: &ProfileRule, entity: Id, groups: &mut Vec<SocketGroup<'a>>) {
        let is_named = |socket: &Socket| self.names(&rule.places, entity, socket.attribute);
        let named = groups.iter_mut().flatten().filter(|socket| is_named(socket));
        match &rule.effect {
            Effect::Require => named.for_each(|socket| socket.required = true),
            Effect::Forbid => named.for_each(|socket| socket.alternatives = Rc::default()),
            Effect::Narrow(to) => named.for_each(|socket| {
                socket.alternatives = socket.alternatives.iter().copied().filter(|id| to.contains(id)).collect()
            }),
            Effect::Tie => {
                let tied: SocketGroup = groups.extract_if(.., |group| group.iter().any(is_named)).flatten().collect();
                groups.extend(Some(tied).filter(|tied| !tied.is_empty()));
            }
        }
    }

    fn names(&self, places: &[ClassAttribute], entity: Id, attribute: &CatalogAttribute) -> bool {
        places.iter().any(|ClassAttribute { entity: holder, attribute: (origin, name), .. }| {
            *origin == attribute.origin
                && name.eq_ignore_ascii_case(&attribute.name)
                && self.catalog.is_a(entity, *holder)
        })
    }
}
