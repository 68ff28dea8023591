//! Why a specification selects nothing, or why every object fails one of its requirements.

mod near_miss;
mod sizes;
mod spelling;

use super::condition::Condition;
use super::select::{candidates, select};
use super::{Outcome, Status};
use crate::control::Control;
use crate::ids::{Cardinality, Constraint, Facet, FacetKind, Literal, Specification};
use crate::ifc::Model;
use crate::text::{Span, words};

/// Like an outcome, it holds no place in the IDS file.
#[derive(Debug, Default)]
pub(crate) struct Diagnosis {
    /// How many objects each facet leaves, in words, where an applicability of several selects nothing.
    pub funnel: Option<String>,
    pub near_misses: Vec<NearMiss>,
    /// What the result rests on, where that is not simply what the model says.
    pub notes: Vec<String>,
}

/// Something in the model that a facet was probably meant to find.
#[derive(Debug)]
pub(crate) struct NearMiss {
    pub message: String,
    /// The facet's position in the applicability followed by the requirements.
    facet: usize,
    /// Positions among the facet's `literals`, each with what the model has instead if that is one text.
    culprits: Vec<(usize, Option<String>)>,
}

impl NearMiss {
    /// The values at fault and their replacements, in the diagnosed specification or one with its fingerprint.
    pub fn culprits(&self, specification: &Specification) -> Vec<(Span, Option<&str>)> {
        let facet = specification.applicability.iter().chain(&specification.requirements).nth(self.facet);
        let placed = self.culprits.iter().map(|(at, text)| Some((literals(facet?).nth(*at)?.span, text.as_deref())));
        placed.flatten().collect()
    }
}

pub(crate) fn diagnose(model: &Model, specification: &Specification, outcome: &Outcome) -> Diagnosis {
    Diagnosis { notes: super::shapes::notes(model, specification), ..causes(model, specification, outcome) }
}

/// Costs nothing unless the outcome is one of those two. An invalid specification has its errors to explain it.
fn causes(model: &Model, specification: &Specification, outcome: &Outcome) -> Diagnosis {
    if outcome.status == Status::Invalid || specification.cardinality == Cardinality::Prohibited {
        return Diagnosis::default();
    }
    if outcome.applicable.is_empty() {
        return empty_selection(model, &specification.applicability);
    }
    let fails_everywhere = |index: &usize| {
        outcome.failures.len() == outcome.applicable.len()
            && outcome.failures.iter().all(|failure| failure.requirements.contains(index))
    };
    let near_misses = (0..specification.requirements.len()).filter(fails_everywhere).filter_map(|index| {
        let position = specification.applicability.len() + index;
        near_miss::find(model, &specification.requirements[index], position, &outcome.applicable)
    });
    Diagnosis { near_misses: near_misses.collect(), ..Diagnosis::default() }
}

fn empty_selection(model: &Model, facets: &[Facet]) -> Diagnosis {
    if facets.is_empty() {
        return Diagnosis::default();
    }
    let conditions = Condition::all(model, facets);
    let (mut left, mut steps) = (candidates(model, &conditions[..1]), Vec::new());
    // The last facet is known to leave nothing.
    for taken in 1..facets.len() {
        let selected = select(model, &conditions[..taken], &Control::default());
        if selected.is_empty() {
            break;
        }
        let (counted, verb) =
            (words::count(selected.len(), "object"), if selected.len() == 1 { "has" } else { "have" });
        let share = if steps.is_empty() { counted } else { format!("{} of them", selected.len()) };
        steps.push(format!("{share} {verb} {}", demand(&facets[taken - 1])));
        left = selected;
    }
    let last = steps.len();
    let range = sizes::range(model, &facets[last], &left).map(|range| format!("; {range}"));
    let none = if steps.is_empty() { "no object" } else { "but none" };
    steps.push(format!("{none} has {}{}", demand(&facets[last]), range.as_deref().unwrap_or_default()));
    Diagnosis {
        funnel: (facets.len() > 1 || range.is_some()).then(|| steps.join(", ")),
        near_misses: near_miss::find(model, &facets[last], last, &left).into_iter().collect(),
        notes: Vec::new(),
    }
}

/// In words that follow "has".
fn demand(facet: &Facet) -> String {
    let named = |name: &Constraint| name.values().next().map(|name| format!(" {}", name.value)).unwrap_or_default();
    match &facet.kind {
        FacetKind::Entity(entity) if entity.predefined_type.is_some() => {
            "the class and predefined type asked for".into()
        }
        FacetKind::Entity(_) => "the class asked for".into(),
        FacetKind::Attribute(attribute) => format!("the attribute{} as asked for", named(&attribute.name)),
        FacetKind::Property(property) => format!("the property{} as asked for", named(&property.name)),
        FacetKind::Classification(_) => "the classification asked for".into(),
        FacetKind::Material(_) => "the material asked for".into(),
        FacetKind::PartOf(_) => "the relation asked for".into(),
        FacetKind::Measure(measure) => format!("the {} asked for", measure.name.value.name()),
        FacetKind::Route(_) => "the route asked for".into(),
        FacetKind::AnyOf(_) => "any of the alternatives".into(),
        FacetKind::Unreadable => "what an unreadable facet asks for".into(),
    }
}

/// The values and bounds that a facet and those inside it spell out.
fn literals(facet: &Facet) -> impl Iterator<Item = &Literal> {
    facet.with_all_nested().flat_map(Facet::constraints).flat_map(Constraint::values_and_bounds)
}
