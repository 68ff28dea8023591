//! A mapping file: renames, splits, merges, deletions, given ratings and weights.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::transfers::{Counterparts, Mapping};
use crate::mapping::catalog::{Catalog, CatalogAttribute, Id};
use crate::mapping::stored::{self, Mistakes};
use crate::text::{Diagnostic, NameList};

/// A `.mapping.toml` file as it is written.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MappingFile {
    version: u32,
    /// What `lint` checks the names against.
    pub source: Option<toml::Spanned<String>>,
    pub target: Option<toml::Spanned<String>>,
    entity: Vec<WrittenRow>,
}

type Number = Option<toml::Spanned<f64>>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct WrittenRow {
    from: NameList,
    to: Option<NameList>,
    #[serde(default)]
    attributes: BTreeMap<toml::Spanned<String>, NameList>,
    rating: Number,
    reverse_rating: Number,
    approximation: Option<Approximation>,
    weight: Number,
    #[serde(default)]
    parts: NameList,
}

/// One measure, such as an area, before and after.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Approximation {
    source: toml::Spanned<f64>,
    target: f64,
}

impl MappingFile {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        stored::parse(text)
    }

    pub fn resolve<'a>(&self, source: &'a Catalog, target: &'a Catalog) -> Result<Mapping<'a>, Vec<Diagnostic>> {
        let mut resolver = Resolver {
            mapping: Mapping::without_transfers(source, target),
            rows: BTreeMap::new(),
            mistakes: Mistakes::default(),
        };
        self.entity.iter().for_each(|row| resolver.row(row));
        let Resolver { mut mapping, rows, mut mistakes } = resolver;
        let sound = BTreeSet::from_iter(mapping.parts_first());
        for (&id, row) in rows.iter().filter(|(id, _)| !sound.contains(id)) {
            mistakes
                .invalid_rule(row.parts.span, format!("the parts of {} lead round in a circle", source.name_of(id)));
        }
        // A row's attributes hold for subtypes too, and the nearest row decides.
        mapping.transfer(|entity, CatalogAttribute { name: own, origin, .. }| {
            let holders =
                source.lineage(entity).iter().rev().filter(|&&id| rows.contains_key(&id) && source.is_a(id, *origin));
            let mut renames = holders.filter_map(|id| rows.get(id)).flat_map(|row| &row.attributes);
            let given = renames.find(|(name, _)| name.get_ref().eq_ignore_ascii_case(own));
            given.map_or_else(|| vec![own.clone()], |(_, to)| to.iter().map(|name| name.value.clone()).collect())
        });
        mistakes.or(mapping)
    }
}

struct Resolver<'a, 'f> {
    mapping: Mapping<'a>,
    rows: BTreeMap<Id, &'f WrittenRow>,
    mistakes: Mistakes,
}

impl<'f> Resolver<'_, 'f> {
    fn row(&mut self, row: &'f WrittenRow) {
        let Mapping { source, target, .. } = self.mapping;
        if row.from.is_empty() {
            self.mistakes.invalid_rule(row.from.span, "name at least one entity in from");
        }
        let sources = self.sources(row);
        let given = row.to.as_ref().map(|names| self.mistakes.entities(target, names));
        let (rating, reverse_rating) =
            (self.rating(row), self.number(&row.reverse_rating, 1.0, "a rating is from 0 to 1"));
        let weight = self.number(&row.weight, 1e15, "a weight is from 0 to 1e15");
        let (parts, mut all_targets) = (self.mistakes.entities(source, &row.parts), Vec::new());
        for &id in &sources {
            let entry = self.mapping.entries.entry(id).or_default();
            let targets = BTreeSet::from_iter(given.as_ref().unwrap_or(&entry.targets).iter().copied());
            all_targets.extend(&targets);
            *entry = Counterparts {
                targets: Vec::from_iter(targets),
                transfers: Vec::new(),
                rating,
                reverse_rating,
                weight,
                parts: parts.clone(),
            };
        }
        let is_deleted =
            !sources.is_empty() && all_targets.is_empty() && row.to.as_ref().is_none_or(|to| to.is_empty());
        if is_deleted && (rating.is_some() || row.attributes.values().any(|names| !names.is_empty())) {
            let message =
                format!("this goes nowhere in {}, so nothing of it can arrive; name its target in to", target.name);
            self.mistakes.invalid_rule(row.from.span, message);
        }
        for (from, to) in &row.attributes {
            self.mistakes.attribute(source, &sources, &from.clone().into());
            to.iter().for_each(|name| _ = self.mistakes.attribute(target, &all_targets, name));
        }
    }

    fn sources(&mut self, row: &'f WrittenRow) -> Vec<Id> {
        let mut sources = Vec::new();
        for name in row.from.iter() {
            let Some(id) = self.mistakes.entity(self.mapping.source, name) else { continue };
            if self.rows.insert(id, row).is_some() {
                let message = format!("{} has a row already; to split it, list all its targets in one to", name.value);
                self.mistakes.invalid_rule(name.span, message);
            }
            sources.push(id);
        }
        sources
    }

    fn rating(&mut self, row: &WrittenRow) -> Option<f64> {
        let given = self.number(&row.rating, 1.0, "a rating is from 0 to 1");
        let Some(Approximation { source, target }) = &row.approximation else { return given };
        let error = ((source.get_ref() - target) / source.get_ref()).abs();
        if row.rating.is_some() {
            self.mistakes.invalid_rule(source.span(), "give a rating or an approximation, not both");
        } else if !error.is_finite() {
            self.mistakes.invalid_rule(source.span(), "an approximation takes two finite numbers, and source is not 0");
        }
        Some((1.0 - error).max(0.0))
    }

    fn number(&mut self, written: &Number, most: f64, rule: &str) -> Option<f64> {
        let written = written.as_ref()?;
        if !(0.0..=most).contains(written.get_ref()) {
            self.mistakes.invalid_rule(written.span(), format!("{rule}, not {}", written.get_ref()));
        }
        Some(*written.get_ref())
    }
}
