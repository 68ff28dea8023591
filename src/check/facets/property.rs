//! The property facet, over an object's own sets and its type's.

use crate::check::condition::{Explanation, Measured, Observation, Test};
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::phrase;
use crate::ids::{self, Constraint};
use crate::ifc::{Content, Data, Datum, InstanceId, Keyword, Model, Property, PropertyName, SetName, SetRef};

pub(in crate::check) struct PropertyTest<'a> {
    model: &'a Model,
    set: Matcher<'a>,
    /// For each set name of the model, whether `set` matches it.
    set_names: Vec<bool>,
    name: Matcher<'a>,
    simple_name: Option<PropertyName<'a>>,
    data_type: Option<&'a str>,
    value: Option<Matcher<'a>>,
    shared_sets: Memo,
}

/// The sets of one name that bear on an object. A sound model has at most one of each.
#[derive(Clone, Copy)]
struct NamesakeSets<'a> {
    name: SetName,
    own: &'a [SetRef],
    inherited: &'a [SetRef],
}

/// How one property stands to the facet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    Good,
    Empty,
    Unsupported,
    OtherDataType,
    OtherValue,
    OpenBound,
}

impl<'a> PropertyTest<'a> {
    pub fn new(model: &'a Model, property: &'a ids::Property) -> Self {
        Self {
            data_type: property.data_type.as_ref().map(|name| name.value.trim()),
            value: property.value.as_ref().map(Matcher::new),
            ..Self::named(model, &property.set, &property.name)
        }
    }

    /// For any value of any type.
    pub fn named(model: &'a Model, set: &'a Constraint, name: &'a Constraint) -> Self {
        let (set, name) = (Matcher::new(set), Matcher::new(name));
        Self {
            model,
            set_names: model.set_names().iter().map(|found| set.matches_text(found)).collect(),
            simple_name: name.simple().map(PropertyName::new),
            set,
            name,
            data_type: None,
            value: None,
            shared_sets: Memo::new(model),
        }
    }

    fn groups(&self, object: InstanceId) -> impl Iterator<Item = NamesakeSets<'a>> {
        let model = self.model;
        let (own, inherited) = (model.sets(object), model.type_of(object).map_or(&[][..], |owner| model.sets(owner)));
        let names = |sets: &'a [SetRef]| {
            let names = sets.chunk_by(|a, b| a.name == b.name).map(|run| run[0].name);
            names.filter(|name| self.set_names[name.index()])
        };
        let only_inherited = names(inherited).filter(move |&name| named(own, name).is_empty());
        let group = move |name| NamesakeSets { name, own: named(own, name), inherited: named(inherited, name) };
        names(own).chain(only_inherited).map(group)
    }

    /// The matched properties: the occurrence's, and those of its type that it does not override.
    fn properties(&self, group: NamesakeSets<'a>) -> impl Iterator<Item = Property> {
        let matched = move |sets: &'a [SetRef]| {
            let all = sets.iter().flat_map(|&set| self.model.properties(set, self.simple_name));
            all.filter(|&found| self.simple_name.is_some() || self.name.matches_text(&self.model.property_name(found)))
        };
        let is_overridden = move |inherited| {
            let name = self.model.property_name(inherited);
            group.own.iter().any(|&set| self.model.properties(set, Some(PropertyName::new(&name))).next().is_some())
        };
        matched(group.own).chain(matched(group.inherited).filter(move |&inherited| !is_overridden(inherited)))
    }

    fn has_data_type(&self, datum: &Datum<'_>) -> bool {
        let name = datum.data_type.map(|id| &self.model.schema().declaration(id).name);
        self.data_type.is_none_or(|wanted| name.is_some_and(|name| name.eq_ignore_ascii_case(wanted)))
    }

    fn fit(&self, property: Property) -> Fit {
        let Content { data, is_open, is_unsupported } = self.model.content(property);
        // The columns of a table differ in type, and the facet's data type picks one.
        let mut typed = data.iter().filter(|datum| self.has_data_type(datum)).peekable();
        let fits = match &self.value {
            _ if is_unsupported => return Fit::Unsupported,
            _ if data.is_empty() => return Fit::Empty,
            _ if typed.peek().is_none() => return Fit::OtherDataType,
            None => true,
            Some(range) if range.is_range() && is_open => return Fit::OpenBound,
            Some(range) if range.is_range() => typed.all(|datum| range.matches(&self.model.in_si(datum))),
            Some(wanted) => typed.any(|datum| wanted.matches(&self.model.in_si(datum))),
        };
        if fits { Fit::Good } else { Fit::OtherValue }
    }

    fn observe_sets(&self, group: NamesakeSets<'a>) -> Observation {
        let fits = self.properties(group).map(|property| self.fit(property)).filter(|fit| *fit != Fit::Empty);
        fits.map(|fit| Observation::of(fit == Fit::Good)).reduce(|a, b| a | b).unwrap_or(Observation::LACKING)
    }

    /// The first matched property whose fit is wanted, stated as "FireRating in Pset_DoorCommon is ...".
    fn state(
        &self,
        groups: impl Iterator<Item = NamesakeSets<'a>>,
        wanted: impl Fn(Fit) -> bool,
    ) -> Option<(Fit, String)> {
        let all = groups.flat_map(|group| self.properties(group).map(move |found| (group, found, self.fit(found))));
        let (group, property, fit) = all.into_iter().find(|found| wanted(found.2))?;
        let (model, data) = (self.model, self.model.content(property).data);
        let found = match fit {
            Fit::Empty => "empty".to_owned(),
            Fit::Unsupported => format!("an {}, which IDS cannot check", model.class_name(property.instance())),
            Fit::OtherDataType => match data[0].data_type {
                Some(id) => format!("an {}", model.schema().declaration(id).name.to_ascii_uppercase()),
                None => "of no data type".to_owned(),
            },
            Fit::OpenBound => format!("{} and lacks a bound", phrase::data(model, &data)),
            Fit::Good | Fit::OtherValue => phrase::data(model, &data),
        };
        let is_own = group.own.iter().any(|&set| model.properties(set, None).any(|own| own == property));
        let (name, owner) = (model.property_name(property), if is_own { "" } else { "the type's " });
        Some((fit, format!("{name} in {owner}{} is {found}", model.set_name(group.name))))
    }

    fn why_absent(&self, object: InstanceId) -> (&'static str, String) {
        let name = self.name.name_or("property");
        let Some(group) = self.groups(object).find(|&group| self.observe_sets(group).lacking) else {
            let set = self.set.simple().map_or_else(|| self.set.name_or("set"), |set| format!("set {set}"));
            return ("property-set-missing", format!("has no property {set}, so no {name}"));
        };
        match self.state([group].into_iter(), |fit| fit == Fit::Empty) {
            Some((_, found)) => ("property-empty", found),
            None => ("property-missing", format!("{} has no {name}", self.model.set_name(group.name))),
        }
    }
}

