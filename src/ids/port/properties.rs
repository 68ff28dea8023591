//! Porting standard sets, their properties, and data types.

use std::collections::BTreeSet;

use super::{Fate, Porter, open_pattern};
use crate::ids::scope::{Classes, Names, Site};
use crate::ids::{Constraint, Literal, Property};
use crate::ifc::schema::{StandardProperty, StandardSet};
use crate::ifc::{NameKind, Schema};
use crate::text::words;

/// A standard property of a listed version, and what it is in the target.
struct Passage<'s, 'a> {
    set: &'static str,
    old: &'s StandardProperty,
    heir: Option<&'a StandardProperty>,
}

/// Which names of sets or properties a constraint admits. Unlike classes, they match only in their own case.
fn admitted_by(constraint: &Constraint) -> impl Fn(&str) -> bool {
    let names = Names::new(constraint);
    move |name| names.admits(name) && (!names.are_spelt_out() || constraint.values().any(|one| one.value == name))
}

/// The standard sets that a constraint means. A pattern means only those for the classes at hand.
fn standard_sets<'s>(sets: &Constraint, site: &Site<'s>) -> Vec<(&'s Schema, &'s StandardSet)> {
    let (admits, is_open) = (admitted_by(sets), open_pattern(sets).is_some());
    let candidates = |from: &'s Schema| match &site.subject {
        Classes::Only(classes) if is_open => from.standard_sets_for(
            classes.iter().filter(|(version, _)| *version == from.version()).map(|(_, class)| *class),
        ),
        _ => from.standard_sets().iter().collect(),
    };
    let all = site.listed.iter().flat_map(|from| candidates(from).into_iter().map(move |set| (from, set)));
    all.filter(|(_, set)| admits(set.name)).collect()
}

impl<'a> Porter<'a> {
    /// Sets and properties of a project's own belong to no version, and are left out.
    pub(super) fn properties(&mut self, sets: &Constraint, names: &Constraint, site: &Site) {
        let passages = self.passages(sets, names, site);
        for set in sets.values() {
            let Some(from) = site.listed.iter().find(|from| from.standard_set(&set.value).is_some()) else { continue };
            match NameKind::Set.successor(&set.value, from.version(), self.target) {
                Some(heir) => self.keep_as(set, heir),
                None => self.lose(set, "standard set", ""),
            }
            let is_counted = passages.iter().all(|passage| passage.set != set.value);
            self.items.last_mut().into_iter().for_each(|item| item.is_counted = is_counted);
        }
        self.set_pattern(sets, &passages, site);
        for name in names.values() {
            let own: Vec<_> = passages.iter().filter(|passage| passage.old.name == name.value).collect();
            if !own.is_empty() {
                self.property(name, &own, [sets, names], site);
            }
        }
        if let Some(pattern) = open_pattern(names).filter(|_| !passages.is_empty()) {
            let admits = admitted_by(names);
            let gone = passages.iter().filter(|passage| !passage.heir.is_some_and(|heir| admits(heir.name)));
            self.pattern(pattern, gone.map(|passage| passage.old.name).collect());
        }
    }

