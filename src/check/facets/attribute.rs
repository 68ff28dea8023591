//! The attribute facet: a value, or with nested facets the instances that the attribute refers to.

use smallvec::SmallVec;

use crate::check::condition::{Measured, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::matcher::Matcher;
use crate::check::nested::Nested;
use crate::check::phrase;
use crate::ids::Attribute;
use crate::ifc::schema::Inverse;
use crate::ifc::{Data, Datum, Filling, InstanceId, Instances, Keyword, Model, Partial, Read};

/// The explicit attributes that a name matches in each class of a model.
struct Positions<'a> {
    model: &'a Model,
    name: Matcher<'a>,
    by_keyword: Vec<SmallVec<[usize; 2]>>,
}

impl<'a> Positions<'a> {
    fn new(model: &'a Model, attribute: &'a Attribute) -> Self {
        let name = Matcher::new(&attribute.name);
        let positions = |keyword| {
            let declared = model.keyword_class(keyword).map_or(&[][..], |class| model.schema().attributes(class));
            (0..declared.len()).filter(|&at| !declared[at].derived && name.matches_text(&declared[at].name)).collect()
        };
        Self { model, by_keyword: model.keywords().map(positions).collect(), name }
    }

    fn of(&self, object: InstanceId) -> &[usize] {
        &self.by_keyword[self.model.keyword(object).index()]
    }

    fn subject(&self) -> String {
        self.name.name_or("attribute")
    }

    /// That nothing is there, or that the class has no such attribute at all.
    fn missing(&self, object: InstanceId, is_declared: bool) -> String {
        match (is_declared, self.name.simple()) {
            (true, Some(name)) => format!("{name} is not set"),
            (true, None) => format!("has no {}", self.subject()),
            (false, _) => format!("{} has no {}", self.model.class_name(object), self.subject()),
        }
    }
}

pub(super) struct AttributeTest<'a> {
    positions: Positions<'a>,
    value: Option<Matcher<'a>>,
}

impl<'a> AttributeTest<'a> {
    pub fn new(model: &'a Model, attribute: &'a Attribute) -> Self {
        Self { positions: Positions::new(model, attribute), value: attribute.value.as_ref().map(Matcher::new) }
    }

    /// The matched attributes that have a value, by position.
    fn filled(&self, object: InstanceId) -> impl Iterator<Item = Read<(usize, Datum<'a>)>> {
        let model = self.positions.model;
        let read = move |&at: &usize| model.datum_at(object, at).map(|datum| Some((at, datum?))).transpose();
        model.known_class(object).err().map(Err).into_iter().chain(self.positions.of(object).iter().filter_map(read))
    }

    fn fits(&self, datum: &Datum<'_>) -> Read<bool> {
        self.value.as_ref().map_or(Ok(true), |wanted| wanted.admits(self.positions.model, datum))
    }

    /// A matched attribute that is neither filled nor null.
    fn empty(&self, object: InstanceId) -> Option<usize> {
        self.positions
            .of(object)
            .iter()
            .copied()
            .find(|&at| matches!(self.positions.model.filling(object, at), Ok(Filling::Empty)))
    }

