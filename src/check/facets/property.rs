//! The property facet, over an object's own sets and its type's.

use smallvec::SmallVec;

use crate::check::condition::{Measured, Observation, Test};
use crate::check::explanation::Explanation;
use crate::check::matcher::Matcher;
use crate::check::memo::Memo;
use crate::check::{logic, phrase};
use crate::ids::{self, Constraint};
use crate::ifc::{
    Content, Data, Datum, InstanceId, Keyword, Model, Property, PropertyName, Read, SetName, SetRef, Unreadable,
};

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
    shared_properties: Memo,
    /// Why any object may have a matching set that cannot be read.
    lost_anywhere: Option<Unreadable>,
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
        let set_names: Vec<_> = model.set_names().iter().map(|found| set.matches_text(found)).collect();
        Self {
            model,
            lost_anywhere: model.lost_set(None, set.simple(), |name| set_names[name.index()]),
            set_names,
            simple_name: name.simple().map(PropertyName::new),
            set,
            name,
            data_type: None,
            value: None,
            shared_sets: Memo::new(model),
            shared_properties: Memo::new(model),
        }
    }

    /// For wording, which takes what can be read.
    fn groups(&self, object: InstanceId) -> impl Iterator<Item = NamesakeSets<'a>> {
        self.groups_with(object, self.model.type_of(object))
    }

    /// What `read` makes of them, given the object's type, for a verdict. What cannot be read counts unless the one
    /// property that is asked for is found before it: an object's own comes before its type's.
    fn read<T: PartialEq>(&self, object: InstanceId, read: impl Fn(Option<InstanceId>) -> Read<T>) -> Read<T> {
        let with_type = |owner: Option<InstanceId>| match owner.and_then(|owner| self.gap_in(owner).zip(Some(owner))) {
            Some((gap, owner)) if !self.is_settled_by(owner) => Err(gap),
            _ => read(owner),
        };
        match self.gap_in(object).map_or_else(|| self.model.with_type(object, with_type), Err) {
            Err(_) if self.is_settled_by(object) => read(None),
            found => found,
        }
    }

    fn matching_sets(&self, holder: InstanceId) -> impl Iterator<Item = SetRef> {
        self.model.sets(holder).iter().copied().filter(|set| self.set_names[set.name.index()])
    }

    /// Why an object or a type may have a matching property of its own that cannot be read.
    fn gap_in(&self, holder: InstanceId) -> Option<Unreadable> {
        (self.matching_sets(holder).find_map(|set| self.model.lost_property(set, self.name.simple())))
            .or_else(|| self.model.lost_set(Some(holder), self.set.simple(), |name| self.set_names[name.index()]))
            .or(self.lost_anywhere)
    }

    fn is_settled_by(&self, holder: InstanceId) -> bool {
        let has_it = |set| self.model.properties(set, self.simple_name).next().is_some();
        self.set.simple().is_some() && self.simple_name.is_some() && self.matching_sets(holder).any(has_it)
    }

    fn groups_with(&self, object: InstanceId, owner: Option<InstanceId>) -> impl Iterator<Item = NamesakeSets<'a>> {
        let model = self.model;
        let (own, inherited) = (model.sets(object), owner.map_or(&[][..], |owner| model.sets(owner)));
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

    fn fit(&self, property: Property) -> Read<Fit> {
        let Content { data, is_open_below, is_open_above, is_unsupported } = self.model.content(property)?;
        // The columns of a table differ in type, and the facet's data type picks one.
        let mut typed = data.iter().filter(|datum| self.has_data_type(datum)).peekable();
        let fits = match &self.value {
            _ if is_unsupported => return Ok(Fit::Unsupported),
            _ if data.is_empty() => return Ok(Fit::Empty),
            _ if typed.peek().is_none() => return Ok(Fit::OtherDataType),
            None => true,
            Some(range) if range.needs_bound(is_open_below, is_open_above) => return Ok(Fit::OpenBound),
            Some(range) if range.is_range() => logic::all(typed.map(|datum| range.admits(self.model, datum)))?,
            Some(wanted) => logic::any(typed.map(|datum| wanted.admits(self.model, datum)))?,
        };
        Ok(if fits { Fit::Good } else { Fit::OtherValue })
    }

    fn observe_sets(&self, group: NamesakeSets<'a>) -> Read<Observation> {
        let (mut seen, mut count) = (Observation::ABSENT, 0);
        for property in self.properties(group) {
            count += 1;
            let observe = || {
                self.fit(property)
                    .map(|fit| if fit == Fit::Empty { Observation::ABSENT } else { Observation::of(fit == Fit::Good) })
            };
            seen = seen
                | match property {
                    Property::Instance(instance) => self.shared_properties.observation(instance.index(), observe)?,
                    Property::Attribute(..) => observe()?,
                };
        }
        if count > 1 {
            self.duplicate_property(group);
        }
        Ok(if seen == Observation::ABSENT { Observation::LACKING } else { seen })
    }

    /// Notes a matched property that a set has twice.
    fn duplicate_property(&self, group: NamesakeSets<'a>) -> Option<Unreadable> {
        let in_set = |set: &'a SetRef| {
            let alone = NamesakeSets { own: std::slice::from_ref(set), inherited: &[], ..group };
            self.model.duplicate_property(*set, self.properties(alone))
        };
        group.own.iter().chain(group.inherited).filter_map(in_set).min()
    }

    /// Notes that an object or its type has several sets of the group's name.
    fn duplicate_set(&self, object: InstanceId, group: NamesakeSets<'a>) -> Option<Unreadable> {
        let own = (group.own.len() > 1).then(|| self.model.duplicate_set(object, group.name));
        let owner = (group.inherited.len() > 1).then(|| self.model.type_of(object)).flatten();
        own.or(owner.map(|owner| self.model.duplicate_set(owner, group.name)))
    }

    /// The first matched property whose fit is wanted, stated as "FireRating in Pset_DoorCommon is ...".
    fn state(
        &self,
        groups: impl Iterator<Item = NamesakeSets<'a>>,
        wanted: impl Fn(Fit) -> bool,
    ) -> Option<(Fit, String, Data<'a>)> {
        let all = groups.flat_map(|group| {
            self.properties(group).filter_map(move |found| Some((group, found, self.fit(found).ok()?)))
        });
        let (group, property, fit) = all.into_iter().find(|found| wanted(found.2))?;
        let (model, data) = (self.model, self.model.content(property).ok()?.data);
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
        Some((fit, format!("{name} in {owner}{} is {found}", model.set_name(group.name)), data))
    }

    fn why_absent(&self, object: InstanceId) -> (&'static str, String) {
        let name = self.name.name_or("property");
        let Some(group) = self.groups(object).find(|&group| self.observe_sets(group) == Ok(Observation::LACKING))
        else {
            let set = self.set.simple().map_or_else(|| self.set.name_or("set"), |set| format!("set {set}"));
            return ("property-set-missing", format!("has no property {set}, so no {name}"));
        };
        match self.state([group].into_iter(), |fit| fit == Fit::Empty) {
            Some((_, found, _)) => ("property-empty", found),
            None => ("property-missing", format!("{} has no {name}", self.model.set_name(group.name))),
        }
    }
}

