//! A facet as what is said of an object: "has a material", "must be of the class IfcWall".

use super::{Clause, constraint, part_of};
use crate::ids::{
    Attribute, Cardinality, Classification, Compare, Constraint, Entity, Facet, FacetKind, MeasureFacet, Property, Rank,
};
use crate::ifc::Schema;
use crate::text::words;

/// Whether a facet selects objects or makes a demand of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mood {
    Describing,
    Demanding,
}

/// A verb and what follows it.
pub(super) struct Predicate {
    pub verb: &'static str,
    pub rest: String,
    pub parts: Vec<Clause>,
}

impl Predicate {
    pub fn new(verb: &'static str, rest: impl Into<String>) -> Self {
        Self { verb, rest: rest.into(), parts: Vec::new() }
    }

    /// Goes on with `link` and the parts, if there are any.
    pub fn completed(mut self, link: &str, parts: Vec<Clause>) -> Self {
        if !parts.is_empty() {
            self.rest += link;
        }
        Self { parts, ..self }
    }
}

pub(crate) fn facet(facet: &Facet, mood: Mood, schema: &Schema) -> Clause {
    let Predicate { verb, mut rest, parts } = predicate(facet, schema);
    if facet.is_unique() {
        rest += if mood == Mood::Demanding {
            ", with a value that no other applicable object has"
        } else {
            ", with a value that no other such object has"
        };
    }
    let text = match (mood, facet.cardinality, verb) {
        (Mood::Demanding, Cardinality::Required, _) => format!("must {verb} {rest}"),
        (Mood::Demanding, Cardinality::Prohibited, _) => format!("must not {verb} {rest}"),
        (Mood::Demanding, Cardinality::Optional, _) => format!("{}, must {verb} {rest}", unless_absent(&facet.kind)),
        (Mood::Describing, Cardinality::Prohibited, "be") => format!("is not {rest}"),
        (Mood::Describing, Cardinality::Prohibited, _) => format!("does not {verb} {rest}"),
        (Mood::Describing, _, "be") => format!("is {rest}"),
        (Mood::Describing, _, "have") => format!("has {rest}"),
        (Mood::Describing, _, _) => format!("{verb}s {rest}"),
    };
    Clause::new(text, parts)
}

pub(super) fn described<'a>(facets: impl IntoIterator<Item = &'a Facet>, schema: &Schema) -> Vec<Clause> {
    facets.into_iter().map(|nested| facet(nested, Mood::Describing, schema)).collect()
}

fn unless_absent(kind: &FacetKind) -> &'static str {
    match kind {
        FacetKind::Attribute(_) => "unless the attribute is null",
        FacetKind::Property(_) => "unless the property is absent",
        FacetKind::Classification(_) => "unless it has no classification",
        FacetKind::Material(_) => "unless it has no material",
        FacetKind::Measure(_) => "unless its class has no such size",
        _ => "where it can",
    }
}

fn predicate(facet: &Facet, schema: &Schema) -> Predicate {
    match &facet.kind {
        FacetKind::Entity(entity) => {
            Predicate::new("be", format!("of the class {}{}", classes(&entity.name, schema), qualifiers(entity)))
        }
        FacetKind::Attribute(attribute) => self::attribute(attribute, schema),
        FacetKind::Property(property) => self::property(property, schema),
        FacetKind::Classification(Classification { system, value }) => {
            let [value, system] = [(" as", value), (" in the system", system)].map(|(lead, part)| optional(lead, part));
            Predicate::new("be", format!("classified{value}{system}"))
        }
        FacetKind::Material(material) => {
            let what = if material.nested.is_empty() { "a material" } else { "a part of its material" };
            Predicate::new("have", format!("{what}{}", optional(" whose name or category is", &material.value)))
                .completed(", which", described(&material.nested, schema))
        }
        FacetKind::PartOf(part_of) => part_of::predicate(part_of, schema),
        FacetKind::Measure(MeasureFacet { name, value, rank, compare }) => {
            let demand = demand(value, Some(name.value.unit().1), *rank, *compare);
            Predicate::new(
                "have",
                format!("{}, as measured from its shape{demand}", words::indefinite(name.value.noun())),
            )
        }
        FacetKind::Route(route) => {
            let length =
                route.value.as_ref().map(|length| format!(" of {} (in m)", constraint(length))).unwrap_or_default();
            Predicate::new("have", format!("a walking route{length} to the nearest object"))
                .completed(" that", described(&route.nested, schema))
        }
        FacetKind::AnyOf(facets) => Predicate::new("meet", "any of these").completed("", described(facets, schema)),
        FacetKind::Unreadable => Predicate::new("meet", "a facet that cannot be read"),
    }
}