    /// "Name is ...", for the first value that fits, or the first that does not; and that value.
    fn state(&self, object: InstanceId, fitting: bool) -> Option<(String, [Datum<'a>; 1])> {
        let (at, datum) = self.filled(object).flatten().find(|(_, datum)| self.fits(datum) == Ok(fitting))?;
        let (model, data) = (self.positions.model, [datum]);
        Some((format!("{} is {}", model.declared(object)[at].name, phrase::data(model, &data)), data))
    }
}

impl Test for AttributeTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let (model, mut seen, mut is_empty) = (self.positions.model, Observation::ABSENT, false);
        model.known_class(object)?;
        for &at in self.positions.of(object) {
            match model.filling(object, at)? {
                Filling::Null => {}
                Filling::Empty => is_empty = true,
                Filling::Value(datum) => seen = seen | Observation::of(self.fits(&datum)?),
            }
        }
        Ok(if seen == Observation::ABSENT { Observation { wrong: is_empty, ..seen } } else { seen })
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let (model, wanted) = (self.positions.model, self.value.as_ref());
        let expecting = |code, found| Explanation::new(code, phrase::expecting(found, wanted));
        if let Some((found, data)) = self.state(object, false) {
            expecting("attribute-value", found)
                .followed_by(&phrase::hidden_difference(phrase::texts(model, &data), wanted))
        } else if let Some(at) = self.empty(object) {
            expecting("attribute-empty", format!("{} is empty", model.declared(object)[at].name))
        } else {
            expecting("attribute-missing", self.positions.missing(object, !self.positions.of(object).is_empty()))
        }
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        Explanation::new("attribute-prohibited", self.state(object, true).map(|(found, _)| found).unwrap_or_default())
    }

    fn is_about(&self, _: &Model, keyword: Keyword) -> bool {
        !self.positions.by_keyword[keyword.index()].is_empty()
    }
}

impl Measured for AttributeTest<'_> {
    fn data(&self, object: InstanceId) -> Read<Data<'_>> {
        self.filled(object).map(|filled| Ok(filled?.1)).collect()
    }

    fn subject(&self) -> String {
        self.positions.subject()
    }

    fn wanted(&self) -> Option<&str> {
        self.value.as_ref().map(Matcher::wording)
    }
}

/// Follows forward and inverse attributes.
pub(in crate::check) struct ReferenceTest<'a> {
    positions: Positions<'a>,
    /// For each keyword of the model.
    inverse: Vec<Vec<&'a Inverse>>,
    nested: Vec<Nested<'a>>,
}

impl<'a> ReferenceTest<'a> {
    pub fn new(model: &'a Model, attribute: &'a Attribute) -> Self {
        let positions = Positions::new(model, attribute);
        let inverse = |keyword| {
            let all =
                model.keyword_class(keyword).into_iter().flat_map(|class| model.schema().inverse_attributes(class));
            all.filter(|inverse| positions.name.matches_text(&inverse.name)).collect()
        };
        Self {
            inverse: model.keywords().map(inverse).collect(),
            positions,
            nested: Nested::all(model, &attribute.nested),
        }
    }

    pub fn targets(&self, object: InstanceId) -> Partial<Instances> {
        let model = self.positions.model;
        let mut all = Partial { known: Instances::new(), gap: model.known_class(object).err() };
        for &at in self.positions.of(object) {
            let found = all.absorb(model.targets(object, at));
            all.known.extend(found);
        }
        for inverse in &self.inverse[model.keyword(object).index()] {
            let found = all.absorb(model.inverse(object, inverse));
            all.known.extend_from_slice(found);
        }
        all
    }
}

impl Test for ReferenceTest<'_> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        Observation::of_any(&self.targets(object), |target| Nested::all_accept(&self.nested, target))
    }

    fn why_not(&self, object: InstanceId, breadth: usize) -> Explanation {
        let (model, targets) = (self.positions.model, self.targets(object).known);
        if targets.is_empty() {
            let is_declared = self.is_about(model, model.keyword(object));
            return Explanation::new("attribute-missing", self.positions.missing(object, is_declared));
        }
        phrase::detailed("attribute-target", model, &targets, breadth, |target| Nested::objection(&self.nested, target))
            .preceded_by(&format!("{} refers to ", self.positions.subject()))
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let mut targets = self.targets(object).known;
        targets.retain(|target| Nested::all_accept(&self.nested, *target) == Ok(true));
        let found = phrase::objects(self.positions.model, &targets);
        Explanation::new("attribute-prohibited", format!("{} refers to {found}", self.positions.subject()))
            .about(&targets)
    }

    fn is_about(&self, _: &Model, keyword: Keyword) -> bool {
        !self.positions.by_keyword[keyword.index()].is_empty() || !self.inverse[keyword.index()].is_empty()
    }
}
