//! The partOf facet: which objects a relation reaches, and how they must meet the nested facets.

mod comparison;
mod matching;
mod reach;
mod total;
mod wording;

use comparison::ValueComparison;
pub(super) use reach::Reach;
use total::TotalTest;

use super::condition::{Explanation, Nested, Observation, Test};
use super::facets::EntityTest;
use crate::ids::{Facet, FacetKind, PartOf, Quantifier};
use crate::ifc::{InstanceId, Instances, Model};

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
        Self {
            model,
            facet,
            reach: Reach::new(model, &facet.relation, facet.direction),
            entity: facet.entity.as_ref().map(|entity| EntityTest::new(model, entity)),
            for_every: Nested::all(model, &facet.for_every),
            filters: Nested::all(model, filters),
            comparisons: others.iter().filter_map(|nested| ValueComparison::new(model, nested, quantifier)).collect(),
            subjects: Nested::all(model, others.into_iter().filter(|_| has_subjects)),
            totals: totals.iter().map(|total| TotalTest::new(model, total)).collect(),
        }
    }

    /// Those of the reached objects that match the entity.
    fn related(&self, mut reached: Instances) -> Instances {
        reached.retain(|other| self.entity.as_ref().is_none_or(|entity| entity.matches(*other)));
        reached
    }

    fn members(&self, related: &[InstanceId]) -> Instances {
        related.iter().copied().filter(|&other| Nested::all_accept(&self.filters, other)).collect()
    }

    fn miss(&self, related: &[InstanceId]) -> Option<Miss> {
        if !related.iter().all(|&other| Nested::all_accept(&self.for_every, other)) {
            return Some(Miss::NotEvery);
        }
        let members = self.members(related);
        let (min, max) = match self.facet.quantifier {
            Quantifier::Count { min, max, .. } => (min, max),
            _ => (1, None),
        };
        ((members.len() < min).then_some(Miss::TooFew(min)))
            .or_else(|| max.filter(|&max| members.len() > max).map(Miss::TooMany))
            .or_else(|| self.comparisons.iter().position(|test| !test.holds(&members)).map(Miss::Comparison))
            .or_else(|| self.totals.iter().position(|test| !test.holds(&members)).map(Miss::Total))
            .or_else(|| self.keyword_miss(&members))
    }

    fn keyword_miss(&self, members: &[InstanceId]) -> Option<Miss> {
        let meets_all = |&member: &InstanceId| Nested::all_accept(&self.subjects, member);
        let meets_any = |&member: &InstanceId| self.subjects.iter().any(|facet| facet.accepts(member));
        match self.facet.quantifier {
            Quantifier::All if !members.iter().all(meets_all) => Some(Miss::NotAll),
            Quantifier::None if members.iter().any(meets_any) => Some(Miss::Forbidden),
            Quantifier::Different if !members.iter().any(meets_all) => Some(Miss::NoneMeetsAll),
            Quantifier::OnePerProperty => {
                let meets = |facet: usize, member: usize| self.subjects[facet].accepts(members[member]);
                (!matching::is_complete(self.subjects.len(), members.len(), &meets)).then_some(Miss::NoMatching)
            }
            _ => None,
        }
    }
}

impl Test for PartOfTest<'_> {
    fn observe(&self, object: InstanceId) -> Observation {
        let reached = self.reach.from(object);
        let is_alone = reached.is_empty();
        match self.miss(&self.related(reached)) {
            Some(_) if is_alone => Observation::ABSENT,
            miss => Observation::of(miss.is_none()),
        }
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        self.word_miss(object, breadth)
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        self.word_members(object)
    }
}
