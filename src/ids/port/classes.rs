//! Porting classes.

use std::collections::BTreeSet;

use super::{Fate, Porter};
use crate::ids::scope::{Classes, Listed, Names, Site};
use crate::ids::{Constraint, Entity, Literal, rewrite};
use crate::ifc::{ClassId, NameKind, Schema};
use crate::text::words;

/// The name of an `entity`, while it is ported.
struct Selection<'c> {
    names: Names<'c>,
    /// The new names that it has got so far.
    taken: BTreeSet<String>,
    /// Whether a class can be taken off it, and leave one that the target can use.
    may_shrink: bool,
    /// Whether a class that is listed in it is thereby selected.
    may_grow: bool,
    with_subtypes: bool,
}

/// A class of the target that the source lacks, and whose objects were of another class there.
struct Offshoot {
    /// In upper case.
    name: String,
    /// Whether a later version has put it in the place of that class. Otherwise it is a special case of it.
    is_replacement: bool,
}

impl Selection<'_> {
    fn has(&self, upper: &str) -> bool {
        self.names.admits(upper) || self.taken.contains(upper)
    }
}

impl<'a> Porter<'a> {
    pub(super) fn entity(&mut self, entity: &Entity, site: &Site) {
        let has_heir =
            |name: &Literal| sources(&name.value, site).iter().any(|from| self.heir(&name.value, from).is_some());
        let mut selection = Selection {
            names: Names::new(&entity.name),
            taken: if entity.with_subtypes { self.heirs_subtypes(entity, site) } else { BTreeSet::new() },
            with_subtypes: entity.with_subtypes,
            may_shrink: entity.name.restrictions().len() == 1 && entity.name.values().any(has_heir),
            may_grow: entity.name.patterns().next().is_none(),
        };
        entity.name.values().for_each(|name| self.class(name, &mut selection, site));
        self.class_pattern(&entity.name, &selection, site);
        if entity.with_subtypes {
            self.moved_subtypes(entity, &selection, site);
        }
        entity.predefined_type.iter().for_each(|wanted| self.predefined_types(wanted, entity, site));
    }

    /// The classes of the target that lie under what an entity names, in upper case.
    fn heirs_subtypes(&self, entity: &Entity, site: &Site) -> BTreeSet<String> {
        let (target, names) = (self.target, Names::new(&entity.name));
        let heirs = entity.name.values().flat_map(|name| {
            sources(&name.value, site).into_iter().filter_map(|from| target.class(self.heir(&name.value, from)?))
        });
        let matched = target.classes().filter(|&class| names.admits(&target.name(class).to_ascii_uppercase()));
        let below = heirs.chain(matched).flat_map(|class| target.descendants(class).skip(1));
        below.map(|class| target.name(class).to_ascii_uppercase()).collect()
    }

    /// Says which classes have another supertype in the target, and so leave the selection or join it.
    fn moved_subtypes(&mut self, entity: &Entity, selection: &Selection, site: &Site) {
        let Some(name) = entity.name.values().chain(entity.name.patterns()).next() else { return };
        let (mut left, mut joined) = (BTreeSet::new(), BTreeSet::new());
        for (from, class) in Classes::Any.iter(site.listed).filter(|&(from, class)| !from.is_abstract(class)) {
            let Some(heir) = self.heir(from.name(class), from).map(str::to_ascii_uppercase) else { continue };
            // In IFC2X3, such objects are of a more general class.
            let general = self.target.alias(&heir).map(|alias| self.target.name(alias.occurrence).to_ascii_uppercase());
            match (
                site.named.contains(from.version(), class),
                selection.has(&heir) || general.is_some_and(|name| selection.has(&name)),
            ) {
                (true, false) if !selection.names.admits(&from.name(class).to_ascii_uppercase()) => left.insert(heir),
                (false, true) if heir.eq_ignore_ascii_case(from.name(class)) => joined.insert(heir),
                _ => false,
            };
        }
        for (classes, fate, change) in [(left, Fate::Lost, "no longer"), (joined, Fate::Narrowed, "also")] {
            if !classes.is_empty() {
                self.note(
                    name,
                    fate,
                    format!("in {}, its subtypes {change} include {}", self.version(), words::list(classes, "or", 5)),
                );
            }
        }
    }

