//! A facet compiled for one model, and what its cardinality makes of what it observes.

use std::ops::BitOr;

use super::explanation::Explanation;
use super::{facets, logic};
use crate::ids::{Cardinality, Facet, Specification};
use crate::ifc::{Data, InstanceId, Keyword, Model, Partial, Read, Unreadable};

/// What each kind of facet can say about an object. Only the two methods that word something may allocate.
pub(super) trait Test: Send + Sync {
    fn observe(&self, object: InstanceId) -> Read<Observation>;

    /// Why something both meets the facet and does not, where the model says one thing twice.
    fn contradiction(&self, _object: InstanceId) -> Option<Unreadable> {
        None
    }

    /// The instances that may be what the facet looks for, although their class is unknown.
    fn suspects(&self) -> &[InstanceId] {
        &[]
    }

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
    fn data(&self, object: InstanceId) -> Read<Data<'_>>;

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
    pub fn of_any<T: Copy>(things: &Partial<impl AsRef<[T]>>, meets: impl Fn(T) -> Read<bool>) -> Read<Self> {
        let met = logic::any_of(things, meets)?;
        Ok(if things.known.as_ref().is_empty() { Self::ABSENT } else { Self::of(met) })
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

pub(super) struct Condition<'a> {
    pub model: &'a Model,
    pub facet: &'a Facet,
    pub test: Box<dyn Test + 'a>,
}

impl<'a> Condition<'a> {
    pub fn new(model: &'a Model, facet: &'a Facet) -> Self {
        Self::within(model, facet, None)
    }

    /// `required_by` is the specification of which the facet is a requirement, or an alternative in one.
    pub fn within(model: &'a Model, facet: &'a Facet, required_by: Option<&'a Specification>) -> Self {
        Self { model, facet, test: facets::compile(model, facet, required_by) }
    }

    pub fn requirements(model: &'a Model, specification: &'a Specification) -> Vec<Self> {
        specification.requirements.iter().map(|facet| Self::within(model, facet, Some(specification))).collect()
    }

    pub fn all(model: &'a Model, facets: &'a [Facet]) -> Vec<Self> {
        facets.iter().map(|facet| Self::new(model, facet)).collect()
    }

    /// As a requirement.
    pub fn accepts(&self, object: InstanceId) -> Read<bool> {
        self.test.observe(object).map(|seen| self.allows(seen))
    }

    /// As a filter. An object that contradicts itself fails a requirement, but must not slip through here.
    pub fn selects(&self, object: InstanceId) -> Read<bool> {
        let seen = self.test.observe(object)?;
        let contradiction = (seen.met && seen.wrong).then(|| self.test.contradiction(object)).flatten();
        contradiction.map_or(Ok(self.allows(seen)), Err)
    }

    fn allows(&self, seen: Observation) -> bool {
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
            _ if self.test.observe(object).is_ok_and(|seen| seen.met) => self.test.evidence(object),
            _ => Explanation::new("relation-prohibited", "has nothing that the nested facet excludes"),
        }
    }
}
