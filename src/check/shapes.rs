//! What specifications need of a model's shapes. That is worked out before they run, where it can be watched and stopped.

use std::collections::BTreeSet;

use super::condition::Condition;
use super::facets::{EntityTest, ReferenceTest};
use super::related::Reach;
use super::select::is_selected;
use crate::building::boundaries::Boundaries;
use crate::building::{Survey, measures, routes};
use crate::control::{Cancelled, Control};
use crate::ids::{Facet, FacetKind, PartOf, Relation, Specification, Total};
use crate::ifc::{InstanceId, Measure, Model};

fn on_boundaries(specification: &Specification) -> Option<&PartOf> {
    specification.all_facets().find_map(|facet| match &facet.kind {
        FacetKind::PartOf(part_of) if part_of.relation == Relation::SpaceBoundary => Some(part_of),
        _ => None,
    })
}

/// What is worked out once for the whole model.
pub(super) fn prepare(model: &Model, specifications: &[&Specification], control: &Control) -> Result<(), Cancelled> {
    for facet in specifications.iter().flat_map(|specification| specification.all_facets()) {
        match &facet.kind {
            FacetKind::PartOf(part_of) if part_of.relation == Relation::SpaceBoundary => {
                _ = Boundaries::of(model, part_of.derivation, control)?
            }
            FacetKind::Route(_) => _ = routes::prepare(model, control)?,
            _ => {}
        }
    }
    Ok(())
}

fn reads_own_shapes(facet: &Facet) -> bool {
    let is_measured = |total: &Total| total.measure().is_some() || total.per.is_some();
    facet.with_all_nested().any(|facet| match &facet.kind {
        FacetKind::PartOf(part_of) => part_of.totals().iter().any(is_measured),
        kind => matches!(kind, FacetKind::Measure(_) | FacetKind::Route(_)),
    })
}

/// Meshes what some filters will measure, on the objects that the filters before each leave.
pub(super) fn prepare_filters(
    model: &Model,
    filters: &[Condition<'_>],
    objects: &[InstanceId],
    control: &Control,
) -> Result<(), Cancelled> {
    for (position, filter) in filters.iter().enumerate().filter(|(_, filter)| reads_own_shapes(filter.facet)) {
        let left =
            control.sift(objects, |object| (is_selected(&filters[..position], object) != Ok(false)).then_some(object));
        prepare_facets(model, [filter.facet], &left, control)?;
    }
    Ok(())
}

/// Meshes in batches what some facets will measure. What this misses is meshed when it is asked for.
pub(super) fn prepare_facets<'a>(
    model: &Model,
    facets: impl IntoIterator<Item = &'a Facet>,
    objects: &[InstanceId],
    control: &Control,
) -> Result<(), Cancelled> {
    let measure = |objects: &[InstanceId], measure: Measure| {
        measures::prepare(model, &objects.iter().map(|&object| (object, measure)).collect::<Vec<_>>(), control)
    };
    for facet in facets.into_iter().filter(|facet| reads_own_shapes(facet)) {
        match &facet.kind {
            FacetKind::Measure(ranked) if ranked.rank.is_some() => {
                let classes: BTreeSet<_> = objects.iter().map(|&object| model.keyword(object)).collect();
                classes.into_iter().try_for_each(|class| measure(model.instances(class), ranked.name.value))?;
            }
            FacetKind::Measure(plain) => measure(objects, plain.name.value)?,
            FacetKind::Route(_) => routes::prepare(model, control)?.prepare_places(model, objects, control)?,
            FacetKind::AnyOf(alternatives) => {
                prepare_facets(model, alternatives.iter().collect::<Vec<_>>(), objects, control)?
            }
            FacetKind::Attribute(attribute) => {
                let followed = ReferenceTest::new(model, attribute);
                let targets: BTreeSet<_> = objects.iter().flat_map(|&object| followed.targets(object).known).collect();
                prepare_facets(model, facet.nested().collect::<Vec<_>>(), &Vec::from_iter(targets), control)?;
            }
            FacetKind::PartOf(part_of) => {
                let (reach, entity) = (
                    Reach::of_facet(model, part_of, |_| false),
                    part_of.entity.as_ref().map(|entity| EntityTest::new(model, entity)),
                );
                let reached: BTreeSet<_> = objects.iter().flat_map(|&object| reach.from(object).known).collect();
                let related: Vec<_> = reached
                    .into_iter()
                    .filter(|&other| entity.as_ref().is_none_or(|entity| entity.matches(other) == Ok(true)))
                    .collect();
                for total in part_of.totals() {
                    if total.measure().is_some_and(|of| of.value == Measure::OpeningArea) {
                        Survey::of(model, control)?;
                    }
                    total.measure().into_iter().try_for_each(|of| measure(&related, of.value))?;
                    total.per.iter().try_for_each(|per| measure(objects, per.value))?;
                }
                prepare_facets(model, facet.nested().collect::<Vec<_>>(), &related, control)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether a specification asks for space boundaries that are not known.
pub(super) fn is_groundless(model: &Model, specification: &Specification) -> bool {
    matches!(source(model, specification), Some(Boundaries::Unknown(_)))
}

/// What a reader should know of the space boundaries that a result rests on.
pub(super) fn notes(model: &Model, specification: &Specification) -> Vec<String> {
    source(model, specification).map(|source| source.notes(model)).unwrap_or_default()
}

fn source<'m>(model: &'m Model, specification: &Specification) -> Option<Boundaries<'m>> {
    on_boundaries(specification)
        .map(|facet| Control::unwatched(|control| Boundaries::of(model, facet.derivation, control)))
}
