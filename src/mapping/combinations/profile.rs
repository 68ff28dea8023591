//! A profile: the active entities, and rules in three tiers.

use serde::Deserialize;

use crate::mapping::catalog::{Catalog, Id};
use crate::mapping::stored::{self, Mistakes, SpannedName};
use crate::text::{Diagnostic, NameList, words};

/// A `.profile.toml` file as it is written.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ProfileFile {
    version: u32,
    /// What `lint` checks the names against.
    pub schema: Option<toml::Spanned<String>>,
    active: Option<NameList>,
    inactive: NameList,
    standard: Vec<toml::Spanned<WrittenRule>>,
    project: Vec<toml::Spanned<WrittenRule>>,
    local: Vec<toml::Spanned<WrittenRule>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct WrittenRule {
    name: Option<String>,
    require: Option<NameList>,
    forbid: Option<NameList>,
    narrow: Option<NameList>,
    to: Option<NameList>,
    both_or_neither: Option<NameList>,
    via: Option<NameList>,
}

/// By default every entity is active, and there is no rule.
#[derive(Debug, Default)]
pub(crate) struct Profile {
    /// Sorted.
    active: Option<Vec<Id>>,
    inactive: Vec<Id>,
    pub(super) rules: Vec<ProfileRule>,
}

#[derive(Debug)]
pub(super) struct ProfileRule {
    pub tier: &'static str,
    pub name: String,
    pub effect: Effect,
    pub places: Vec<ClassAttribute>,
    /// If there are any, the rule holds only for an instance that one of these attributes refers to.
    pub via: Vec<ClassAttribute>,
}

#[derive(Debug)]
pub(super) enum Effect {
    Require,
    Forbid,
    Narrow(Vec<Id>),
    Tie,
}

/// An attribute of an entity and of its subtypes.
#[derive(Debug)]
pub(super) struct ClassAttribute {
    pub entity: Id,
    /// Where it is first declared, and its name.
    pub attribute: (Id, String),
    declared: Id,
}

impl Profile {
    /// Whether an entity can have instances.
    pub(super) fn allows(&self, catalog: &Catalog, entity: Id) -> bool {
        !catalog.get(entity).is_abstract
            && self.active.as_ref().is_none_or(|active| active.binary_search(&entity).is_ok())
            && !self.inactive.contains(&entity)
    }
}

impl ProfileFile {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        stored::parse(text)
    }

    pub fn resolve(&self, catalog: &Catalog) -> Result<Profile, Vec<Diagnostic>> {
        let mut names = Resolver { catalog, mistakes: Mistakes::default() };
        let tiers = [("standard", &self.standard), ("project", &self.project), ("local", &self.local)];
        let written = tiers.into_iter().flat_map(|(tier, rules)| rules.iter().map(move |rule| (tier, rule)));
        let profile = Profile {
            active: self.active.as_ref().map(|active| names.entities(active)),
            inactive: names.entities(&self.inactive),
            rules: written.filter_map(|(tier, rule)| names.rule(tier, rule)).collect(),
        };
        names.mistakes.or(profile)
    }
}

struct Resolver<'a> {
    catalog: &'a Catalog,
    mistakes: Mistakes,
}

