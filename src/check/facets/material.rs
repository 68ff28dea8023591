//! The material facet, with nested facets on the parts of a material.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::check::condition::{Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::logic;
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::nested::Nested;
use crate::check::phrase::{self, LISTED};
use crate::ids::Material;
use crate::ifc::{InstanceId, Model, Read};
use crate::text::words::{self, quoted};

pub(super) struct MaterialTest<'a> {
    model: &'a Model,
    value: Option<Matcher<'a>>,
    nested: Vec<Nested<'a>>,
    /// For each set or material, whether one of its parts fits.
    known: Memo,
}

impl<'a> MaterialTest<'a> {
    pub fn new(model: &'a Model, Material { value, nested }: &'a Material) -> Self {
        Self {
            model,
            value: value.as_ref().map(Matcher::new),
            nested: Nested::all(model, nested),
            known: Memo::new(model),
        }
    }

    fn is_named(&self, part: InstanceId) -> Read<bool> {
        let Some(wanted) = &self.value else { return Ok(true) };
        logic::any(self.model.material_labels(part).map(|label| Ok(wanted.matches_text(&label?))))
    }

    fn fits(&self, part: InstanceId) -> Read<bool> {
        logic::both(self.is_named(part), || Nested::all_accept(&self.nested, part))
    }

    /// The distinct parts of an object's material that `keep` takes.
    fn parts(&self, object: InstanceId, keep: impl Fn(InstanceId) -> Read<bool>) -> Vec<InstanceId> {
        let (model, mut seen) = (self.model, FxHashSet::default());
        let parts = model.materials(object).known.into_iter().flat_map(|material| model.material_parts(material).known);
        parts.filter(|&part| seen.insert(part) && keep(part) == Ok(true)).collect()
    }

    fn labels(&self, parts: &[InstanceId]) -> impl Iterator<Item = Cow<'a, str>> {
        parts.iter().flat_map(|&part| self.model.material_labels(part)).flatten()
    }

    /// `has the material "Oak"`.
    fn state(&self, parts: &[InstanceId]) -> String {
        let mut seen = FxHashSet::default();
        let labels: Vec<_> = self.labels(parts).filter(|label| seen.insert(label.clone())).collect();
        match labels.len() {
            0 => "has a material without a name".to_owned(),
            1 => format!("has the material {}", quoted(&labels[0])),
            _ => format!("has the materials {}", words::list(labels.iter().map(|label| quoted(label)), "and", LISTED)),
        }
    }
}

impl Test for MaterialTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let has_fitting_part = |material| logic::any_of(&self.model.material_parts(material), |part| self.fits(part));
        Observation::of_any(&self.model.materials(object), |one| self.known.holds(one, || has_fitting_part(one)))
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        let mut named = self.parts(object, |part| self.is_named(part));
        if !named.is_empty() {
            // The parts that come closest are most likely the ones meant.
            let met =
                |&part: &InstanceId| self.nested.iter().take_while(|facet| facet.accepts(part) == Ok(true)).count();
            let most = named.iter().map(met).max();
            named.retain(|part| Some(met(part)) == most);
            let objection = |part| Nested::objection(&self.nested, part);
            return phrase::detailed("material-part", self.model, &named, breadth, objection)
                .preceded_by("its material has ");
        }
        let (parts, wanted) = (self.parts(object, |_| Ok(true)), self.value.as_ref());
        let (code, found) = match parts.as_slice() {
            [] => ("material-missing", "has no material".to_owned()),
            parts => ("material-value", self.state(parts)),
        };
        Explanation::new(
            code,
            phrase::expecting(found, wanted) + &phrase::hidden_difference(self.labels(&parts), wanted),
        )
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let parts = self.parts(object, |part| self.fits(part));
        if self.nested.is_empty() {
            return Explanation::new("material-prohibited", self.state(&parts));
        }
        Explanation::new("material-prohibited", format!("its material has {}", phrase::objects(self.model, &parts)))
            .about(&parts)
    }
}
