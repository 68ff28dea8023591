//! The material facet, with nested facets on the parts of a material.

use rustc_hash::FxHashSet;

use crate::check::condition::{Explanation, Nested, Observation, Test};
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::phrase::{self, LISTED};
use crate::ids::Material;
use crate::ifc::{InstanceId, Model};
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

    fn is_named(&self, part: InstanceId) -> bool {
        let has_label =
            |wanted: &Matcher<'_>| self.model.material_labels(part).any(|label| wanted.matches_text(&label));
        self.value.as_ref().is_none_or(has_label)
    }

    fn fits(&self, part: InstanceId) -> bool {
        self.is_named(part) && Nested::all_accept(&self.nested, part)
    }

    /// The distinct parts of an object's material that `keep` takes.
    fn parts(&self, object: InstanceId, keep: impl Fn(InstanceId) -> bool) -> Vec<InstanceId> {
        let mut seen = FxHashSet::default();
        let parts = self.model.materials(object).flat_map(|material| self.model.material_parts(material));
        parts.filter(|&part| seen.insert(part) && keep(part)).collect()
    }

    /// `has the material "Oak"`.
    fn state(&self, parts: &[InstanceId]) -> String {
        let mut seen = FxHashSet::default();
        let labels = parts.iter().flat_map(|&part| self.model.material_labels(part));
        let labels: Vec<_> = labels.filter(|label| seen.insert(label.clone())).collect();
        match labels.len() {
            0 => "has a material without a name".to_owned(),
            1 => format!("has the material {}", quoted(&labels[0])),
            _ => format!("has the materials {}", words::list(labels.iter().map(|label| quoted(label)), "and", LISTED)),
        }
    }
}

impl Test for MaterialTest<'_> {
    fn observe(&self, object: InstanceId) -> Observation {
        let has_fitting_part = |material| self.model.material_parts(material).into_iter().any(|part| self.fits(part));
        let fits =
            self.model.materials(object).map(|material| self.known.holds(material, || has_fitting_part(material)));
        fits.reduce(|a, b| a | b).map_or(Observation::ABSENT, Observation::of)
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        let mut named = self.parts(object, |part| self.is_named(part));
        if !named.is_empty() {
            // The parts that come closest are most likely the ones meant.
            let met = |&part: &InstanceId| self.nested.iter().take_while(|facet| facet.accepts(part)).count();
            let most = named.iter().map(met).max();
            named.retain(|part| Some(met(part)) == most);
            let (found, related) =
                phrase::detailed(self.model, &named, breadth, |part| Nested::objection(&self.nested, part));
            return Explanation::new("material-part", format!("its material has {found}")).about(&related);
        }
        let (code, found) = match self.parts(object, |_| true).as_slice() {
            [] => ("material-missing", "has no material".to_owned()),
            parts => ("material-value", self.state(parts)),
        };
        Explanation::new(code, phrase::expecting(found, self.value.as_ref()))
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
