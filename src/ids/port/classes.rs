//! Porting classes, their predefined types and their attributes.

use std::collections::BTreeSet;

use super::{Fate, Porter};
use crate::ids::scope::{Classes, MemberKind, Names, Site};
use crate::ids::{Entity, Literal};
use crate::ifc::{Schema, Term};
use crate::text::words;

impl<'a> Porter<'a> {
    pub(super) fn entity(&mut self, entity: &Entity, site: &Site) {
        let names = Names::new(&entity.name);
        let (mut taken, first) = (BTreeSet::new(), self.items.len());
        entity.name.values().for_each(|name| self.class(name, &names, site, &mut taken));
        self.prune(entity, site, first);
        if let Some(pattern) = entity.name.patterns().next().filter(|_| !names.are_spelt_out()) {
            self.class_pattern(pattern, &names, site);
        }
        for value in entity.predefined_type.iter().flat_map(|wanted| wanted.values()) {
            self.predefined_type(value, entity, site);
        }
    }

    /// The name that selects the same objects in the target.
    fn heir(&self, name: &str, from: &Schema) -> Option<&'a str> {
        let alias = self.target.alias(name).map(|alias| alias.name);
        alias.or_else(|| Term::Class.successor(name, from.version(), self.target))
    }

    /// `taken` holds the new names that the constraint has got so far.
    fn class(&mut self, name: &Literal, names: &Names, site: &Site, taken: &mut BTreeSet<String>) {
        let Some(heir) = site.listed.iter().find_map(|from| self.heir(&name.value, from)) else {
            return self.lose(name, "class", "");
        };
        let (old, new) = (&name.value, heir.to_ascii_uppercase());
        let is_concrete = |schema: &Schema, name| schema.class(name).map(|class| !schema.is_abstract(class));
        let was_concrete = |name| site.listed.iter().filter_map(|from| is_concrete(from, name)).reduce(|a, b| a || b);
        if is_concrete(self.target, heir) == Some(false) && was_concrete(old) == Some(true) {
            self.note(name, Fate::Lost, format!("{new} is abstract in {}; name its subtypes", self.version()));
        } else if new.eq_ignore_ascii_case(old) {
            self.keep_as(name, old);
        } else if names.admits(&new) || taken.contains(&new) {
            self.unlist(name);
            self.note(name, Fate::Renamed, format!("{old} is now part of {new}, which is listed already"));
        } else if self.widen || !is_merged(heir, old, site) {
            self.keep_as(name, &new);
            taken.insert(new);
        } else {
            self.lose(name, "class", &format!("; it was merged into {new}, which selects more (--widen takes that)"));
        }
    }

    /// A class that the target lacks selects nothing there, so a list that keeps others is the same without it.
    /// The list's items start at `first`.
    fn prune(&mut self, entity: &Entity, site: &Site, first: usize) {
        let is_one_list = entity.name.restrictions().len() == 1;
        if !is_one_list || self.items[first..].iter().all(|item| item.fate == Fate::Lost) {
            return;
        }
        for (name, index) in entity.name.values().zip(first..) {
            let has_it = |schema: &Schema| Classes::look_up(schema, &name.value).is_some();
            if self.items[index].fate == Fate::Lost && !has_it(self.target) && site.listed.iter().any(has_it) {
                self.unlist(name);
                self.items[index].message += "; it is taken off the list";
            }
        }
    }

    fn unlist(&mut self, name: &Literal) {
        let listing = self.document.element_at(name.span.start).filter(|element| element.name() == "enumeration");
        self.edits.extend(listing.map(|element| element.remove()));
    }

    fn class_pattern(&mut self, pattern: &Literal, names: &Names, site: &Site) {
        let survives = |from, name| self.heir(name, from).is_some_and(|heir| names.admits(&heir.to_ascii_uppercase()));
        let matched = site.named.iter(site.listed).map(|(from, class)| (from, from.name(class)));
        let matched = matched.filter(|(_, name)| names.admits(&name.to_ascii_uppercase()));
        let gone: BTreeSet<_> = matched.filter(|&(from, name)| !survives(from, name)).map(|(_, name)| name).collect();
        if gone.is_empty() {
            return self.keep_as(pattern, &pattern.value);
        }
        let message = format!("{} no longer matches {}", words::quoted(&pattern.value), words::list(gone, "or", 5));
        self.note(pattern, Fate::Lost, message);
    }

    /// A user-defined type belongs to no version, and is left out.
    fn predefined_type(&mut self, value: &Literal, entity: &Entity, site: &Site) {
        let has_it = |schema: &Schema, class: &str| {
            let classes =
                Classes::look_up(schema, class).into_iter().chain(schema.alias(class).map(|alias| alias.type_class));
            classes.flat_map(|class| Classes::predefined_types(schema, class)).any(|item| *item == value.value)
        };
        let mut heirs = Vec::new();
        for from in site.listed.iter() {
            let matched = site.named.iter(site.listed).filter(|(of, _)| of.version() == from.version());
            let spelt = entity.name.values().map(|name| name.value.as_str());
            let classes: Vec<_> = match spelt.collect::<Vec<_>>() {
                spelt if spelt.is_empty() => matched.map(|(_, class)| from.name(class)).collect(),
                spelt => spelt,
            };
            heirs.extend(classes.into_iter().filter(|class| has_it(from, class)).map(|class| self.heir(class, from)));
        }
        match heirs.iter().flatten().find(|heir| !has_it(self.target, heir)) {
            Some(heir) => self.lose(value, "predefined type", &format!(" for {heir}")),
            None if heirs.iter().any(Option::is_some) => self.keep_as(value, &value.value),
            None if heirs.is_empty() => {}
            None => self.lose(value, "class for the predefined type", ""),
        }
    }

    /// It is renamed only where all classes that have it agree on the new name.
    pub(super) fn attribute(&mut self, name: &Literal, site: &Site) {
        let (mut heirs, mut lacking) = (BTreeSet::new(), BTreeSet::new());
        for (from, class) in site.subject.iter(site.listed) {
            let own = from.name(class);
            if from.attribute(class, &name.value).is_some() {
                match (Term::Attribute { class: own }).successor(&name.value, from.version(), self.target) {
                    Some(heir) => _ = heirs.insert(heir),
                    // A class that is gone has its own entry.
                    None => lacking.extend(self.heir(own, from)),
                }
            }
        }
        let is_open = matches!(site.subject, Classes::Any);
        match Vec::from_iter(heirs)[..] {
            ref all if is_open && all.contains(&&*name.value) => self.keep_as(name, &name.value),
            _ if !is_open && !lacking.is_empty() => {
                self.lose(name, "attribute", &format!(" on {}", words::list(lacking, "or", 4)))
            }
            [heir] => self.keep_as(name, heir),
            // An inverse attribute of extended IDS is left to the audit.
            [] if site
                .subject
                .members(site.listed)
                .any(|member| member.name == name.value && matches!(member.kind, MemberKind::Inverse(_))) =>
            {
                self.keep_as(name, &name.value);
            }
            [] => self.lose(name, "attribute", " on these classes"),
            ref several => {
                let message = format!("{} is {}, depending on the class", name.value, words::list(several, "or", 4));
                self.note(name, Fate::Lost, message);
            }
        }
    }
}

/// Whether the heir had objects of its own beside those of `old`.
fn is_merged(heir: &str, old: &str, site: &Site) -> bool {
    site.listed.iter().any(|from| from.class(old).is_some() && from.class(heir).is_some())
}
