//! Looks in the model for what a facet that no object meets was meant to find.

use std::cmp::Reverse;

use super::spelling::are_alike;
use super::{NearMiss, literals, sizes};
use crate::check::condition::Condition;
use crate::check::look_alike;
use crate::check::matcher::Matcher;
use crate::check::phrase::LISTED;
use crate::check::select::candidates;
use crate::ids::{Cardinality, Constraint, Entity, Facet, FacetKind, Literal, Property, RouteFacet};
use crate::ifc::{Filter, InstanceId, Model, Scalar, Topic, sample};
use crate::text::words::{self, quoted};

/// On how many objects one value is looked at. The limits keep the cost apart from the size of the model.
const OBJECTS_FOR_VALUES: usize = 256;
/// On how many the names in all sets are.
const OBJECTS_FOR_NAMES: usize = 48;

/// `objects` are those that the facet was tried on.
pub(super) fn find(model: &Model, facet: &Facet, position: usize, objects: &[InstanceId]) -> Option<NearMiss> {
    let search = Search { model, objects: sample(objects, OBJECTS_FOR_VALUES) };
    let Miss { message, culprits } = search.facet(facet)?;
    let index = |culprit: &Literal| literals(facet).position(|literal| literal.span == culprit.span);
    let culprits = culprits.into_iter().filter_map(|(culprit, text)| Some((index(culprit)?, text)));
    Some(NearMiss { message, facet: position, culprits: culprits.collect() })
}

struct Miss<'a> {
    message: String,
    culprits: Vec<(&'a Literal, Option<String>)>,
}

struct Search<'m> {
    model: &'m Model,
    objects: Vec<InstanceId>,
}

