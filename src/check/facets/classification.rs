//! The classification facet.

use crate::check::condition::{Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::logic;
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::phrase::{self, LISTED};
use crate::ids::Classification;
use crate::ifc::{InstanceId, Keyword, Model, Read};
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

    fn is_in_system(&self, classification: InstanceId) -> Read<bool> {
        let Some(wanted) = &self.system else { return Ok(true) };
        Ok(self.model.system_name(classification)?.is_some_and(|name| wanted.matches_text(&name)))
    }

    fn fits(&self, classification: InstanceId) -> Read<bool> {
        let has_code = |wanted: &Matcher<'_>| {
            logic::any(self.model.classification_codes(classification).map(|code| Ok(wanted.matches_text(&code?))))
        };
        let has_value = || self.value.as_ref().map_or(Ok(true), has_code);
        self.known.holds(classification, || logic::both(self.is_in_system(classification), has_value))
    }

    fn hidden_difference(&self, object: InstanceId) -> String {
        let found = self.model.classifications(object).known;
        let codes = found.iter().flat_map(|&one| self.model.classification_codes(one)).flatten();
        let systems = found.iter().filter_map(|&one| self.model.system_name(one).ok()?);
        phrase::hidden_difference(codes, self.value.as_ref())
            + &phrase::hidden_difference(systems, self.system.as_ref())
    }

    /// `is classified as "EF_25" in "Uniclass"`, for the object's classifications that `keep` takes.
    fn state(&self, object: InstanceId, keep: impl Fn(InstanceId) -> Read<bool>) -> Option<String> {
        let word = |classification| {
            let code = self.model.classification_codes(classification).flatten().next();
            let system = self
                .model
                .system_name(classification)
                .unwrap_or_default()
                .map_or("no system".to_owned(), |name| quoted(&name));
            code.map_or(format!("in {system}"), |code| format!("as {} in {system}", quoted(&code)))
        };
        let kept = self.model.classifications(object).known.into_iter().filter(|&one| keep(one) == Ok(true));
        let found = words::list(kept.map(word), "and", LISTED);
        (!found.is_empty()).then(|| format!("is classified {found}"))
    }
}

impl Test for ClassificationTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        Observation::of_any(&self.model.classifications(object), |classification| self.fits(classification))
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let (code, mut message) = (self.state(object, |found| self.is_in_system(found)))
            .map(|found| ("classification-value", found))
            .or_else(|| self.state(object, |_| Ok(true)).map(|found| ("classification-system", found)))
            .unwrap_or(("classification-missing", "has no classification".to_owned()));
        let system =
            self.system.as_ref().map(|system| system.simple().map_or_else(|| system.name_or("a system"), quoted));
        message += &match (self.value.as_ref().map(Matcher::wording), system) {
            (Some(value), Some(system)) => format!("; expected {value} in {system}"),
            (Some(value), None) => format!("; expected {value}"),
            (None, Some(system)) => format!("; expected a classification in {system}"),
            (None, None) => String::new(),
        };
        Explanation::new(code, message + &self.hidden_difference(object))
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        Explanation::new("classification-prohibited", self.state(object, |found| self.fits(found)).unwrap_or_default())
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_object_or_resource(model, keyword)
    }
}
