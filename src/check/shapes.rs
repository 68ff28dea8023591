//! What specifications need of a model's shapes. That is worked out before they run, where it can be watched and stopped.

use crate::building::boundaries::Boundaries;
use crate::control::{Cancelled, Control};
use crate::ids::{FacetKind, PartOf, Relation, Specification};
use crate::ifc::Model;

fn on_boundaries(specification: &Specification) -> Option<&PartOf> {
    specification.all_facets().find_map(|facet| match &facet.kind {
        FacetKind::PartOf(part_of) if part_of.relation == Relation::SpaceBoundary => Some(part_of),
        _ => None,
    })
}

pub(super) fn prepare(model: &Model, specifications: &[&Specification], control: &Control) -> Result<(), Cancelled> {
    let mut facets = specifications.iter().filter_map(|specification| on_boundaries(specification));
    facets.try_for_each(|facet| Boundaries::of(model, facet.derivation, control).map(drop))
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