impl Resolver<'_> {
    /// Sorted. A `+` after a name adds its subtypes.
    fn entities(&mut self, names: &[SpannedName]) -> Vec<Id> {
        let mut all = Vec::new();
        for name in names {
            let stem = name.value.strip_suffix('+');
            let entity = self
                .mistakes
                .entity(self.catalog, &SpannedName { value: stem.unwrap_or(&name.value).into(), span: name.span });
            match entity {
                Some(entity) if stem.is_some() => all.extend(self.catalog.admitted(entity)),
                Some(entity) if self.catalog.get(entity).is_abstract => {
                    let message = format!("{0} is abstract; write \"{0}+\" for its subtypes", name.value);
                    self.mistakes.invalid_rule(name.span, message);
                }
                entity => all.extend(entity),
            }
        }
        all.sort_unstable();
        all
    }

    fn rule(&mut self, tier: &'static str, written: &toml::Spanned<WrittenRule>) -> Option<ProfileRule> {
        let WrittenRule { name, require, forbid, narrow, to, both_or_neither, via } = written.get_ref();
        let (verb, names, effect) = match (require, forbid, narrow, both_or_neither, to) {
            (Some(names), None, None, None, None) => ("require", names, Effect::Require),
            (None, Some(names), None, None, None) => ("forbid", names, Effect::Forbid),
            (None, None, Some(names), None, Some(to)) => ("narrow", names, Effect::Narrow(self.entities(to))),
            (None, None, None, Some(names), None) => ("both or neither of", names, Effect::Tie),
            _ => {
                let message = "a rule has exactly one of require, forbid, both-or-neither, and narrow with to";
                self.mistakes.invalid_rule(written.span(), message);
                return None;
            }
        };
        let places = self.places(names);
        let via = via.as_ref().map(|via| self.places(via)).unwrap_or_default();
        let name = name
            .clone()
            .unwrap_or_else(|| format!("{verb} {}", words::list(names.iter().map(|name| &name.value), "and", 4)));
        let rule = ProfileRule { tier, name, effect, places, via };
        if rule.places.len() == names.len()
            && let Some(message) = self.flaw(&rule)
        {
            self.mistakes.invalid_rule(names.span, message);
        }
        Some(rule)
    }

    /// Why a rule cannot do what its author means.
    fn flaw(&self, ProfileRule { effect, places, via, .. }: &ProfileRule) -> Option<String> {
        let catalog = self.catalog;
        let admits = |place: &ClassAttribute, wanted: &dyn Fn(Id) -> bool| {
            catalog.admitted(place.declared).into_iter().any(wanted)
        };
        let is_reached =
            |place: &&ClassAttribute| via.iter().any(|way| admits(way, &|id| catalog.is_a(id, place.entity)));
        if let Some(place) = places.iter().find(|place| !via.is_empty() && !is_reached(place)) {
            return Some(format!("no attribute in via can refer to {}", catalog.name_of(place.entity)));
        }
        match effect {
            _ if places.is_empty() => Some("name at least one attribute".into()),
            Effect::Tie if places.len() < 2 || places.iter().any(|place| place.entity != places[0].entity) => {
                Some("both-or-neither takes two or more attributes of one entity".into())
            }
            Effect::Narrow(to) if !to.is_empty() => {
                let place = places.iter().find(|place| !admits(place, &|id| to.contains(&id)))?;
                Some(format!(
                    "{} is of type {}, which admits nothing in to",
                    place.attribute.1,
                    catalog.name_of(place.declared)
                ))
            }
            _ => None,
        }
    }

    fn places(&mut self, names: &[SpannedName]) -> Vec<ClassAttribute> {
        names.iter().filter_map(|name| self.place(name)).collect()
    }

    fn place(&mut self, SpannedName { value, span }: &SpannedName) -> Option<ClassAttribute> {
        let part = |value: &str| SpannedName { value: value.into(), span: *span };
        let Some((entity, name)) = value.split_once('.') else {
            self.mistakes.invalid_rule(*span, format!("write {value} as Entity.Attribute"));
            return None;
        };
        let entity = self.mistakes.entity(self.catalog, &part(entity))?;
        self.mistakes.attribute(self.catalog, &[entity], &part(name));
        let attribute = self.catalog.attribute(entity, name)?;
        let declared = attribute.declared.filter(|&declared| !self.catalog.admitted(declared).is_empty());
        if declared.is_none() {
            self.mistakes.invalid_rule(*span, format!("{value} refers to no entity, so it is not counted"));
        }
        Some(ClassAttribute { entity, attribute: (attribute.origin, attribute.name.clone()), declared: declared? })
    }
}