    /// The name that selects the same objects in the target.
    pub(super) fn heir(&self, name: &str, from: &Schema) -> Option<&'a str> {
        let alias = self.target.alias(name).map(|alias| alias.name);
        alias.or_else(|| NameKind::Class.successor(name, from.version(), self.target))
    }

    fn class(&mut self, name: &Literal, selection: &mut Selection, site: &Site) {
        let (old, sources) = (&name.value, sources(&name.value, site));
        let Some(heir) = sources.iter().find_map(|from| self.heir(old, from)) else {
            // It selects nothing in the target, so the list is the same without it. A misspelt one stays.
            if selection.may_shrink && !sources.is_empty() {
                self.unlist(name);
                return self.lose(name, "class", "; it is taken off the list");
            }
            return self.lose(name, "class", "");
        };
        let new = heir.to_ascii_uppercase();
        let is_concrete = |schema: &Schema, name| schema.class(name).map(|class| !schema.is_abstract(class));
        let was_concrete = sources.iter().any(|from| is_concrete(from, old) == Some(true));
        let is_merged = sources.iter().any(|from| from.class(old).is_some() && from.class(heir).is_some());
        if is_concrete(self.target, heir) == Some(false) && was_concrete && !selection.with_subtypes {
            self.note(name, Fate::Lost, format!("{new} is abstract in {}; name its subtypes", self.version()));
        } else if new.eq_ignore_ascii_case(old) {
            self.keep_class(name, old, selection, site);
        } else if selection.has(&new) {
            self.unlist(name);
            self.note(name, Fate::Renamed, format!("{old} is now part of {new}, which is listed already"));
        } else if self.widen || !is_merged {
            selection.taken.insert(new.clone());
            self.keep_class(name, &new, selection, site);
        } else {
            self.lose(name, "class", &format!("; it was merged into {new}, which selects more (--widen takes that)"));
        }
    }

    /// Keeps a class under a name, and deals with the classes that have taken some of its objects.
    fn keep_class(&mut self, name: &Literal, new: &str, selection: &mut Selection, site: &Site) {
        let missed = self.offshoots(|class| class.eq_ignore_ascii_case(&name.value), selection, site);
        if missed.is_empty() || !self.widen || !selection.may_grow {
            self.keep_as(name, new);
            return self.narrow(name, new, &missed, selection);
        }
        let upper = new.to_ascii_uppercase();
        let all: Vec<&str> = std::iter::once(&*upper).chain(missed.iter().map(|one| &*one.name)).collect();
        self.edits.extend(rewrite::enumerate(self.document, name, &all));
        self.note(name, Fate::Renamed, format!("{} is now {}", name.value, words::list(&all, "or", 6)));
        selection.taken.extend(missed.into_iter().map(|one| one.name));
    }

    /// Says which classes a name that was just kept misses.
    fn narrow(&mut self, name: &Literal, shown: &str, missed: &[Offshoot], selection: &Selection) {
        let Some(kept) = self.items.last_mut().filter(|_| !missed.is_empty()) else { return };
        kept.is_counted = false;
        let fate = if missed.iter().any(|one| one.is_replacement) { Fate::Lost } else { Fate::Narrowed };
        let classes = words::list(missed.iter().map(|one| &one.name), "or", 5);
        let advice = if selection.may_grow { " (--widen lists those too)" } else { "" };
        let message =
            format!("{shown} selects less in {}, where some of its objects are {classes}{advice}", self.version());
        self.note(name, fate, message);
    }

    /// The offshoots of some classes that are not selected. The source is the listed version nearest to the target.
    fn offshoots(&self, is_origin: impl Fn(&str) -> bool, selection: &Selection, site: &Site) -> Vec<Offshoot> {
        let target = self.target;
        let distance = |from: &&Schema| (from.version() as usize).abs_diff(target.version() as usize);
        let Some(from) = site.listed.iter().min_by_key(distance) else { return Vec::new() };
        let way_back = |class: ClassId| {
            let name = target.name(class);
            Classes::look_up(from, name)
                .or_else(|| from.class(NameKind::Class.successor(name, target.version(), from)?))
        };
        let offshoot = |class: ClassId| {
            let origin = target.ancestors(class).find_map(way_back)?;
            let name = target.name(class).to_ascii_uppercase();
            let is_missed = !from.is_abstract(origin) && is_origin(from.name(origin)) && !selection.has(&name);
            is_missed.then(|| Offshoot {
                name,
                is_replacement: from.version() < target.version() && way_back(class).is_some(),
            })
        };
        let is_new = |&class: &ClassId| !target.is_abstract(class) && from.class(target.name(class)).is_none();
        let mut all: Vec<_> = target.classes().filter(is_new).filter_map(offshoot).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all
    }

    fn unlist(&mut self, name: &Literal) {
        let listing = self.document.element_at(name.span.start).filter(|element| element.name() == "enumeration");
        self.edits.extend(listing.map(|element| element.remove()));
    }

    fn class_pattern(&mut self, constraint: &Constraint, selection: &Selection, site: &Site) {
        let Some(pattern) = super::open_pattern(constraint) else { return };
        let admits = |name: &str| selection.names.admits(&name.to_ascii_uppercase());
        let matched = site.named.iter(site.listed).map(|(from, class)| (from, from.name(class)));
        let gone = matched.filter(|&(from, name)| admits(name) && !self.heir(name, from).is_some_and(admits));
        let gone: BTreeSet<_> = gone.map(|(_, name)| name).collect();
        let missed = if gone.is_empty() { self.offshoots(admits, selection, site) } else { Vec::new() };
        self.pattern(pattern, gone);
        self.narrow(pattern, &words::quoted(&pattern.value), &missed, selection);
    }
}

/// The versions that a name is of. One that an earlier port has left behind is of none that is listed.
fn sources<'s>(name: &str, site: &Site<'s>) -> Vec<&'s Schema> {
    let among =
        |versions: Listed<'s>| Vec::from_iter(versions.iter().filter(|from| Classes::look_up(from, name).is_some()));
    Some(among(site.listed)).filter(|listed| !listed.is_empty()).unwrap_or_else(|| among(site.listed.all()))
}
