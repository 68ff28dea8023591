//! The partOf facet: which objects a relation reaches, and how they must meet the nested facets.

mod comparison;
mod matching;
mod reach;
mod total;
mod wording;

use comparison::ValueComparison;
pub(super) use reach::Reach;
use total::TotalTest;

use super::condition::{Observation, Test};
use super::explanation::Explanation;
use super::facets::EntityTest;
use super::logic;
use super::nested::Nested;
use crate::ids::{Facet, FacetKind, PartOf, Quantifier};
use crate::ifc::{InstanceId, Instances, Model, Partial, Read};

pub(super) struct PartOfTest<'a> {
    model: &'a Model,
    facet: &'a PartOf,
    reach: Reach<'a>,
    entity: Option<EntityTest<'a>>,
    for_every: Vec<Nested<'a>>,
    /// The nested facets that narrow the related objects to the members.
    filters: Vec<Nested<'a>>,
    /// The nested facets that a keyword asks the members to meet, or not to meet.
    subjects: Vec<Nested<'a>>,
    comparisons: Vec<ValueComparison<'a>>,
    totals: Vec<TotalTest<'a>>,
}

/// The first thing that keeps the facet from holding.
#[derive(Clone, Copy)]
enum Miss {
    NotEvery,
    TooFew(usize),
    TooMany(usize),
    NotAll,
    Forbidden,
    NoneMeetsAll,
    NoMatching,
    /// The position of the comparison or total.
    Comparison(usize),
    Total(usize),
}

impl<'a> PartOfTest<'a> {
    pub fn new(model: &'a Model, facet: &'a PartOf) -> Self {
        let quantifier = &facet.quantifier;
        let is_filter = |nested: &&Facet| match quantifier {
            Quantifier::Count { .. } => comparison::asked_by(nested).is_none(),
            Quantifier::All | Quantifier::None => false,
            _ => !matches!(nested.kind, FacetKind::Property(_)),
        };
        let (filters, others): (Vec<_>, Vec<_>) = facet.nested.iter().partition(is_filter);
        let has_subjects = !matches!(quantifier, Quantifier::Count { .. } | Quantifier::Same { .. });
        let totals = if let Quantifier::Count { totals, .. } = quantifier { totals.as_slice() } else { &[] };
        let entity = facet.entity.as_ref().map(|entity| EntityTest::new(model, entity));
        Self {
            model,
            facet,
            reach: Reach::of_facet(model, facet, |other| {
                entity.as_ref().is_none_or(|entity| entity.matches(other) != Ok(false))
            }),
            entity,
            for_every: Nested::all(model, &facet.for_every),
            filters: Nested::all(model, filters),
            comparisons: others.iter().filter_map(|nested| ValueComparison::new(model, nested, quantifier)).collect(),
            subjects: Nested::all(model, others.into_iter().filter(|_| has_subjects)),
            totals: totals.iter().map(|total| TotalTest::new(model, total)).collect(),
        }
    }

    /// Those of the reached objects that match the entity.
    fn related(&self, reached: Partial<Instances>) -> Partial<Instances> {
        kept(reached, |other| self.entity.as_ref().map_or(Ok(true), |entity| entity.matches(other)))
    }

    fn members(&self, related: &Partial<Instances>) -> Partial<Instances> {
        kept(related.clone(), |other| Nested::all_accept(&self.filters, other))
    }

    fn miss(&self, object: InstanceId, related: &Partial<Instances>) -> Read<Option<Miss>> {
        let every = logic::all(related.known.iter().map(|&other| Nested::all_accept(&self.for_every, other)));
        if every == Ok(false) {
            return Ok(Some(Miss::NotEvery));
        }
        let Partial { known: members, gap } = self.members(related);
        let (min, max) = match self.facet.quantifier {
            Quantifier::Count { min, max, .. } => (min, max),
            _ => (1, None),
        };
        if let Some(max) = max.filter(|&max| members.len() > max) {
            return Ok(Some(Miss::TooMany(max)));
        }
        // Further members can change anything but that there are enough.
        let is_count = matches!(self.facet.quantifier, Quantifier::Count { .. });
        let asks_only_for_enough = is_count
            && max.is_none()
            && self.for_every.is_empty()
            && self.comparisons.is_empty()
            && self.totals.is_empty();
        every.and(gap.filter(|_| !asks_only_for_enough || members.len() < min).map_or(Ok(true), Err))?;
        if members.len() < min {
            return Ok(Some(Miss::TooFew(min)));
        }
        let comparisons =
            self.comparisons.iter().enumerate().map(|(at, test)| (test.holds(&members), Miss::Comparison(at)));
        let totals = self.totals.iter().enumerate().map(|(at, test)| (test.holds(object, &members), Miss::Total(at)));
        for (holds, miss) in comparisons.chain(totals).chain(self.keyword(&members)) {
            if !holds? {
                return Ok(Some(miss));
            }
        }
        Ok(None)
    }

    /// Whether the members do what the keyword asks, and the miss if they do not.
    fn keyword(&self, members: &[InstanceId]) -> Option<(Read<bool>, Miss)> {
        let meets_all = members.iter().map(|&member| Nested::all_accept(&self.subjects, member));
        let mut answers =
            members.iter().flat_map(|&member| self.subjects.iter().map(move |facet| facet.accepts(member)));
        Some(match self.facet.quantifier {
            Quantifier::All => (logic::all(meets_all), Miss::NotAll),
            Quantifier::None => (logic::any(answers).map(|is_met| !is_met), Miss::Forbidden),
            Quantifier::Different => (logic::any(meets_all), Miss::NoneMeetsAll),
            Quantifier::OnePerProperty => {
                let meets = |facet: usize, member: usize| self.subjects[facet].accepts(members[member]) == Ok(true);
                let is_complete = matching::is_complete(self.subjects.len(), members.len(), &meets);
                (answers.find(|answer| !is_complete && answer.is_err()).unwrap_or(Ok(is_complete)), Miss::NoMatching)
            }
            _ => return None,
        })
    }
}

/// The objects that meet a test. One of which that is not known leaves a gap.
fn kept(mut objects: Partial<Instances>, meets: impl Fn(InstanceId) -> Read<bool>) -> Partial<Instances> {
    let Partial { known, gap } = &mut objects;
    known.retain(|other| meets(*other).inspect_err(|&cause| *gap = gap.or(Some(cause))) == Ok(true));
    objects
}

impl Test for PartOfTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let reached = self.reach.from(object);
        let is_alone = reached.known.is_empty();
        Ok(match self.miss(object, &self.related(reached))? {
            Some(_) if is_alone => Observation::ABSENT,
            miss => Observation::of(miss.is_none()),
        })
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        self.word_miss(object, breadth)
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        self.word_members(object)
    }
}
