//! `rank`: a value must be the extreme among an object's siblings.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::check::condition::{Measured, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::matcher::nearly_equal;
use crate::check::phrase;
use crate::check::related::Reach;
use crate::ids::{Direction, Rank, Relation};
use crate::ifc::{InstanceId, Keyword, Model, Read, Relationship, Unreadable, Way};

/// For each parent, the extreme value among its children of one class, and a child that has it.
type Leaders = FxHashMap<Option<InstanceId>, Read<Leader>>;
type Leader = (f64, InstanceId);

pub(super) struct Ranked<'a, T> {
    model: &'a Model,
    test: T,
    rank: Rank,
    aggregates: Relationship,
    containers: Reach<'a>,
    /// For each keyword of the model.
    leaders: Vec<OnceLock<Read<Leaders>>>,
}

impl<'a, T: Measured> Ranked<'a, T> {
    pub fn new(model: &'a Model, test: T, rank: Rank) -> Self {
        Self {
            model,
            test,
            rank,
            aggregates: Relationship::named(model.schema(), "IfcRelAggregates"),
            containers: Reach::new(model, &Relation::ContainedInSpatialStructure, Direction::Up),
            leaders: model.keywords().map(|_| OnceLock::new()).collect(),
        }
    }

    fn parent(&self, object: InstanceId) -> Read<Option<InstanceId>> {
        match self.model.related(object, self.aggregates, Way::Up).whole()? {
            [] => Ok(self.containers.from(object).whole()?.first().copied()),
            [whole, ..] => Ok(Some(*whole)),
        }
    }

    fn beats(&self, a: f64, b: f64) -> bool {
        if self.rank == Rank::Highest { a > b } else { a < b }
    }

    fn number(&self, object: InstanceId) -> Read<Option<f64>> {
        let values: Vec<_> =
            self.test.data(object)?.iter().map(|datum| self.model.in_si(datum)).collect::<Read<_>>()?;
        let numbers = values.iter().filter_map(|value| value.number());
        Ok(numbers.reduce(|best, other| if self.beats(other, best) { other } else { best }))
    }

    /// The extreme among the object's siblings, and who has it.
    fn leader(&self, object: InstanceId) -> Read<Option<Leader>> {
        let keyword = self.model.keyword(object);
        let leaders = self.leaders[keyword.index()].get_or_init(|| {
            let mut leaders = Leaders::default();
            for &sibling in self.model.instances(keyword) {
                let Some(number) = self.number(sibling).transpose() else { continue };
                let own = number.map(|number| (number, sibling));
                let leader = leaders.entry(self.parent(sibling)?).or_insert(own);
                *leader = leader.and_then(|best| own.map(|own| if self.beats(own.0, best.0) { own } else { best }));
            }
            Ok(leaders)
        });
        leaders.as_ref().map_err(|&cause| cause)?.get(&self.parent(object)?).copied().transpose()
    }

    fn is_extreme(&self, object: InstanceId) -> Read<bool> {
        Ok(self.number(object)?.zip(self.leader(object)?).is_some_and(|(own, (extreme, _))| nearly_equal(own, extreme)))
    }

    fn superlative(&self) -> &'static str {
        if self.rank == Rank::Highest { "the highest" } else { "the lowest" }
    }
}

impl<T: Measured> Test for Ranked<'_, T> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let seen = self.test.observe(object)?;
        Ok(if seen.met && !self.is_extreme(object)? { Observation::of(false) } else { seen })
    }

    fn contradiction(&self, object: InstanceId) -> Option<Unreadable> {
        self.test.contradiction(object)
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        if !self.test.observe(object).is_ok_and(|seen| seen.met) || self.is_extreme(object) != Ok(false) {
            return self.test.why_not(object, breadth);
        }
        let found = format!("{}; expected {}", self.test.evidence(object).message, self.superlative());
        let Ok(Some((_, leader))) = self.leader(object) else {
            return Explanation::new("rank", format!("{found} number"));
        };
        let (extreme, owner) = (
            phrase::data(self.model, &self.test.data(leader).unwrap_or_default()),
            phrase::objects(self.model, &[leader]),
        );
        Explanation::new("rank", format!("{found}, which is {extreme} in {owner}")).about(&[leader])
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        self.test.evidence(object).followed_by(", ").followed_by(self.superlative())
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        self.test.is_about(model, keyword)
    }
}
