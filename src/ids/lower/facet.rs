//! The facets other than `partOf`.

use super::constraint::{constraint, value};
use super::{Reading, choice_of, is, look_up, occurrence, owned, part_of, text_of};
use crate::ids::{
    Attribute, Cardinality, Classification, Compare, Dialect, Entity, Facet, FacetKind, Material, MeasureFacet,
    Property, Rank, RouteFacet,
};
use crate::ifc::Measure;
use crate::text::Spanned;
use crate::xml::Element;

const CARDINALITIES: &[(&str, Cardinality)] = &[
    ("required", Cardinality::Required),
    ("optional", Cardinality::Optional),
    ("prohibited", Cardinality::Prohibited),
];
const RANKS: &[(&str, Rank)] = &[("highest", Rank::Highest), ("lowest", Rank::Lowest)];
const COMPARISONS: &[(&str, Compare)] = &[("same", Compare::Same), ("different", Compare::Different)];

type Lowering = fn(Element, Reading) -> Option<FacetKind>;

const KINDS: &[(&str, Lowering)] = &[
    ("property", property),
    ("entity", |element, reading| entity(element, reading).map(FacetKind::Entity)),
    ("attribute", attribute),
    ("partOf", |element, reading| Some(FacetKind::PartOf(part_of::part_of(element, reading)))),
    ("classification", classification),
    ("material", material),
    ("measure", measure),
    ("route", route),
    ("anyOf", |element, reading| Some(FacetKind::AnyOf(nested(element, reading, &[])))),
];

pub(super) fn facet(element: Element, reading: Reading, is_requirement: bool) -> Facet {
    let kind =
        look_up(element.name(), KINDS).and_then(|lower| lower(element, reading)).unwrap_or(FacetKind::Unreadable);
    let cardinality = match (choice_of(element, "cardinality", CARDINALITIES).or_else(|| occurrence(element)), &kind) {
        (Some(Cardinality::Prohibited), FacetKind::PartOf(_)) => Cardinality::Prohibited,
        (Some(written), _) if is_requirement => written,
        _ => Cardinality::Required,
    };
    Facet {
        span: element.span(),
        head: element.head(),
        cardinality,
        instructions: text_of(element, "instructions"),
        kind,
    }
}

/// The children of a facet but for its `own` parts, as facets.
pub(super) fn nested(element: Element, reading: Reading, own: &[&str]) -> Vec<Facet> {
    let children = element.children().filter(|child| !own.iter().any(|name| is(*child, name)));
    children.map(|child| facet(child, reading, false)).collect()
}

pub(super) fn entity(element: Element, reading: Reading) -> Option<Entity> {
    Some(Entity {
        name: constraint(element, "name", reading)?,
        predefined_type: constraint(element, "predefinedType", reading),
        with_subtypes: is_set(element, "subtypes"),
    })
}

fn attribute(element: Element, reading: Reading) -> Option<FacetKind> {
    Some(FacetKind::Attribute(Attribute {
        name: constraint(element, "name", reading)?,
        value: value(element, reading),
        rank: choice_of(element, "rank", RANKS),
        compare: choice_of(element, "compare", COMPARISONS),
        is_unique: is_set(element, "unique"),
        nested: nested(element, reading, &["name", "value"]),
    }))
}

fn property(element: Element, reading: Reading) -> Option<FacetKind> {
    let data_type = ["dataType", "datatype", "measure"].into_iter().find_map(|name| element.attribute(name));
    Some(FacetKind::Property(Property {
        set: constraint(element, "propertySet", reading)?,
        name: constraint(element, "baseName", reading).or_else(|| constraint(element, "name", reading))?,
        // IDS 0.9.6 demands the attribute, so files that mean "any type" leave it empty.
        data_type: data_type.filter(|name| reading.dialect != Dialect::Draft || !name.value.is_empty()).map(owned),
        value: value(element, reading),
        rank: choice_of(element, "rank", RANKS),
        compare: choice_of(element, "compare", COMPARISONS),
        is_unique: is_set(element, "unique"),
    }))
}

fn classification(element: Element, reading: Reading) -> Option<FacetKind> {
    let (system, value) = (constraint(element, "system", reading), constraint(element, "value", reading));
    Some(FacetKind::Classification(Classification { system, value }))
}

fn material(element: Element, reading: Reading) -> Option<FacetKind> {
    let (value, nested) = (constraint(element, "value", reading), nested(element, reading, &["value"]));
    Some(FacetKind::Material(Material { value, nested }))
}

fn measure(element: Element, reading: Reading) -> Option<FacetKind> {
    Some(FacetKind::Measure(MeasureFacet {
        name: measure_in(element, "name")?,
        value: constraint(element, "value", reading),
        rank: choice_of(element, "rank", RANKS),
        compare: choice_of(element, "compare", COMPARISONS),
    }))
}

pub(super) fn measure_in(element: Element, attribute: &str) -> Option<Spanned<Measure>> {
    let written = element.attribute(attribute)?;
    Some(Spanned { value: Measure::named(&written.value)?, span: written.span })
}

fn route(element: Element, reading: Reading) -> Option<FacetKind> {
    let (nested, value) = (nested(element, reading, &["value"]), constraint(element, "value", reading));
    Some(FacetKind::Route(RouteFacet { nested, value }))
}

fn is_set(element: Element, attribute: &str) -> bool {
    choice_of(element, attribute, &[("true", ()), ("1", ())]).is_some()
}
