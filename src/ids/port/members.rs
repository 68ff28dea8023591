//! Porting what belongs to a class: its predefined types and its attributes.

use std::collections::BTreeSet;

use super::{Fate, Porter, open_pattern};
use crate::ids::scope::{ClassMember, Classes, MemberKind, Names, Site};
use crate::ids::{Constraint, Entity, Literal};
use crate::ifc::{NameKind, Schema};
use crate::text::words;

/// A class as the facet names it, in one of the listed versions, and its heir.
struct Holder<'s> {
    from: &'s Schema,
    class: &'s str,
    heir: Option<&'s str>,
}

fn predefined_types<'s>(schema: &'s Schema, class: &str) -> impl Iterator<Item = &'s String> + use<'s> {
    let classes = Classes::look_up(schema, class).into_iter().chain(schema.alias(class).map(|alias| alias.type_class));
    classes.flat_map(move |class| Classes::predefined_types(schema, class))
}

fn has_predefined_type(schema: &Schema, class: &str, wanted: &str) -> bool {
    predefined_types(schema, class).any(|item| item == wanted)
}

impl<'a> Porter<'a> {
    /// A user-defined type belongs to no version, and is left out.
    pub(super) fn predefined_types(&mut self, wanted: &Constraint, entity: &Entity, site: &Site) {
        let spelt =
            site.listed.iter().flat_map(|from| entity.name.values().map(move |name| (from, name.value.as_str())));
        let mut classes: Vec<_> = spelt.collect();
        if classes.is_empty() {
            classes.extend(site.named.iter(site.listed).map(|(from, class)| (from, from.name(class))));
        }
        let holders: Vec<_> =
            classes.into_iter().map(|(from, class)| Holder { from, class, heir: self.heir(class, from) }).collect();
        wanted.values().for_each(|value| self.predefined_type(value, &holders));
        let Some(pattern) = open_pattern(wanted) else { return };
        let names = Names::new(wanted);
        let items = holders.iter().flat_map(|one| predefined_types(one.from, one.class).map(|item| (one.heir, item)));
        let matched: Vec<_> = items.filter(|(_, item)| names.admits(item)).collect();
        if !matched.is_empty() {
            // A class that is gone has its own entry.
            let is_gone =
                |heir: Option<&str>, item| heir.is_some_and(|heir| !has_predefined_type(self.target, heir, item));
            let gone =
                matched.iter().filter(|(heir, item)| is_gone(*heir, item)).map(|(_, item)| item.as_str()).collect();
            self.pattern(pattern, gone);
        }
    }

    fn predefined_type(&mut self, value: &Literal, holders: &[Holder]) {
        let had_it = holders.iter().filter(|one| has_predefined_type(one.from, one.class, &value.value));
        let heirs: Vec<_> = had_it.map(|one| one.heir).collect();
        match heirs.iter().flatten().find(|heir| !has_predefined_type(self.target, heir, &value.value)) {
            Some(heir) => self.lose(value, "predefined type", &format!(" for {heir}")),
            None if heirs.iter().any(Option::is_some) => self.keep_as(value, &value.value),
            None if heirs.is_empty() => {}
            None => self.lose(value, "class for the predefined type", ""),
        }
    }

    pub(super) fn attributes(&mut self, wanted: &Constraint, site: &Site) {
        wanted.values().for_each(|name| self.attribute(name, site));
        let Some(pattern) = open_pattern(wanted) else { return };
        let names = Names::new(wanted);
        let explicit =
            site.subject.members(site.listed).filter(|member| matches!(member.kind, MemberKind::Explicit(_)));
        let mut gone: BTreeSet<_> = explicit.map(|member| member.name).collect();
        gone.retain(|name| {
            names.admits(name) && {
                let [heirs, lacking] = self.attribute_heirs(name, site);
                match site.subject {
                    Classes::Any => !heirs.iter().any(|heir| names.admits(heir)),
                    Classes::Only(_) => !lacking.is_empty() || !heirs.iter().all(|heir| names.admits(heir)),
                }
            }
        });
        self.pattern(pattern, gone);
    }

    /// The names that an attribute has in the target, and the classes that lose it.
    fn attribute_heirs(&self, name: &str, site: &Site) -> [BTreeSet<&'a str>; 2] {
        let (mut heirs, mut lacking) = (BTreeSet::new(), BTreeSet::new());
        for (from, class) in
            site.subject.iter(site.listed).filter(|(from, class)| from.attribute(*class, name).is_some())
        {
            let own = from.name(class);
            match (NameKind::Attribute { class: own }).successor(name, from.version(), self.target) {
                Some(heir) => _ = heirs.insert(heir),
                // A class that is gone has its own entry.
                None => lacking.extend(self.heir(own, from)),
            }
        }
        [heirs, lacking]
    }

    /// It is renamed only where all classes that have it agree on the new name.
    fn attribute(&mut self, name: &Literal, site: &Site) {
        let [heirs, lacking] = self.attribute_heirs(&name.value, site);
        let is_open = matches!(site.subject, Classes::Any);
        let is_inverse =
            |member: ClassMember| member.name == name.value && matches!(member.kind, MemberKind::Inverse(_));
        match Vec::from_iter(heirs)[..] {
            ref all if is_open && all.contains(&&*name.value) => self.keep_as(name, &name.value),
            _ if !is_open && !lacking.is_empty() => {
                self.lose(name, "attribute", &format!(" on {}", words::list(lacking, "or", 4)))
            }
            [heir] => self.keep_as(name, heir),
            // The audit judges an inverse attribute of extended IDS, and one of a class that no listed version has.
            [] if site.subject.is_empty() || site.subject.members(site.listed).any(is_inverse) => {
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
