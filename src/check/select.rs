//! Finds the objects that an applicability means.

use super::condition::Condition;
use super::logic;
use crate::control::Control;
use crate::ids::{Facet, FacetKind, Specification};
use crate::ifc::{InstanceId, Model, Read};

/// How many objects are left after each facet of the applicability.
pub(crate) fn funnel(model: &Model, specification: &Specification) -> Vec<usize> {
    let conditions = Condition::all(model, &specification.applicability);
    let control = Control::default();
    let mut left = candidates(model, &conditions[..conditions.len().min(1)]);
    let count = |taken: usize| {
        // An entity facet can bring in classes that the facets before it would not look at on their own.
        if taken > 1 && is_entity(&conditions[taken - 1]) {
            left = select(model, &conditions[..taken], &control);
        } else {
            left = control.sift(&left, |object| (conditions[taken - 1].selects(object) != Ok(false)).then_some(object));
        }
        left.len()
    };
    (1..=conditions.len()).map(count).collect()
}

pub(super) fn is_selected(conditions: &[Condition<'_>], object: InstanceId) -> Read<bool> {
    logic::all(conditions.iter().map(|condition| condition.selects(object)))
}

/// The objects that meet all conditions, or may, in id order. No conditions select nothing.
pub(super) fn select(model: &Model, conditions: &[Condition<'_>], control: &Control) -> Vec<InstanceId> {
    control
        .sift(&candidates(model, conditions), |object| (is_selected(conditions, object) != Ok(false)).then_some(object))
}

/// The instances of the classes that the entity facet names, or else of those that the first facet is about.
pub(super) fn candidates(model: &Model, conditions: &[Condition<'_>]) -> Vec<InstanceId> {
    let Some(leader) = conditions.iter().find(|condition| is_entity(condition)).or(conditions.first()) else {
        return Vec::new();
    };
    let keywords = model.keywords().filter(|&keyword| leader.test.is_about(model, keyword));
    let mut objects: Vec<_> = keywords.flat_map(|keyword| model.instances(keyword)).copied().collect();
    objects.extend(leader.test.suspects());
    objects.sort();
    objects.dedup();
    objects
}

fn is_entity(condition: &Condition<'_>) -> bool {
    names_classes(condition.facet)
}

fn names_classes(facet: &Facet) -> bool {
    match &facet.kind {
        FacetKind::AnyOf(alternatives) => !alternatives.is_empty() && alternatives.iter().all(names_classes),
        kind => matches!(kind, FacetKind::Entity(_)),
    }
}
