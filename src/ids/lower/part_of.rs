//! The `partOf` facet, with all that the extensions add to it.

use super::constraint::constraint;
use super::facet::{entity, measure_in, nested};
use super::{Reading, child, choice_of, is, look_up};
use crate::ids::{Dialect, Direction, FacetKind, PartOf, Quantifier, Relation, Total, TotalFunction, Totalled};
use crate::xml::Element;

const RELATIONS: &[(&str, Relation)] = &[
    ("IFCRELAGGREGATES", Relation::Aggregates),
    ("IFCRELASSIGNSTOGROUP", Relation::AssignsToGroup),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", Relation::ContainedInSpatialStructure),
    ("IFCRELNESTS", Relation::Nests),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", Relation::VoidsAndFills),
    ("IFCRELSPACEBOUNDARY", Relation::SpaceBoundary),
];
const DRAFT_RELATIONS: &[(&str, Relation)] =
    &[("IFCRELVOIDSELEMENT", Relation::Voids), ("IFCRELFILLSELEMENT", Relation::Fills)];
const DIRECTIONS: &[(&str, Direction)] = &[("up", Direction::Up), ("down", Direction::Down), ("both", Direction::Both)];
const KEYWORDS: &[(&str, Quantifier)] = &[
    ("allElementsMustComply", Quantifier::All),
    ("noElementMayComply", Quantifier::None),
    ("samePropertyValuesForAllElements", Quantifier::Same { single_object_holds: false }),
    ("samePropertyValuesForAllObjects", Quantifier::Same { single_object_holds: true }),
    ("differentPropertyValuesForAnyElement", Quantifier::Different),
    ("differentPropertyValuesForAnyObject", Quantifier::Different),
    ("differentElementsForEachProperty", Quantifier::OnePerProperty),
    ("differentObjectsForEachPropertyValue", Quantifier::OnePerProperty),
];
const FUNCTIONS: &[(&str, TotalFunction)] = &[
    ("sum", TotalFunction::Sum),
    ("min", TotalFunction::Min),
    ("max", TotalFunction::Max),
    ("average", TotalFunction::Average),
];

pub(super) fn part_of(element: Element, reading: Reading) -> PartOf {
    let written = element.attribute("relation");
    let relation = written.as_ref().map_or(Relation::Any, |name| relation(&name.value, reading));
    let is_boundary = relation == Relation::SpaceBoundary;
    let default_direction = if is_boundary { Direction::Both } else { Direction::Up };
    let facets = nested(element, reading, &["entity", "total", "multiElementProcessing", "multiObjectProcessing"]);
    // In the extension of 2023, these facets bind every space.
    let (for_every, nested) = facets.into_iter().partition(|facet| {
        is_boundary
            && reading.dialect != Dialect::Current
            && matches!(facet.kind, FacetKind::Attribute(_) | FacetKind::PartOf(_))
    });
    PartOf {
        relation,
        derivation: reading.derivation,
        relation_span: written.map_or(element.head(), |name| name.span),
        direction: choice_of(element, "direction", DIRECTIONS).unwrap_or(default_direction),
        entity: child(element, "entity").and_then(|child| entity(child, reading)),
        nested,
        for_every,
        quantifier: keyword(element).unwrap_or_else(|| count(element, reading)),
    }
}

fn relation(name: &str, reading: Reading) -> Relation {
    let in_draft = || look_up(name, DRAFT_RELATIONS).filter(|_| reading.dialect == Dialect::Draft);
    look_up(name, RELATIONS).or_else(in_draft).unwrap_or_else(|| Relation::Other(name.trim().to_ascii_uppercase()))
}

fn keyword(part_of: Element) -> Option<Quantifier> {
    let older = || child(child(part_of, "multiObjectProcessing")?, "simpleValue");
    look_up(&child(part_of, "multiElementProcessing").or_else(older)?.text().value, KEYWORDS)
}

fn count(part_of: Element, reading: Reading) -> Quantifier {
    let number =
        |name| Some(part_of.attribute(name)?.value.trim().parse::<u128>().ok()?.try_into().unwrap_or(usize::MAX));
    let max = number("maxCount");
    let totals =
        part_of.children().filter(|child| is(*child, "total")).filter_map(|child| total(child, reading)).collect();
    Quantifier::Count { min: number("minCount").unwrap_or(usize::from(max.is_none())), max, totals }
}

fn total(element: Element, reading: Reading) -> Option<Total> {
    let property = || {
        Some(Totalled::Property {
            set: constraint(element, "propertySet", reading)?,
            name: constraint(element, "baseName", reading)?,
        })
    };
    Some(Total {
        function: choice_of(element, "function", FUNCTIONS)?,
        of: measure_in(element, "measure").map(Totalled::Measure).or_else(property)?,
        per: measure_in(element, "per"),
        value: constraint(element, "value", reading)?,
    })
}
