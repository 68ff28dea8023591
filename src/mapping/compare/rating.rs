//! Rates one direction of a mapping.

use std::collections::{BTreeMap, BTreeSet};

use super::transfers::{Counterparts, Mapping, Transfer};
use super::{Census, Direction, Loss, LossCause, Pattern, Row};
use crate::mapping::catalog::{CatalogAttribute, Id};
use crate::text::words;

pub(super) fn rate(mapping: &Mapping<'_>, census: Option<&Census>) -> Direction {
    let mut rater = Rater { mapping, census, ratings: BTreeMap::new(), arrivals: BTreeMap::new() };
    for id in mapping.parts_first() {
        rater.ratings.insert(id, rater.rating(id));
        mapping.entries[&id].targets.iter().for_each(|&target| *rater.arrivals.entry(target).or_default() += 1);
    }
    let rows: Vec<Row> = mapping.entries.iter().map(|(&id, entry)| rater.row(id, entry)).collect();
    let used = || mapping.entries.keys().copied().filter(|&id| rater.instances(id) != Some(0));
    let unknown = census.map_or(&[][..], |census| &census.unknown);
    // What the schema does not know cannot be said to arrive.
    let strays = unknown.iter().map(|(name, count)| Loss {
        entity: name.clone(),
        cause: LossCause::Unknown,
        rating: 0.0,
        attributes: Vec::new(),
        instances: Some(*count),
    });
    let stray_count: usize = unknown.iter().map(|(_, count)| count).sum();
    Direction {
        source: mapping.source.name.clone(),
        target: mapping.target.name.clone(),
        quality: mean(rows.iter().map(|row| (row.rating, row.weight)).chain([(0.0, stray_count as f64)])),
        instances: census.map(|_| stray_count + used().filter_map(|id| rater.instances(id)).sum::<usize>()),
        losses: used().filter_map(|id| rater.loss(id)).chain(strays).collect(),
        changes: used().flat_map(|id| changes(mapping, id)).collect::<BTreeSet<_>>().into_iter().collect(),
        rows,
    }
}

/// Of values with their weights.
pub(crate) fn mean(weighted: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let (sum, total) =
        weighted.fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + value * weight, total + weight));
    (total > 0.0).then(|| sum / total)
}

fn is_set(attribute: &CatalogAttribute, values: &[bool]) -> bool {
    attribute.position.is_some_and(|position| values.get(position) == Some(&true))
}

struct Rater<'a> {
    mapping: &'a Mapping<'a>,
    census: Option<&'a Census>,
    ratings: BTreeMap<Id, f64>,
    /// How many entities go to each of the target's.
    arrivals: BTreeMap<Id, usize>,
}

