//! `unique`: no other object may have the same value.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::building::boundaries::label;
use crate::check::condition::{Condition, Measured, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::phrase;
use crate::check::select::select;
use crate::control::Control;
use crate::ids::Specification;
use crate::ifc::{InstanceId, Keyword, Model, Partial, Read, Scalar, Unreadable};

/// A value in a form in which equal ones are the same.
#[derive(PartialEq, Eq, Hash)]
enum Sameness {
    Text(String),
    Number(String),
    Truth(bool),
    /// An object or a list.
    Written(String),
}

/// Who has each value, in id order.
type Owners = Partial<FxHashMap<Sameness, Vec<InstanceId>>>;

pub(super) struct Unique<'a> {
    model: &'a Model,
    test: Box<dyn Test + 'a>,
    values: Box<dyn Measured + 'a>,
    /// For a requirement, the applicable objects. Otherwise each class is compared by itself.
    applicable: Option<Vec<InstanceId>>,
    /// One for the applicable objects, or one for each keyword of the model.
    owners: Vec<OnceLock<Owners>>,
}

impl<'a> Unique<'a> {
    pub fn new(
        model: &'a Model,
        test: Box<dyn Test + 'a>,
        values: Box<dyn Measured + 'a>,
        required_by: Option<&'a Specification>,
    ) -> Self {
        let applicable =
            required_by.map(|one| select(model, &Condition::all(model, &one.applicability), &Control::default()));
        let groups = if applicable.is_some() { 1 } else { model.keywords().count() };
        Self { model, test, values, applicable, owners: (0..groups).map(|_| OnceLock::new()).collect() }
    }

    fn keys(&self, object: InstanceId) -> Read<Vec<Sameness>> {
        let key = |datum| {
            Ok(match self.model.in_si(datum)? {
                Scalar::Text(text) => Sameness::Text(text.into_owned()),
                Scalar::Boolean(truth) => Sameness::Truth(truth),
                Scalar::Integer(number) => Sameness::Number(number.to_string()),
                // Without the last digits, in which a change of unit leaves noise.
                Scalar::Real(number) => {
                    Sameness::Number((format!("{number:.11e}").parse().unwrap_or(number) + 0.0).to_string())
                }
                Scalar::Opaque(_) => Sameness::Written(datum.identity_text()),
            })
        };
        self.values.data(object)?.iter().map(key).collect()
    }

    fn owners(&self, object: InstanceId) -> &Owners {
        let keyword = self.model.keyword(object);
        self.owners[if self.applicable.is_some() { 0 } else { keyword.index() }].get_or_init(|| {
            let mut owners = Owners::default();
            for &peer in self.applicable.as_deref().unwrap_or_else(|| self.model.instances(keyword)) {
                for key in owners.or_gap(self.keys(peer)) {
                    let list = owners.known.entry(key).or_default();
                    list.extend((list.last() != Some(&peer)).then_some(peer));
                }
            }
            owners
        })
    }

    /// All that share one of its values, itself among them. None if it shares none.
    fn sharers(&self, object: InstanceId) -> Read<Option<&[InstanceId]>> {
        let Partial { known, gap } = self.owners(object);
        let shared = self.keys(object)?.iter().filter_map(|key| known.get(key)).find(|owners| owners.len() > 1);
        shared.map_or_else(|| gap.map_or(Ok(None), Err), |owners| Ok(Some(owners.as_slice())))
    }
}

impl Test for Unique<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let seen = self.test.observe(object)?;
        Ok(if seen.met && self.sharers(object)?.is_some() { Observation::of(false) } else { seen })
    }

    fn contradiction(&self, object: InstanceId) -> Option<Unreadable> {
        self.test.contradiction(object)
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        /// Thousands may share a default value, and each of them has a reason.
        const LOOKED_AT: usize = 33;
        let sharers =
            self.sharers(object).ok().flatten().filter(|_| self.test.observe(object).is_ok_and(|seen| seen.met));
        let Some(sharers) = sharers else { return self.test.why_not(object, breadth) };
        let others: Vec<_> = sharers.iter().copied().filter(|&other| other != object).take(LOOKED_AT).collect();
        // "1 more" would take the room of the last one.
        let listed = phrase::LISTED + usize::from(others.len() == phrase::LISTED + 1);
        let named = others.iter().take(listed).map(|&other| label(self.model, other));
        let more = (sharers.len() - 1).checked_sub(listed).filter(|&more| more > 0).map(|more| format!("{more} more"));
        let names = crate::text::words::list(named.chain(more), "and", usize::MAX);
        let mut found = Explanation::new(
            "not-unique",
            format!("{}, as in {names}; expected a value of its own", self.test.evidence(object).message),
        )
        .about(&others);
        found.unlisted += sharers.len() - 1 - others.len();
        found
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        self.test.evidence(object).followed_by(", as in no other")
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        self.test.is_about(model, keyword)
    }
}