/// The run of one name in sets that are sorted by name.
fn named(sets: &[SetRef], name: SetName) -> &[SetRef] {
    &sets[sets.partition_point(|set| set.name < name)..sets.partition_point(|set| set.name <= name)]
}

impl Test for PropertyTest<'_> {
    fn observe(&self, object: InstanceId) -> Observation {
        self.groups(object).fold(Observation::ABSENT, |so_far, group| {
            if group.own.len() > 1 {
                self.model.note_duplicate_set(object, group.name);
            }
            if let Some(owner) = (group.inherited.len() > 1).then(|| self.model.type_of(object)).flatten() {
                self.model.note_duplicate_set(owner, group.name);
            }
            let compute = || self.observe_sets(group);
            so_far
                | match (group.own, group.inherited) {
                    ([set @ SetRef { is_shared: true, .. }], []) | ([], [set]) => {
                        self.shared_sets.observation(set.index(), compute)
                    }
                    _ => compute(),
                }
        })
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let (code, found) = match self.state(self.groups(object), |fit| !matches!(fit, Fit::Good | Fit::Empty)) {
            Some((Fit::Unsupported, found)) => return Explanation::new("property-unsupported", found),
            Some((Fit::OtherDataType, found)) => {
                let wanted = self.data_type.unwrap_or_default().to_ascii_uppercase();
                return Explanation::new("property-data-type", format!("{found}; expected {wanted}"));
            }
            Some((_, found)) => ("property-value", found),
            None => self.why_absent(object),
        };
        Explanation::new(code, phrase::expecting(found, self.value.as_ref()))
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let found = self.state(self.groups(object), |fit| fit == Fit::Good).map(|(_, found)| found);
        Explanation::new("property-prohibited", found.unwrap_or_default())
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_object_or_resource(model, keyword)
    }
}

impl Measured for PropertyTest<'_> {
    fn data(&self, object: InstanceId) -> Data<'_> {
        let properties = self.groups(object).flat_map(|group| self.properties(group));
        properties.flat_map(|found| self.model.content(found).data).filter(|datum| self.has_data_type(datum)).collect()
    }

    fn subject(&self) -> String {
        format!("{} in {}", self.name.name_or("property"), self.set.name_or("a set"))
    }

    fn wanted(&self) -> Option<&str> {
        self.value.as_ref().map(Matcher::wording)
    }
}
