//! The requirements of one specification, into which rows merge.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::Cardinality;
use crate::ids::sketch::{Demand, FacetSketch, Field, Phrase, Sort};

#[derive(Clone, Default)]
pub(super) struct Requirements {
    pub facets: Vec<FacetSketch>,
    /// For each subject, the facets that take further values.
    open: FxHashMap<FacetSketch, Vec<usize>>,
    /// For each subject, the first facet with a pattern or a limit.
    closed: FxHashMap<FacetSketch, usize>,
}

/// What a later row may add to a requirement, but not contradict.
const DETAILS: [Field; 2] = [Field::DataType, Field::Uri];

/// The required value of a property or an attribute.
pub(super) fn value_of(facet: &FacetSketch) -> Option<&Demand> {
    facet.fields.get(&Field::Value).filter(|_| matches!(facet.sort, Sort::Property | Sort::Attribute))
}

pub(super) fn is_prohibited(facet: &FacetSketch) -> bool {
    facet.text(Field::Cardinality) == Some(Cardinality::Prohibited.word())
}

/// A facet without its instructions, its required value and some more fields.
pub(super) fn subject(facet: &FacetSketch, without: &[Field]) -> FacetSketch {
    let is_kept = |field: Field| {
        field != Field::Instructions
            && !without.contains(&field)
            && (field != Field::Value || value_of(facet).is_none())
    };
    let fields =
        facet.fields.iter().filter(|(field, _)| is_kept(**field)).map(|(field, demand)| (*field, demand.clone()));
    FacetSketch { fields: fields.collect(), ..*facet }
}

impl Requirements {
    /// Rows that differ only in the required value become one list. A prohibition without a value covers any list.
    pub fn merge(&mut self, facet: FacetSketch) {
        // Each detail that a prohibition took on would let more pass.
        let details: &[Field] = if is_prohibited(&facet) { &[] } else { &DETAILS };
        let (key, is_plain) = (subject(&facet, details), value_of(&facet).is_none_or(Demand::is_plain));
        let fits = |index: &usize| {
            let known = &self.facets[*index];
            let agrees = |field| known.fields.get(field).zip(facet.fields.get(field)).is_none_or(|(a, b)| a == b);
            DETAILS.iter().all(agrees) && (is_plain || value_of(known).is_none())
        };
        // Few facets have one subject and differ in their details.
        let mut known = self.open.get(&key).and_then(|all| all.iter().rev().take(16).copied().find(fits));
        if known.is_none() && value_of(&facet).is_none() {
            known = self.closed.get(&key).copied().filter(fits);
        }
        let index = known.unwrap_or(self.facets.len());
        match self.facets.get_mut(index) {
            None => self.facets.push(facet),
            Some(known) => {
                let has_values = value_of(known).is_some();
                let forbids_all = is_prohibited(known) && has_values != value_of(&facet).is_some();
                for (field, demand) in facet.fields {
                    match known.fields.get_mut(&field) {
                        Some(list) if field == Field::Value && has_values => list.choices.extend(demand.choices),
                        Some(_) => {}
                        None => drop(known.fields.insert(field, demand)),
                    }
                }
                if forbids_all {
                    known.fields.remove(&Field::Value);
                    return;
                }
            }
        }
        if !is_plain {
            self.open.get_mut(&key).into_iter().for_each(|all| all.retain(|other| *other != index));
            self.closed.entry(key).or_insert(index);
        } else if known.is_none() {
            self.open.entry(key).or_default().push(index);
        }
    }

    /// Where rows for different objects were thrown together, a limit of one of them holds for none.
    pub fn drop_rival_limits(&mut self, warnings: &mut Vec<Phrase>) {
        let mut values = FxHashMap::<FacetSketch, FxHashSet<Demand>>::default();
        for (facet, value) in self.facets.iter().filter_map(|facet| Some((facet, value_of(facet)?))) {
            values.entry(subject(facet, &[])).or_default().insert(value.clone());
        }
        for mut facet in std::mem::take(self).facets {
            let rival = value_of(&facet).filter(|value| !value.is_plain() && values[&subject(&facet, &[])].len() > 1);
            if let Some(first) = rival.filter(|_| !is_prohibited(&facet)).and_then(|value| value.phrases().next()) {
                let text = "this is not checked: \"Entity-based applicability\" merges its row with one that asks for another value";
                warnings.push(Phrase::new(text, first.origin));
                facet.fields.remove(&Field::Value);
            }
            self.merge(facet);
        }
    }
}