impl Search<'_> {
    fn facet<'a>(&self, facet: &'a Facet) -> Option<Miss<'a>> {
        match &facet.kind {
            _ if facet.cardinality == Cardinality::Prohibited => None,
            FacetKind::Entity(entity) => self
                .class(entity)
                .or_else(|| self.spelling(entity.predefined_type.as_ref()?, Topic::PredefinedTypes, &[])),
            FacetKind::PartOf(part_of) => self.class(part_of.entity.as_ref()?),
            FacetKind::Attribute(attribute) => {
                let name = Matcher::new(&attribute.name);
                self.value(attribute.value.as_ref()?, Topic::Attributes, &[&|found| name.matches_text(found)])
            }
            FacetKind::Property(property) => self.property(property),
            FacetKind::Material(material) => self.spelling(material.value.as_ref()?, Topic::Materials, &[]),
            FacetKind::Classification(wanted) => {
                let system = wanted.system.as_ref().map(Matcher::new);
                let in_system = |found: &str| system.as_ref().is_none_or(|system| system.matches_text(found));
                (wanted.system.as_ref().and_then(|system| self.spelling(system, Topic::Classifications, &[])))
                    .or_else(|| self.spelling(wanted.value.as_ref()?, Topic::Classifications, &[&in_system]))
            }
            FacetKind::AnyOf(alternatives) => alternatives.iter().find_map(|one| self.facet(one)),
            FacetKind::Route(route) => {
                self.missing_target(route).or_else(|| self.size_in_millimetres(facet, route.value.as_ref()?))
            }
            FacetKind::Measure(measure) => self.size_in_millimetres(facet, measure.value.as_ref()?),
            FacetKind::Unreadable => None,
        }
    }

    /// The first of a route's facets that leaves no object was meant to find something else.
    fn missing_target<'a>(&self, route: &'a RouteFacet) -> Option<Miss<'a>> {
        let conditions = Condition::all(self.model, &route.nested);
        let mut left = candidates(self.model, &conditions);
        for (condition, facet) in conditions.iter().zip(&route.nested) {
            let objects = sample(&left, OBJECTS_FOR_VALUES);
            left.retain(|&object| condition.selects(object) != Ok(false));
            if left.is_empty() {
                return Search { model: self.model, objects }.facet(facet);
            }
        }
        None
    }

    fn size_in_millimetres<'a>(&self, facet: &Facet, wanted: &'a Constraint) -> Option<Miss<'a>> {
        let (lengths, _) = sizes::found(self.model, facet, &self.objects).filter(|(_, unit)| *unit == "m")?;
        as_millimetres(wanted, || lengths)
    }

    /// The model has none of the named classes, but subtypes of one, or its supertype.
    fn class<'a>(&self, entity: &'a Entity) -> Option<Miss<'a>> {
        let (model, schema) = (self.model, self.model.schema());
        let present = || model.keywords().filter_map(|keyword| Some((keyword, model.keyword_class(keyword)?)));
        let named = || {
            entity
                .name
                .values()
                .filter(|_| !entity.with_subtypes)
                .filter_map(|name| Some((name, schema.class(&name.value)?)))
        };
        if named().any(|(_, class)| present().any(|(_, found)| found == class)) {
            return None;
        }
        named().find_map(|(name, class)| {
            let is_case_of =
                |found| schema.supertype(class) == Some(found) && schema.name(class).starts_with(schema.name(found));
            let kin = present().filter(|&(_, found)| schema.is_a(found, class) || is_case_of(found));
            let mut kin: Vec<_> = kin
                .map(|(keyword, _)| (Reverse(model.instances(keyword).len()), model.keyword_name(keyword)))
                .collect();
            kin.sort();
            let only = Some(kin.first()?.1.to_owned()).filter(|_| kin.len() == 1);
            let found = words::list(kin.iter().map(|(Reverse(count), name)| format!("{count} {name}")), "and", LISTED);
            Some(Miss {
                message: format!("the model has no {}, but {found}", name.value),
                culprits: vec![(name, only)],
            })
        })
    }

    fn property<'a>(&self, property: &'a Property) -> Option<Miss<'a>> {
        let (set, name) = (Matcher::new(&property.set), Matcher::new(&property.name));
        let path: [Filter<'_>; 2] = [&|found| set.matches_text(found), &|found| name.matches_text(found)];
        if self.model.survey(&self.objects, Topic::Properties, &path).under(&path).is_empty() {
            return self.other_place(property, &set, &name);
        }
        self.value(property.value.as_ref()?, Topic::Properties, &path)
    }

    /// The property has a value in another set, under another spelling, or both.
    fn other_place<'a>(&self, property: &'a Property, set: &Matcher<'_>, name: &Matcher<'_>) -> Option<Miss<'a>> {
        let path: [Filter<'_>; 2] = [&|_| true, &|found| spelt_like(&property.name, found).is_some()];
        let tally = self.model.survey(&sample(&self.objects, OBJECTS_FOR_NAMES), Topic::Properties, &path);
        let places = tally.entries().flat_map(|(set, names)| names.entries().map(move |(name, at)| (set, name, at)));
        let filled = places.filter(|(.., at)| at.entries().next().is_some());
        let (found_set, found_name, _) = filled.min_by_key(|&(found_set, found_name, at)| {
            let is_other_set = spelt_like(&property.set, found_set).is_none();
            (is_other_set, !name.matches_text(found_name), Reverse(at.count), found_set, found_name)
        })?;
        let written_name = spelt_like(&property.name, found_name)?;
        let renamed = (!name.matches_text(found_name)).then(|| respelt(written_name, found_name));
        if set.matches_text(found_set) {
            return renamed;
        }
        let written_set = spelt_like(&property.set, found_set);
        let message = match (&renamed, written_set) {
            (None, Some(written)) => respelt(written, found_set).message,
            (None, None) => format!("the model has {found_name} in the set {}", quoted(found_set)),
            (Some(renamed), _) => format!("{}; it is in the set {}", renamed.message, quoted(found_set)),
        };
        // A pattern for the set is left alone, and the name takes the blame.
        let Some(written_set) = written_set.or(property.set.values().next()) else {
            return Some(Miss { message, culprits: vec![(written_name, None)] });
        };
        let mut culprits = vec![(written_set, Some(found_set.to_owned()))];
        culprits.extend(renamed.into_iter().flat_map(|miss| miss.culprits));
        Some(Miss { message, culprits })
    }

    /// `path` leads to an attribute or a property.
    fn value<'a>(&self, wanted: &'a Constraint, topic: Topic, path: &[Filter<'_>]) -> Option<Miss<'a>> {
        let of_any_type = [path, &[&|_| true]].concat();
        self.spelling(wanted, topic, &of_any_type).or_else(|| self.millimetres(wanted, topic, path))
    }

    /// No name below `path` is wanted, but one is spelt much like one that is.
    fn spelling<'a>(&self, wanted: &'a Constraint, topic: Topic, path: &[Filter<'_>]) -> Option<Miss<'a>> {
        wanted.values().next()?;
        let (tally, matcher) = (self.model.survey(&self.objects, topic, path), Matcher::new(wanted));
        let mut found = tally.under(path);
        if found.iter().any(|(text, _)| matcher.matches_text(text)) {
            return None;
        }
        found.sort_by_key(|&(text, tally)| (Reverse(tally.count), text));
        found.into_iter().find_map(|(text, _)| Some(respelt(spelt_like(wanted, text)?, text)))
    }

    fn millimetres<'a>(&self, wanted: &'a Constraint, topic: Topic, path: &[Filter<'_>]) -> Option<Miss<'a>> {
        as_millimetres(wanted, || {
            let path = [path, &[&|data_type: &str| data_type.ends_with("LengthMeasure")]].concat();
            let tally = self.model.survey(&self.objects, topic, &path);
            tally.under(&path).into_iter().filter_map(|(text, _)| text.parse().ok()).collect()
        })
    }
}

/// No length meets the constraint, but one would if its numbers were millimetres.
fn as_millimetres(wanted: &Constraint, lengths: impl FnOnce() -> Vec<f64>) -> Option<Miss<'_>> {
    let in_metres = |literal: &Literal| Scalar::computed(literal.value.trim().parse::<f64>().ok()? / 1e3).number();
    let culprits = wanted.values_and_bounds().map(|literal| Some((literal, Some(in_metres(literal)?.to_string()))));
    let culprits: Vec<_> = culprits.collect::<Option<_>>()?;
    let (written, _) = culprits.first()?;
    let (lengths, matcher) = (lengths(), Matcher::new(wanted));
    let meeting = |factor: f64| {
        let meets = |length: &f64| matcher.matches(&Scalar::computed(length * factor));
        lengths.iter().copied().filter(meets).min_by(f64::total_cmp)
    };
    // Any length would pass a small minimum when multiplied by a thousand.
    let is_far_off = |length: &f64| culprits.iter().any(|(at, _)| in_metres(at).is_some_and(|m| m * 20.0 > *length));
    let example = meeting(1e3).filter(|length| meeting(1.0).is_none() && is_far_off(length))?;
    let message = format!("IDS lengths are in metres: the model has {example} m, the rule says {}", written.value);
    Some(Miss { message, culprits })
}

/// The value of a constraint that is `found`, or another way to write it.
fn spelt_like<'a>(wanted: &'a Constraint, found: &str) -> Option<&'a Literal> {
    wanted.values().find(|written| {
        written.value == found
            || are_alike(&written.value, found)
            || look_alike::difference(found, &written.value).is_some()
    })
}

fn respelt<'a>(written: &'a Literal, found: &str) -> Miss<'a> {
    let difference = look_alike::difference(found, &written.value).map(|how| format!("; {how}")).unwrap_or_default();
    let message = format!("the model writes {}, the rule {}{difference}", quoted(found), quoted(&written.value));
    Miss { message, culprits: vec![(written, Some(found.to_owned()))] }
}
