//! A mapping, worked out: where each entity and each of its attributes goes.

use std::collections::BTreeMap;

use crate::ifc::{NameKind, Schema};
use crate::mapping::catalog::{Catalog, CatalogAttribute, Id};

pub(crate) struct Mapping<'a> {
    pub(super) source: &'a Catalog,
    pub(super) target: &'a Catalog,
    /// One for each entity of the source.
    pub(super) entries: BTreeMap<Id, Counterparts<'a>>,
}

#[derive(Default)]
pub(super) struct Counterparts<'a> {
    pub targets: Vec<Id>,
    pub transfers: Vec<Transfer<'a>>,
    pub rating: Option<f64>,
    /// The rating of its targets on the way back.
    pub reverse_rating: Option<f64>,
    pub weight: Option<f64>,
    pub parts: Vec<Id>,
}

/// An attribute that arrives, and where.
pub(super) struct Transfer<'a> {
    pub from: &'a CatalogAttribute,
    pub entity: Id,
    pub to: &'a CatalogAttribute,
}

impl Counterparts<'_> {
    pub fn keeps(&self, attribute: &CatalogAttribute) -> bool {
        self.transfers.iter().any(|transfer| std::ptr::eq(transfer.from, attribute))
    }
}

impl<'a> Mapping<'a> {
    pub fn by_name(source: &'a Catalog, target: &'a Catalog) -> Self {
        let mut mapping = Self::without_transfers(source, target);
        mapping.transfer(|_, attribute| vec![attribute.name.clone()]);
        mapping
    }

    /// With the renames that ship for two IFC versions, of which the catalogs are.
    pub fn shipped(source: &'a Catalog, target: &'a Catalog, [old, new]: [&Schema; 2]) -> Self {
        // The renames are written from the older version to the newer, and only that way are they complete.
        if old.version() > new.version() {
            return Self::shipped(target, source, [new, old]).reversed();
        }
        let mut mapping = Self::without_transfers(source, target);
        let heir = |name: &str, from: &Schema, to: &Schema, catalog: &Catalog| {
            catalog.find(NameKind::Class.successor(name, from.version(), to)?)
        };
        let forward = source.entities().filter_map(|id| Some((id, heir(&source.get(id).name, old, new, target)?)));
        let back = target.entities().filter_map(|id| Some((heir(&target.get(id).name, new, old, source)?, id)));
        for (from, to) in forward.chain(back) {
            let targets = &mut mapping.entries.entry(from).or_default().targets;
            if let Err(place) = targets.binary_search(&to) {
                targets.insert(place, to);
            }
        }
        mapping.transfer(|entity, CatalogAttribute { name, .. }| {
            let renamed = NameKind::Attribute { class: &source.get(entity).name }.successor(name, old.version(), new);
            vec![renamed.unwrap_or(name).into()]
        });
        mapping
    }

    /// Each entity goes to its namesake, and no attribute anywhere yet.
    pub(super) fn without_transfers(source: &'a Catalog, target: &'a Catalog) -> Self {
        let entry = |id| Counterparts {
            targets: target.find(&source.get(id).name).into_iter().collect(),
            ..Counterparts::default()
        };
        Self { source, target, entries: source.entities().map(|id| (id, entry(id))).collect() }
    }

    /// Sends each attribute to those attributes of its entity's targets that have one of the given names.
    pub(super) fn transfer(&mut self, names: impl Fn(Id, &CatalogAttribute) -> Vec<String>) {
        for id in self.source.entities() {
            let mut transfers = Vec::new();
            for from in self.source.explicit(id) {
                for name in names(id, from) {
                    let transfer = |&entity: &Id| {
                        Some(Transfer { from, entity, to: self.counterpart((id, from), (entity, &name))? })
                    };
                    transfers.extend(self.entries[&id].targets.iter().filter_map(transfer));
                }
            }
            self.entries.entry(id).or_default().transfers = transfers;
        }
    }

    /// Where an attribute arrives under a name. Several supertypes may each give an entity an attribute of one name;
    /// those pair up by their supertypes, and the rest in order.
    fn counterpart(
        &self,
        (own, from): (Id, &CatalogAttribute),
        (entity, name): (Id, &str),
    ) -> Option<&'a CatalogAttribute> {
        let olds = self.source.explicit(own).filter(|old| old.name.eq_ignore_ascii_case(&from.name));
        let news = self.target.explicit(entity).filter(|new| new.name.eq_ignore_ascii_case(name));
        let are_kin =
            |old: &CatalogAttribute, new: &CatalogAttribute| self.entries[&old.origin].targets.contains(&new.origin);
        news.clone().find(|new| are_kin(from, new)).or_else(|| {
            let spare_olds = olds.clone().filter(|old| !news.clone().any(|new| are_kin(old, new)));
            let spare_news = news.clone().filter(|new| !olds.clone().any(|old| are_kin(old, new)));
            spare_olds.zip(spare_news).find(|(old, _)| std::ptr::eq(*old, from)).map(|(_, new)| new)
        })
    }

    /// Weights and parts describe the source, and are left behind.
    pub(super) fn reversed(&self) -> Self {
        let mut entries: BTreeMap<_, _> = self.target.entities().map(|id| (id, Counterparts::default())).collect();
        for (&id, entry) in &self.entries {
            for &target in &entry.targets {
                let back = entries.entry(target).or_default();
                back.targets.push(id);
                back.rating = back.rating.or(entry.reverse_rating);
            }
            for transfer in &entry.transfers {
                entries.entry(transfer.entity).or_default().transfers.push(Transfer {
                    from: transfer.to,
                    entity: id,
                    to: transfer.from,
                });
            }
        }
        Self { source: self.target, target: self.source, entries }
    }

    /// The entities, each after its parts. Those that are part of themselves, or hold such a one, are missing.
    pub(super) fn parts_first(&self) -> Vec<Id> {
        let (mut waiting, mut wholes) = (BTreeMap::new(), BTreeMap::<Id, Vec<Id>>::new());
        for (&id, entry) in &self.entries {
            waiting.insert(id, entry.parts.len());
            entry.parts.iter().for_each(|&part| wholes.entry(part).or_default().push(id));
        }
        let (mut order, mut next): (Vec<Id>, _) = (waiting.keys().copied().filter(|id| waiting[id] == 0).collect(), 0);
        while let Some(part) = order.get(next) {
            for whole in wholes.remove(part).unwrap_or_default() {
                let left = waiting.entry(whole).and_modify(|left| *left -= 1).or_default();
                order.extend((*left == 0).then_some(whole));
            }
            next += 1;
        }
        order
    }
}
