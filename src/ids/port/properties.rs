//! Porting standard sets, their properties, and data types.

use std::collections::BTreeSet;

use super::{Fate, Porter};
use crate::ids::scope::Site;
use crate::ids::{Constraint, Literal, Property};
use crate::ifc::schema::StandardProperty;
use crate::ifc::{Schema, Term};
use crate::text::words;

impl<'a> Porter<'a> {
    /// Sets and properties of a project's own belong to no version, and are left out.
    pub(super) fn properties(&mut self, sets: &Constraint, names: &Constraint, site: &Site) {
        for set in sets.values() {
            let Some(from) = site.listed.iter().find(|from| from.standard_set(&set.value).is_some()) else { continue };
            match Term::Set.successor(&set.value, from.version(), self.target) {
                Some(heir) => self.keep_as(set, heir),
                None => self.lose(set, "standard set", ""),
            }
            self.items.last_mut().into_iter().for_each(|item| item.is_counted = names.values().next().is_none());
        }
        for name in names.values() {
            let heirs: Vec<_> = self.heirs(sets, name, site).map(|(_, heir)| heir.map(|heir| heir.name)).collect();
            match Vec::from_iter(heirs.iter().flatten().collect::<BTreeSet<_>>())[..] {
                _ if heirs.is_empty() => {}
                [heir] => self.keep_as(name, heir),
                ref all if all.contains(&&&*name.value) => self.keep_as(name, &name.value),
                _ => {
                    let sets = words::list(sets.values().map(|set| &set.value), "or", 3);
                    self.lose(name, "property", &format!(" in {sets}{}", self.elsewhere(name, site)));
                }
            }
        }
    }

    /// Each standard property that a name means, and what it is in the target.
    fn heirs<'s>(
        &self,
        sets: &'s Constraint,
        name: &'s Literal,
        site: &Site<'s>,
    ) -> impl Iterator<Item = (&'s StandardProperty, Option<&'a StandardProperty>)> {
        let target = self.target;
        let pairs = site.listed.iter().flat_map(|from| sets.values().map(move |set| (from, set.value.as_str())));
        pairs.filter_map(move |(from, set)| {
            let heir = || {
                let new_set = target.standard_set(Term::Set.successor(set, from.version(), target)?)?;
                new_set.property(Term::Property { set }.successor(&name.value, from.version(), target)?)
            };
            Some((from.standard_set(set)?.property(&name.value)?, heir()))
        })
    }

    /// The other sets for the same classes that have a property of the name.
    fn elsewhere(&self, name: &Literal, site: &Site) -> String {
        let classes = site.subject.iter(site.listed).filter_map(|(from, class)| self.target.class(from.name(class)));
        let sets = self.target.standard_sets_for(classes).into_iter().filter(|set| set.property(&name.value).is_some());
        Some(words::list(sets.map(|set| set.name), "or", 3))
            .filter(|sets| !sets.is_empty())
            .map_or_else(String::new, |sets| format!("; see {sets}"))
    }

    pub(super) fn data_type(&mut self, property: &Property, site: &Site) {
        let Some(written) = &property.data_type else { return };
        let target = self.target;
        let renamed =
            site.listed.iter().find_map(|from| Term::DataType.successor(&written.value, from.version(), target));
        match (self.new_standard_type(property, written, site), renamed) {
            (Some(new), Some(old)) if !are_alike(target, old, new) => {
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
        let Constraint::Simple(name) = &property.name else { return None };
        let is_written = |ty: &str| ty.eq_ignore_ascii_case(&written.value);
        let followed = self.heirs(&property.set, name, site).filter(|(old, _)| old.data_type.is_some_and(is_written));
        let mut types = followed.filter_map(|(_, heir)| heir?.data_type).collect::<BTreeSet<_>>();
        types.pop_first().filter(|new| types.is_empty() && !is_written(new))
    }
}

/// Whether a value means the same in both types.
fn are_alike(schema: &Schema, one: &str, other: &str) -> bool {
    let meaning = |name| schema.data_type(name).map(|id| (schema.base_of(id), schema.unit(id)));
    meaning(one) == meaning(other)
}
