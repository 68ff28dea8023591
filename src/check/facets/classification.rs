//! The classification facet.

use crate::check::condition::{Explanation, Observation, Test};
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::phrase::LISTED;
use crate::ids::Classification;
use crate::ifc::{InstanceId, Keyword, Model};
use crate::text::words::{self, quoted};

pub(super) struct ClassificationTest<'a> {
    model: &'a Model,
    system: Option<Matcher<'a>>,
    value: Option<Matcher<'a>>,
    known: Memo,
}

impl<'a> ClassificationTest<'a> {
    pub fn new(model: &'a Model, Classification { system, value }: &'a Classification) -> Self {
        let (system, value) = (system.as_ref().map(Matcher::new), value.as_ref().map(Matcher::new));
        Self { model, system, value, known: Memo::new(model) }
    }

    fn is_in_system(&self, classification: InstanceId) -> bool {
        let name = || self.model.system_name(classification);
        self.system.as_ref().is_none_or(|wanted| name().is_some_and(|name| wanted.matches_text(&name)))
    }

    fn fits(&self, classification: InstanceId) -> bool {
        let has_code = |wanted: &Matcher<'_>| {
            self.model.classification_codes(classification).any(|code| wanted.matches_text(&code))
        };
        self.known
            .holds(classification, || self.is_in_system(classification) && self.value.as_ref().is_none_or(has_code))
    }

    /// `is classified as "EF_25" in "Uniclass"`, for the object's classifications that `keep` takes.
    fn state(&self, object: InstanceId, keep: impl Fn(InstanceId) -> bool) -> Option<String> {
        let word = |classification| {
            let code = self.model.classification_codes(classification).next();
            let system = self.model.system_name(classification).map_or("no system".to_owned(), |name| quoted(&name));
            code.map_or(format!("in {system}"), |code| format!("as {} in {system}", quoted(&code)))
        };
        let kept = self.model.classifications(object).into_iter().filter(|&classification| keep(classification));
        let found = words::list(kept.map(word), "and", LISTED);
        (!found.is_empty()).then(|| format!("is classified {found}"))
    }
}

impl Test for ClassificationTest<'_> {
    fn observe(&self, object: InstanceId) -> Observation {
        Observation::of_any(&self.model.classifications(object), |classification| self.fits(classification))
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let (code, mut message) = (self.state(object, |found| self.is_in_system(found)))
            .map(|found| ("classification-value", found))
            .or_else(|| self.state(object, |_| true).map(|found| ("classification-system", found)))
            .unwrap_or(("classification-missing", "has no classification".to_owned()));
        let system =
            self.system.as_ref().map(|system| system.simple().map_or_else(|| system.name_or("a system"), quoted));
        message += &match (self.value.as_ref().map(Matcher::wording), system) {
            (Some(value), Some(system)) => format!("; expected {value} in {system}"),
            (Some(value), None) => format!("; expected {value}"),
            (None, Some(system)) => format!("; expected a classification in {system}"),
            (None, None) => String::new(),
        };
        Explanation::new(code, message)
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        Explanation::new("classification-prohibited", self.state(object, |found| self.fits(found)).unwrap_or_default())
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_object_or_resource(model, keyword)
    }
}
