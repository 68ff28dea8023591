//! A facet compiled for one model, and what its cardinality makes of what it observes.

use std::ops::BitOr;

use super::facets;
use super::memo::Memo;
use crate::ids::{Cardinality, Facet};
use crate::ifc::{Data, InstanceId, Keyword, Model};

/// What each kind of facet can say about an object. Only the two methods that word something may allocate.
pub(super) trait Test: Sync {
    fn observe(&self, object: InstanceId) -> Observation;

    /// Why the observation does not hold, in detail for at most `breadth` related objects. What is wrong comes before
    /// what is lacking.
    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation;

    /// What the object has that meets the facet, under the code for having it when it is prohibited.
    fn evidence(&self, object: InstanceId) -> Explanation;

    /// Whether an applicability that starts with this facet looks at a class.
    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        model.keyword_is_a(keyword, "IfcObjectDefinition")
    }
}

/// A test of values that can also be ranked, compared and totalled.
pub(super) trait Measured: Test {
    /// The values under the facet's name, whether or not they meet its constraint.
    fn data(&self, object: InstanceId) -> Data<'_>;

    /// What those values are called: "FireRating in Pset_DoorCommon".
    fn subject(&self) -> String;

    /// The facet's constraint on them, in words.
    fn wanted(&self) -> Option<&str>;
}

/// What was found among all that a facet's names match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Observation {
    /// Something meets the facet.
    pub met: bool,
    /// Something is there and does not.
    pub wrong: bool,
    /// One of the matched sets lacks the property.
    pub lacking: bool,
}

impl Observation {
    pub const ABSENT: Self = Self { met: false, wrong: false, lacking: false };
    pub const LACKING: Self = Self { lacking: true, ..Self::ABSENT };

    /// For something that is there.
    pub fn of(met: bool) -> Self {
        Self { met, wrong: !met, lacking: false }
    }

    /// For things of which one must meet the facet.
    pub fn of_any<T: Copy>(things: &[T], meets: impl Fn(T) -> bool) -> Self {
        if things.is_empty() { Self::ABSENT } else { Self::of(things.iter().copied().any(meets)) }
    }

    pub fn holds(self) -> bool {
        self == Self::of(true)
    }
}

impl BitOr for Observation {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { met: self.met | other.met, wrong: self.wrong | other.wrong, lacking: self.lacking | other.lacking }
    }
}

/// A reason, before it is tied to a requirement.
pub(super) struct Explanation {
    pub code: &'static str,
    pub message: String,
    pub related: Vec<InstanceId>,
}

impl Explanation {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), related: Vec::new() }
    }

    pub fn about(mut self, objects: &[InstanceId]) -> Self {
        self.related.extend(objects);
        self
    }

    pub fn followed_by(mut self, text: &str) -> Self {
        self.message.push_str(text);
        self
    }
}

pub(super) struct Condition<'a> {
    pub facet: &'a Facet,
    pub test: Box<dyn Test + 'a>,
}

impl<'a> Condition<'a> {
    pub fn new(model: &'a Model, facet: &'a Facet) -> Self {
        Self { facet, test: facets::compile(model, facet) }
    }

    pub fn all(model: &'a Model, facets: &'a [Facet]) -> Vec<Self> {
        facets.iter().map(|facet| Self::new(model, facet)).collect()
    }

    pub fn accepts(&self, object: InstanceId) -> bool {
        let seen = self.test.observe(object);
        match self.facet.cardinality {
            Cardinality::Required => seen.holds(),
            Cardinality::Optional => !seen.wrong,
            Cardinality::Prohibited => !seen.met,
        }
    }

    /// Why an object is not accepted.
    pub fn explain(&self, object: InstanceId, breadth: usize) -> Explanation {
        if self.facet.cardinality != Cardinality::Prohibited {
            return self.test.why_not(object, breadth);
        }
        self.test.evidence(object).followed_by(", which is prohibited")
    }

    /// Why an object is accepted.
    pub fn justify(&self, object: InstanceId) -> Explanation {
        match self.facet.cardinality {
            Cardinality::Required => self.test.evidence(object),
            _ if self.test.observe(object).met => self.test.evidence(object),
            _ => Explanation::new("relation-prohibited", "has nothing that the nested facet excludes"),
        }
    }
}

/// A facet inside another. It remembers its answer for each object, which keeps any depth of nesting linear.
pub(super) struct Nested<'a> {
    pub condition: Condition<'a>,
    known: Memo,
}

impl<'a> Nested<'a> {
    pub fn all(model: &'a Model, facets: impl IntoIterator<Item = &'a Facet>) -> Vec<Self> {
        facets.into_iter().map(|facet| Self::new(model, facet)).collect()
    }

    pub fn new(model: &'a Model, facet: &'a Facet) -> Self {
        Self { condition: Condition::new(model, facet), known: Memo::new(model) }
    }

    pub fn accepts(&self, object: InstanceId) -> bool {
        self.known.holds(object, || self.condition.accepts(object))
    }

    pub fn all_accept(facets: &[Self], object: InstanceId) -> bool {
        facets.iter().all(|facet| facet.accepts(object))
    }

    /// Why the first of the facets that does not accept an object does not.
    pub fn objection(facets: &[Self], object: InstanceId) -> Option<Explanation> {
        // Going into one object at each deeper level keeps the message linear in the depth.
        facets.iter().find(|facet| !facet.accepts(object)).map(|facet| facet.condition.explain(object, 1))
    }
}