impl Rater<'_> {
    fn usage(&self, id: Id) -> impl Iterator<Item = (&Vec<bool>, &usize)> {
        self.census.and_then(|census| census.usage.get(&id)).into_iter().flatten()
    }

    fn instances(&self, id: Id) -> Option<usize> {
        self.census.map(|_| self.usage(id).map(|(_, count)| count).sum())
    }

    /// Its parts have theirs already.
    fn rating(&self, id: Id) -> f64 {
        let entry = &self.mapping.entries[&id];
        let own = (!entry.targets.is_empty()).then(|| entry.rating.unwrap_or_else(|| self.share(id, entry)));
        let all = entry.parts.iter().map(|part| self.ratings[part]).chain(own);
        mean(all.map(|rating| (rating, 1.0))).unwrap_or(0.0)
    }

    /// Of its attributes, those that arrive. With a model, the mean over its instances, for the attributes that each sets.
    fn share(&self, id: Id, entry: &Counterparts) -> f64 {
        let among = |counts: &dyn Fn(&CatalogAttribute) -> bool| {
            let counted = self.mapping.source.explicit(id).filter(|attribute| counts(attribute));
            mean(counted.map(|attribute| (f64::from(u8::from(entry.keeps(attribute))), 1.0))).unwrap_or(1.0)
        };
        let by_instance = self.usage(id).map(|(values, &count)| (among(&|one| is_set(one, values)), count as f64));
        mean(by_instance).unwrap_or_else(|| among(&|_| true))
    }

    fn row(&self, id: Id, entry: &Counterparts) -> Row {
        let attributes = self.mapping.source.explicit(id);
        let is_shared = entry.targets.iter().any(|target| self.arrivals[target] > 1);
        Row {
            entity: self.mapping.source.name_of(id),
            targets: entry.targets.iter().map(|&target| self.mapping.target.name_of(target)).collect(),
            pattern: match (is_shared, entry.targets.len()) {
                (_, 0) => Pattern::Deletion,
                (false, 1) => Pattern::Copy,
                (false, _) => Pattern::Splitting,
                (true, 1) => Pattern::Combining,
                (true, _) => Pattern::Multiple,
            },
            rating: self.ratings[&id],
            weight: entry.weight.unwrap_or(1.0) * self.instances(id).unwrap_or(1) as f64,
            kept: attributes.clone().filter(|attribute| entry.keeps(attribute)).count(),
            attributes: attributes.count(),
        }
    }

    fn loss(&self, id: Id) -> Option<Loss> {
        let (entry, own, rating) = (&self.mapping.entries[&id], self.mapping.source.get(id), self.ratings[&id]);
        let is_used =
            |one: &CatalogAttribute| self.census.is_none() || self.usage(id).any(|(values, _)| is_set(one, values));
        let lost = self.mapping.source.explicit(id).filter(|attribute| !entry.keeps(attribute) && is_used(attribute));
        let attributes: Vec<_> = lost.map(|attribute| attribute.name.clone()).collect();
        let cause = match entry {
            // A given rating does not bring an attribute back.
            _ if rating >= 1.0 && (entry.rating.is_none() || attributes.is_empty()) => return None,
            _ if entry.parts.iter().any(|part| self.ratings[part] < 1.0) => LossCause::Parts,
            _ if entry.targets.is_empty() => LossCause::Deleted,
            Counterparts { rating: Some(_), .. } => LossCause::Given,
            _ => LossCause::Attributes,
        };
        Some(Loss { entity: own.name.clone(), cause, rating, attributes, instances: self.instances(id) })
    }
}

/// An attribute is named by the entity that declares it, so that all subtypes give the same line.
fn changes(mapping: &Mapping<'_>, id: Id) -> Vec<String> {
    let Mapping { source, target, entries } = mapping;
    let (own, entry, mut changes) = (source.get(id), &entries[&id], Vec::new());
    if !own.is_abstract && !entry.targets.is_empty() && entry.targets.iter().all(|&id| target.get(id).is_abstract) {
        changes.push(format!("{} becomes abstract", own.name));
    }
    for Transfer { from, to, .. } in &entry.transfers {
        let mut note = |change: String| {
            changes.push(format!(
                "{}.{} {change}",
                source.name_of(from.redeclared_in.unwrap_or(from.origin)),
                from.name
            ));
        };
        if from.optional && !to.optional {
            note("becomes mandatory".into());
        }
        let old_items = from.declared.map(|id| source.items(id)).unwrap_or_default();
        let new_items = to.declared.map(|id| target.items(id)).unwrap_or_default();
        if !old_items.is_empty() && !new_items.is_empty() && from.aggregates == to.aggregates {
            let gone = words::list(old_items.iter().filter(|item| !new_items.contains(item)), "and", 6);
            Some(gone).filter(|gone| !gone.is_empty()).into_iter().for_each(|gone| note(format!("loses {gone}")));
        } else if !from.type_text().eq_ignore_ascii_case(&to.type_text()) {
            note(format!("changes from {} to {}", from.type_text(), to.type_text()));
        }
    }
    changes
}