fn attribute(attribute: &Attribute, schema: &Schema) -> Predicate {
    let demand = demand(&attribute.value, None, attribute.rank, attribute.compare);
    Predicate::new("have", format!("the attribute {}{demand}", name(&attribute.name)))
        .completed(", which leads to an instance that", described(&attribute.nested, schema))
}

fn property(property: &Property, schema: &Schema) -> Predicate {
    let known = property.data_type.as_ref().and_then(|written| schema.data_type(&written.value));
    let spelt =
        known.map(|id| &schema.declaration(id).name).or(property.data_type.as_ref().map(|written| &written.value));
    let data_type = spelt.map(|spelt| format!(" ({spelt})")).unwrap_or_default();
    let demand =
        demand(&property.value, known.and_then(|id| Some(schema.unit(id)?.symbol)), property.rank, property.compare);
    Predicate::new(
        "have",
        format!("the property {}{data_type} in {}{demand}", name(&property.name), name(&property.set)),
    )
}

/// What is asked of the value of an attribute or a property.
fn demand(value: &Option<Constraint>, unit: Option<&str>, rank: Option<Rank>, compare: Option<Compare>) -> String {
    let unit = unit.filter(|_| value.is_some()).map(|symbol| format!(" (in {symbol})")).unwrap_or_default();
    let rank = match rank {
        Some(Rank::Highest) => ", the highest among its siblings",
        Some(Rank::Lowest) => ", the lowest among its siblings",
        None => "",
    };
    let compare = match (compare, value) {
        (Some(Compare::Same), _) => ", the same on all of these objects, which are two or more",
        (Some(Compare::Different), None) => ", not the same on all of these objects",
        (Some(Compare::Different), Some(_)) => ", on some of these objects but not on all",
        (None, _) => "",
    };
    format!("{}{unit}{rank}{compare}", optional(", whose value is", value))
}

fn optional(lead: &str, part: &Option<Constraint>) -> String {
    part.as_ref().map(|part| format!("{lead} {}", constraint(part))).unwrap_or_default()
}

pub(super) fn qualifiers(entity: &Entity) -> String {
    let subtypes = if entity.with_subtypes { " (subtypes included)" } else { "" };
    format!("{subtypes}{}", optional(" with the predefined type", &entity.predefined_type))
}

/// Names stand without quotes.
pub(super) fn name(names: &Constraint) -> String {
    spelt_out(names, "or", str::to_owned).unwrap_or_else(|| format!("[{}]", constraint(names)))
}

fn classes(names: &Constraint, schema: &Schema) -> String {
    spelt_out(names, "or", |written| class_name(written, schema).to_owned()).unwrap_or_else(|| name(names))
}

pub(super) fn class_name<'a>(written: &'a str, schema: &'a Schema) -> &'a str {
    let alias = || schema.alias(written).map(|alias| alias.name);
    schema.class(written).map(|class| schema.name(class)).or_else(alias).unwrap_or(written)
}

/// The list of a constraint's values, unless it has a pattern or a limit.
pub(super) fn spelt_out(names: &Constraint, conjunction: &str, spell: impl Fn(&str) -> String) -> Option<String> {
    let is_list = |one: &crate::ids::Restriction| one.patterns.is_empty() && one.limits.is_empty();
    let list = words::list(names.values().map(|value| spell(&value.value)), conjunction, 8);
    Some(list).filter(|list| !list.is_empty() && names.restrictions().iter().all(is_list))
}