    /// One for each standard property that a facet means.
    fn passages<'s>(&self, sets: &Constraint, names: &Constraint, site: &Site<'s>) -> Vec<Passage<'s, 'a>> {
        let (target, admits, mut passages) = (self.target, admitted_by(names), Vec::new());
        for (from, StandardSet { name: set, properties, .. }) in standard_sets(sets, site) {
            let new_set =
                NameKind::Set.successor(set, from.version(), target).and_then(|heir| target.standard_set(heir));
            let heir = |name| new_set?.property(NameKind::Property { set }.successor(name, from.version(), target)?);
            let meant = properties.iter().filter(|property| admits(property.name));
            passages.extend(meant.map(|old| Passage { set, old, heir: heir(old.name) }));
        }
        passages
    }

    /// Only the sets that hold one of the facet's properties matter.
    fn set_pattern(&mut self, sets: &Constraint, passages: &[Passage], site: &Site) {
        let Some(pattern) = open_pattern(sets).filter(|_| !passages.is_empty()) else { return };
        let admits = admitted_by(sets);
        let survives =
            |from: &Schema, set| NameKind::Set.successor(set, from.version(), self.target).is_some_and(&admits);
        let mut gone: BTreeSet<_> = passages.iter().map(|passage| passage.set).collect();
        gone.retain(|set| site.listed.iter().any(|from| from.standard_set(set).is_some() && !survives(from, set)));
        self.pattern(pattern, gone);
    }

    /// It is renamed only where all its sets agree on the new name.
    fn property(&mut self, name: &Literal, passages: &[&Passage], [sets, names]: [&Constraint; 2], site: &Site) {
        let sets_with = |wanted: Option<&str>| {
            let chosen = passages.iter().filter(|passage| passage.heir.map(|heir| heir.name) == wanted);
            words::list(chosen.map(|passage| passage.set).collect::<BTreeSet<_>>(), "or", 3)
        };
        if passages.iter().any(|passage| passage.heir.is_none()) {
            return self.lose(
                name,
                "property",
                &format!(" in {}{}", sets_with(None), self.elsewhere(name, sets, site)),
            );
        }
        let heirs: BTreeSet<_> = passages.iter().filter_map(|passage| Some(passage.heir?.name)).collect();
        match (&Vec::from_iter(heirs)[..], self.own_sets(sets, site)) {
            (all, _) if all.iter().copied().all(admitted_by(names)) => self.keep_as(name, &name.value),
            ([heir], None) => self.keep_as(name, heir),
            (all, own) => {
                let standard = all.iter().map(|heir| format!("{heir} in {}", sets_with(Some(heir))));
                let places = standard.chain(own.map(|own| format!("{} in {own}", name.value)));
                let message = format!("{} is {}; give each its own facet", name.value, words::list(places, "and", 4));
                self.note(name, Fate::Lost, message);
            }
        }
    }

    /// The sets of a project's own that a constraint may mean, in words.
    fn own_sets(&self, sets: &Constraint, site: &Site) -> Option<String> {
        let is_standard =
            |set: &str| site.listed.iter().chain([self.target]).any(|one| one.standard_set(set).is_some());
        let spelt = sets.values().map(|set| set.value.clone()).filter(|set| !is_standard(set));
        let matched =
            open_pattern(sets).map(|one| format!("any set of your own that matches {}", words::quoted(&one.value)));
        Some(words::list(spelt.chain(matched), "or", 3)).filter(|own| !own.is_empty())
    }

    /// The other sets for the same classes that have a property of the name.
    fn elsewhere(&self, name: &Literal, named: &Constraint, site: &Site) -> String {
        let (target, is_named) = (self.target, admitted_by(named));
        let classes =
            site.subject.iter(site.listed).filter_map(|(from, class)| Classes::look_up(target, from.name(class)));
        let sets = target.standard_sets_for(classes).into_iter();
        let sets = sets.filter(|set| set.property(&name.value).is_some() && !is_named(set.name));
        Some(words::list(sets.map(|set| set.name), "or", 3))
            .filter(|sets| !sets.is_empty())
            .map_or_else(String::new, |sets| format!("; see {sets}"))
    }

    pub(super) fn data_type(&mut self, property: &Property, site: &Site) {
        let Some(written) = &property.data_type else { return };
        let target = self.target;
        let renamed =
            site.listed.iter().find_map(|from| NameKind::DataType.successor(&written.value, from.version(), target));
        match (self.new_standard_type(property, written, site), renamed) {
            (Some(new), Some(old)) if !are_alike(target, old, new) || self.own_sets(&property.set, site).is_some() => {
                let message = format!(
                    "{} makes this property an {}, not an {}",
                    self.version(),
                    new.to_uppercase(),
                    written.value
                );
                self.note(written, Fate::Lost, message);
            }
            (Some(new), Some(_)) | (None, Some(new)) => self.keep_as(written, &new.to_ascii_uppercase()),
            (_, None) => self.lose(written, "data type", ""),
        }
    }

    /// The type that the target gives a standard property, where the file follows the standard and that changes.
    fn new_standard_type(&self, property: &Property, written: &Literal, site: &Site) -> Option<&'static str> {
        let Constraint::Simple(_) = &property.name else { return None };
        let is_written = |ty: &str| ty.eq_ignore_ascii_case(&written.value);
        let passages = self.passages(&property.set, &property.name, site);
        let followed = passages.iter().filter(|passage| passage.old.data_type.is_some_and(is_written));
        let mut types = followed.filter_map(|passage| passage.heir?.data_type).collect::<BTreeSet<_>>();
        types.pop_first().filter(|new| types.is_empty() && !is_written(new))
    }
}

/// Whether a value means the same in both types.
fn are_alike(schema: &Schema, one: &str, other: &str) -> bool {
    let meaning = |name| schema.data_type(name).map(|id| (schema.base_of(id), schema.unit(id)));
    meaning(one) == meaning(other)
}
