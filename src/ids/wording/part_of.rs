//! A `partOf` in plain English, with its quantifier: "at least one adjoining space", "every adjoining space".

use super::facet::{self, Predicate, described};
use super::{Clause, class_noun, constraint};
use crate::ids::{Direction, FacetKind, PartOf, Quantifier, Relation, Total, Totalled};
use crate::ifc::Schema;
use crate::text::words;

pub(super) fn predicate(part_of: &PartOf, schema: &Schema) -> Predicate {
    let (verb, lead) = relation(part_of, schema);
    let objects = |quantity: &str, many| format!("{lead}{quantity} {}", noun(part_of, many, schema));
    let nested = || described(&part_of.nested, schema);
    let every = |word: &str| format!(", and {word} {}", noun(part_of, false, schema));
    let some = Predicate::new(verb, objects("at least one", false));
    let mut predicate = match &part_of.quantifier {
        Quantifier::Count { min, max, totals } => {
            let (quantity, many) = quantity(*min, *max);
            let mut counted = Predicate::new(verb, objects(&quantity, many))
                .completed(if many { ", each of which" } else { " that" }, nested());
            counted.parts.extend(totals.iter().map(total));
            counted
        }
        Quantifier::All => some.completed(&every("every"), nested()),
        Quantifier::None => some.completed(&(every("no") + " meets any of these"), nested()),
        Quantifier::Same { single_object_holds } => {
            let quantity = if *single_object_holds { "one or more" } else { "at least 2" };
            compared(Predicate::new(verb, objects(quantity, true)), "all have the same value of each", part_of, schema)
        }
        Quantifier::Different => compared(some, "one meets all of these, and they differ in each", part_of, schema),
        Quantifier::OnePerProperty => compared(some, "each of these is met by a different one", part_of, schema),
    };
    if !part_of.for_every.is_empty() {
        predicate.parts.push(Clause::new(&every("every")[2..], described(&part_of.for_every, schema)));
    }
    predicate
}

/// For the keywords that narrow the objects by the other facets, and then compare their properties.
fn compared(predicate: Predicate, rule: &str, part_of: &PartOf, schema: &Schema) -> Predicate {
    let (properties, others): (Vec<_>, Vec<_>) =
        part_of.nested.iter().partition(|nested| matches!(nested.kind, FacetKind::Property(_)));
    if others.is_empty() {
        return predicate.completed(&format!(", and {rule}"), described(properties, schema));
    }
    let mut narrowed = predicate.completed(" that", described(others, schema));
    narrowed.parts.push(Clause::new(format!("and among those, {rule}"), described(properties, schema)));
    narrowed
}

/// The words for a count, and whether a plural follows.
fn quantity(min: usize, max: Option<usize>) -> (String, bool) {
    let number = |number: usize| if number == 1 { "one".to_owned() } else { number.to_string() };
    match (min, max) {
        (_, Some(0)) => ("no".into(), false),
        (0, None) => ("any number of".into(), true),
        (_, None) => (format!("at least {}", number(min)), min > 1),
        (0, Some(max)) => (format!("at most {}", number(max)), max > 1),
        (_, Some(max)) if min == max => (format!("exactly {}", number(max)), max > 1),
        (_, Some(max)) => (format!("{min} to {max}"), true),
    }
}

fn noun(part_of: &PartOf, many: bool, schema: &Schema) -> String {
    let inflected = |noun: &str| if many { words::plural(noun) } else { noun.to_owned() };
    let adjective = if part_of.relation == Relation::SpaceBoundary { "adjoining " } else { "" };
    let Some(entity) = &part_of.entity else { return format!("{adjective}{}", inflected("object")) };
    let nouns = facet::spelt_out(&entity.name, "or", |class| inflected(&class_noun(facet::class_name(class, schema))))
        .unwrap_or_else(|| format!("{} of the class {}", inflected("object"), facet::name(&entity.name)));
    format!("{adjective}{nouns}{}", facet::qualifiers(entity))
}

/// The verb, and what stands between it and the related objects.
fn relation(part_of: &PartOf, schema: &Schema) -> (&'static str, String) {
    let (up, down) = match &part_of.relation {
        Relation::SpaceBoundary => return ("have", String::new()),
        Relation::Other(class) => {
            let role = match part_of.direction {
                Direction::Up => ", on its related side,",
                Direction::Down => ", on its relating side,",
                Direction::Both => "",
            };
            return ("be", format!("linked through {}{role} to ", facet::class_name(class, schema)));
        }
        Relation::Any => ("part of", "include"),
        Relation::Aggregates => ("aggregated in", "aggregate"),
        Relation::AssignsToGroup => ("a member of", "group"),
        Relation::ContainedInSpatialStructure => ("contained in", "contain"),
        Relation::Nests => ("nested in", "nest"),
        Relation::VoidsAndFills => ("an opening or a filling in", "host"),
        Relation::Voids => ("an opening in", "host"),
        Relation::Fills => ("a filling of", "host"),
    };
    match part_of.direction {
        Direction::Up => ("be", format!("{up} ")),
        Direction::Down => (down, String::new()),
        Direction::Both => ("be", format!("{up}, or {down}s, ")),
    }
}

fn total(total: &Total) -> Clause {
    let subject = match &total.of {
        Totalled::Property { set, name } => format!("{} in {}", facet::name(name), facet::name(set)),
        Totalled::Measure(measure) => format!("the {}", measure.value.noun()),
    };
    let per = total
        .per
        .as_ref()
        .map(|per| format!(", divided by the object's own {},", per.value.noun()))
        .unwrap_or_default();
    let unit = total
        .measure()
        .filter(|_| per.is_empty())
        .map(|measure| format!(" (in {})", measure.value.unit().1))
        .unwrap_or_default();
    let text =
        format!("over these, the {} of {subject}{per} is {}{unit}", total.function.noun(), constraint(&total.value));
    Clause::new(text, Vec::new())
}
