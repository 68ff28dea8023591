//! Where a general row lists values, those of more specific rows join its list, or their objects could never pass.

use rustc_hash::FxHashMap;

use super::gathering::Gathered;
use super::requirements::{is_prohibited, subject, value_of};
use crate::ids::sketch::{Demand, FacetSketch, Field, Phrase, Sort};
use crate::table::Unusable;
use crate::table::growth::Growth;

/// One field of an applicability.
type Criterion<'a> = (Sort, Field, &'a Demand);

pub(super) fn widen(all: &mut [Gathered], growth: &mut Growth) -> Result<(), Unusable> {
    for (index, facet, values) in additions(all, growth)? {
        let list = all[index].requirements.facets[facet].fields.get_mut(&Field::Value);
        list.into_iter().zip([values]).for_each(|(list, values)| list.choices.extend(values));
    }
    Ok(())
}

/// Each is a specification, one of its requirements, and values for it.
fn additions(all: &[Gathered], growth: &mut Growth) -> Result<Vec<(usize, usize, Vec<Phrase>)>, Unusable> {
    let merging = || all.iter().enumerate().filter(|(_, one)| one.scope.number.is_none());
    let mut uses = FxHashMap::<Criterion, usize>::default();
    merging().flat_map(|(_, one)| conditions(one)).for_each(|condition| *uses.entry(condition).or_default() += 1);
    // A more specific specification has every condition of a general one, so it finds that by its rarest.
    let mut general = FxHashMap::<_, Vec<(usize, usize)>>::default();
    for (index, one) in merging() {
        let Some(rarest) = conditions(one).min_by_key(|condition| uses[condition]) else { continue };
        lists(one)
            .for_each(|(at, facet, _)| general.entry((rarest, subject(facet, &[]))).or_default().push((index, at)));
    }
    let mut additions = Vec::new();
    for (index, specific) in merging() {
        for (_, facet, list) in lists(specific) {
            let candidates =
                conditions(specific).filter_map(|condition| general.get(&(condition, subject(facet, &[]))));
            for &(other, at) in candidates.flatten().filter(|&&(other, _)| other != index) {
                if includes(&all[other], specific) {
                    growth.admit_values(&list.choices, specific.origin)?;
                    additions.push((other, at, list.choices.clone()));
                }
            }
        }
    }
    Ok(additions)
}

fn conditions(one: &Gathered) -> impl Iterator<Item = Criterion<'_>> {
    let facets = one.scope.applicability.iter();
    facets.flat_map(|facet| facet.fields.iter().map(|(field, demand)| (facet.sort, *field, demand)))
}

/// Of allowed values. What is prohibited for some objects says nothing of the others.
fn lists(one: &Gathered) -> impl Iterator<Item = (usize, &FacetSketch, &Demand)> {
    let facets = one.requirements.facets.iter().enumerate().filter(|(_, facet)| !is_prohibited(facet));
    facets.filter_map(|(at, facet)| Some((at, facet, value_of(facet).filter(|value| value.is_plain())?)))
}

fn includes(general: &Gathered, specific: &Gathered) -> bool {
    let (wide, narrow) = (&general.scope, &specific.scope);
    let is_implied = |facet: &FacetSketch| {
        let has_fields =
            |other: &FacetSketch| facet.fields.iter().all(|(field, own)| other.fields.get(field) == Some(own));
        narrow.applicability.iter().any(|other| other.sort == facet.sort && has_fields(other))
    };
    (wide.cardinality, &wide.section, &general.versions) == (narrow.cardinality, &narrow.section, &specific.versions)
        && wide.applicability.iter().all(is_implied)
}
