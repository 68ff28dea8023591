//! Which rows make one specification.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::requirements::Requirements;
use super::row::Entry;
use crate::ids::Cardinality;
use crate::ids::sketch::{Caption, FacetSketch, Origin, Phrase};
use crate::ifc::IfcVersion;
use crate::table::Unusable;
use crate::table::growth::{Growth, MOST_SPECIFICATIONS};
use crate::table::selection::Audience;
use crate::text::words;

/// What rows must share to merge, besides their versions and perhaps their name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Scope {
    pub number: Option<String>,
    /// One phase, role or use case for each of the workbook's file separators.
    pub section: Vec<String>,
    pub cardinality: Cardinality,
    pub applicability: Vec<FacetSketch>,
}

/// A specification in the making.
#[derive(Clone)]
pub(super) struct Gathered {
    pub origin: Origin,
    pub scope: Scope,
    pub versions: Vec<IfcVersion>,
    /// Whether no cell names its versions, so that it is for those that have its names.
    pub is_for_any_version: bool,
    pub captions: BTreeMap<Caption, Phrase>,
    pub audience: Audience,
    pub requirements: Requirements,
    pub flaws: Vec<Phrase>,
    pub warnings: Vec<Phrase>,
    /// Whether it is one of several that a list in an applicability gave. Such a one merges whatever its name.
    pub is_split: bool,
}

/// The specifications of one scope and one list of versions.
#[derive(Default)]
struct Peers {
    by_name: FxHashMap<Option<Phrase>, usize>,
    last: Option<usize>,
    last_split: Option<usize>,
}

#[derive(Default)]
pub(super) struct Gathering {
    pub all: Vec<Gathered>,
    pub growth: Growth,
    peers: FxHashMap<(Scope, Vec<IfcVersion>), Peers>,
}

impl Gathering {
    pub fn add(&mut self, mut entry: Entry, separators: &[usize]) -> Result<(), Unusable> {
        // Splitting a required list would ask for an object of each kind.
        let is_whole = entry.number.is_some() || entry.cardinality == Cardinality::Required;
        let united = entry.applicability.iter().filter(|_| is_whole).map(|facet| {
            facet.united().unwrap_or_else(|cause| {
                entry.flaws.push(Phrase::new(cause, facet.origin));
                facet.first()
            })
        });
        let united: Vec<_> = united.collect();
        let counts: Vec<usize> =
            entry.applicability.iter().map(|facet| if is_whole { 1 } else { facet.count() }).collect();
        let sections = separators.iter().map(|&index| entry.audience[index].len().max(1));
        let sizes: Vec<usize> = sections.chain(counts.iter().copied()).collect();
        let total = sizes.iter().copied().fold(1, usize::saturating_mul);
        if total > MOST_SPECIFICATIONS {
            return self.growth.admit(total, [], entry.origin);
        }
        for index in 0..total {
            let digits = digits(index, &sizes);
            let mut audience = entry.audience.clone();
            for (&which, &digit) in separators.iter().zip(&digits) {
                audience[which] = Vec::from_iter(entry.audience[which].get(digit).cloned());
            }
            let facets = entry.applicability.iter().zip(&digits[separators.len()..]);
            let scope = Scope {
                number: entry.number.clone(),
                section: separators.iter().map(|&which| audience[which].concat()).collect(),
                cardinality: entry.cardinality,
                applicability: if is_whole {
                    united.clone()
                } else {
                    facets.map(|(one, &digit)| one.nth(digit)).collect()
                },
            };
            self.growth.admit(self.all.len(), scope.applicability.iter().chain(&entry.requirements), entry.origin)?;
            self.growth
                .admit_values(entry.captions.values().chain(&entry.flaws).filter(|_| index > 0), entry.origin)?;
            self.merge(&entry, scope, audience, counts.iter().any(|&count| count > 1));
        }
        Ok(())
    }

    fn merge(&mut self, entry: &Entry, scope: Scope, audience: Audience, is_split: bool) {
        let name = entry.captions.get(&Caption::Name);
        let name_key = name.filter(|_| scope.number.is_none()).cloned();
        let peers = self.peers.entry((scope.clone(), entry.versions.clone())).or_default();
        let known = if is_split { peers.last } else { peers.by_name.get(&name_key).copied().max(peers.last_split) };
        let index = known.unwrap_or(self.all.len());
        if known.is_none() {
            peers.last = Some(index);
            match is_split {
                true => peers.last_split = Some(index),
                false => peers.by_name.extend([(name_key, index)]),
            }
            let (origin, is_for_any_version) = (entry.origin, entry.versions.is_empty());
            let versions = if is_for_any_version { IfcVersion::ALL.into() } else { entry.versions.clone() };
            let (captions, audience, requirements, flaws, warnings) = <_>::default();
            self.all.push(Gathered {
                origin,
                scope,
                versions,
                is_for_any_version,
                captions,
                audience,
                requirements,
                flaws,
                warnings,
                is_split,
            });
        }
        let target = &mut self.all[index];
        target.absorb(&entry.captions, &audience, &entry.requirements, &entry.flaws);
        // The name of a specific row says more than that of a general one.
        target.captions.extend(name.filter(|_| !is_split && target.is_split).map(|name| (Caption::Name, name.clone())));
    }
}

impl Gathered {
    pub fn absorb(
        &mut self,
        captions: &BTreeMap<Caption, Phrase>,
        audience: &Audience,
        facets: &[FacetSketch],
        flaws: &[Phrase],
    ) {
        if let Some((own, other)) = self.captions.get(&Caption::Name).zip(captions.get(&Caption::Name))
            && own != other
            && self.scope.number.is_none()
        {
            let [first, second] = [own, other].map(|name| words::quoted(&name.text));
            let text = format!(
                "{first} and {second} become one specification that allows the values of both, because of a row \
                with | in its applicability; a SpecificationNumber keeps rows apart"
            );
            self.warnings.push(Phrase::new(text, other.origin));
        }
        for (caption, text) in captions {
            self.captions.entry(*caption).or_insert_with(|| text.clone());
        }
        self.audience.iter_mut().zip(audience).for_each(|(own, more)| own.extend_from_slice(more));
        match self.scope.number {
            Some(_) => self.requirements.facets.extend_from_slice(facets),
            None => facets.iter().for_each(|facet| self.requirements.merge(facet.clone())),
        }
        self.flaws.extend_from_slice(flaws);
    }
}

/// An index as one digit for each size, of which the last changes fastest.
fn digits(mut index: usize, sizes: &[usize]) -> Vec<usize> {
    let mut digits = vec![0; sizes.len()];
    for (digit, size) in digits.iter_mut().zip(sizes).rev() {
        (*digit, index) = (index % size, index / size);
    }
    digits
}