/// The run of one name in sets that are sorted by name.
fn named(sets: &[SetRef], name: SetName) -> &[SetRef] {
    &sets[sets.partition_point(|set| set.name < name)..sets.partition_point(|set| set.name <= name)]
}

impl<'a> Test for PropertyTest<'a> {
    fn observe(&self, object: InstanceId) -> Read<Observation> {
        let observe = |so_far, group| {
            self.duplicate_set(object, group);
            let compute = || self.observe_sets(group);
            let seen = match (group.own, group.inherited) {
                ([set @ SetRef { is_shared: true, .. }], []) | ([], [set]) => {
                    self.shared_sets.observation(set.index(), compute)
                }
                _ => compute(),
            };
            Ok(so_far | seen?)
        };
        self.read(object, |owner| self.groups_with(object, owner).try_fold(Observation::ABSENT, observe))
    }

    fn contradiction(&self, object: InstanceId) -> Option<Unreadable> {
        let is_torn = |&group: &NamesakeSets<'a>| self.observe_sets(group).is_ok_and(|seen| seen.met && seen.wrong);
        let mut torn = self.groups(object).filter(is_torn);
        torn.find_map(|group| self.duplicate_property(group).or_else(|| self.duplicate_set(object, group)))
    }

    fn why_not(&self, object: InstanceId, _: usize) -> Explanation {
        let wanted = self.value.as_ref();
        match self.state(self.groups(object), |fit| !matches!(fit, Fit::Good | Fit::Empty)) {
            Some((Fit::Unsupported, found, _)) => Explanation::new("property-unsupported", found),
            Some((Fit::OtherDataType, found, _)) => {
                let wanted = self.data_type.unwrap_or_default().to_ascii_uppercase();
                Explanation::new("property-data-type", format!("{found}; expected {wanted}"))
            }
            Some((_, found, data)) => Explanation::new("property-value", phrase::expecting(found, wanted))
                .followed_by(&phrase::hidden_difference(phrase::texts(self.model, &data), wanted)),
            None => {
                let (code, found) = self.why_absent(object);
                Explanation::new(code, phrase::expecting(found, wanted))
            }
        }
    }

    fn evidence(&self, object: InstanceId) -> Explanation {
        let found = self.state(self.groups(object), |fit| fit == Fit::Good).map(|(_, found, _)| found);
        Explanation::new("property-prohibited", found.unwrap_or_default())
    }

    fn is_about(&self, model: &Model, keyword: Keyword) -> bool {
        super::is_object_or_resource(model, keyword)
    }
}

impl Measured for PropertyTest<'_> {
    fn data(&self, object: InstanceId) -> Read<Data<'_>> {
        let mut data = Data::new();
        let matched = |owner| self.groups_with(object, owner).flat_map(|group| self.properties(group));
        for property in self.read(object, |owner| Ok(SmallVec::<[_; 2]>::from_iter(matched(owner))))? {
            data.extend(self.model.content(property)?.data.into_iter().filter(|datum| self.has_data_type(datum)));
        }
        Ok(data)
    }

    fn subject(&self) -> String {
        format!("{} in {}", self.name.name_or("property"), self.set.name_or("a set"))
    }

    fn wanted(&self) -> Option<&str> {
        self.value.as_ref().map(Matcher::wording)
    }
}
