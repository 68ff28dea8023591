//! `anyOf`: one of several facets.

use crate::check::condition::{Condition, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::logic;
use crate::ids::{Facet, Specification};
use crate::ifc::{InstanceId, Keyword, Model, Read};

pub(super) struct AnyOfTest<'a> {
    alternatives: Vec<Condition<'a>>,
    is_required: bool,
    suspects: Vec<InstanceId>,
}

impl<'a> AnyOfTest<'a> {
    pub fn new(model: &'a Model, facets: &'a [Facet], required_by: Option<&'a Specification>) -> Self {
        let alternatives: Vec<_> = facets.iter().map(|facet| Condition::within(model, facet, required_by)).collect();
        let suspects = alternatives.iter().flat_map(|one| one.test.suspects()).copied().collect();
        Self { alternatives, is_required: required_by.is_some(), suspects }
    }

    fn meets(&self, alternative: &Condition<'_>, object: InstanceId) -> Read<bool> {
        if self.is_required { alternative.accepts(object) } else { alternative.selects(object) }
    }
}

impl Test for AnyOfTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        logic::any(self.alternatives.iter().map(|one| self.meets(one, object))).map(Observation::of)
    }

    fn suspects(&self) -> &[InstanceId] {
        &self.suspects
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        let reasons = self.alternatives.iter().map(|one| one.explain(object, breadth)).zip(1..);
        reasons.fold(Explanation::new("any-of", "meets none of the alternatives:"), |all, (reason, number)| {
            all.followed_by(&format!(" ({number}) {}", reason.message)).with_related_of(&reason)
        })
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let met = self.alternatives.iter().find(|one| self.meets(one, object) == Ok(true));
        met.map_or_else(|| self.why_not(object, 0), |one| one.justify(object))
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        self.alternatives.iter().any(|one| one.test.is_about(model, keyword))
    }
}
