//! What a report holds beyond its counts, and the filling in of that.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::view::ElementCards;
use super::{Format, ModelReport, SpecificationReport};
use crate::building::boundaries::Boundaries;
use crate::building::whereabouts::Whereabouts;
use crate::control::{Cancelled, Control};
use crate::ifc::{Derivation, InstanceId, Model};
use crate::report::scene::Scene;

#[derive(Clone, Copy, Default)]
pub(crate) struct Detail {
    /// How many failures of each specification and room rule are worded.
    pub failures_shown: usize,
    /// Whether the ids of the other applicable objects are kept.
    pub with_passes: bool,
    pub with_shapes: bool,
    pub with_cards: bool,
}

impl Detail {
    pub fn plain(failures_shown: usize) -> Self {
        Self { failures_shown, ..Self::default() }
    }

    /// All that a format can show.
    pub fn of(format: Format) -> Self {
        let (is_page, is_drawn) = (format == Format::Html, matches!(format, Format::Html | Format::Bcf));
        Self { failures_shown: usize::MAX, with_passes: is_page, with_shapes: is_drawn, with_cards: is_page }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Illustrations {
    /// The GlobalId of the IfcProject.
    pub project: Option<String>,
    pub scene: Arc<Scene>,
    pub cards: Arc<ElementCards>,
}

impl std::fmt::Debug for Illustrations {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Illustrations").finish_non_exhaustive()
    }
}

impl ModelReport {
    /// No verdict rests on what this reads, so it comes after the model's faults have been taken.
    pub(crate) fn illustrate(
        &mut self,
        model: &Model,
        detail: Detail,
        derivation: Derivation,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let failing = if detail.with_shapes || detail.with_cards { failing(model, self.results()) } else { Vec::new() };
        if detail.with_shapes {
            self.illustrations.scene = Arc::new(Scene::new(model, &failing, control)?);
            Boundaries::of(model, derivation, control)?;
        }
        if detail.with_cards {
            let drawn = self.illustrations.scene.objects().filter_map(|id| model.file().find(id));
            self.illustrations.cards = Arc::new(ElementCards::new(model, failing.iter().copied().chain(drawn)));
        }
        self.illustrations.project =
            model.instances_of("IfcProject").first().and_then(|&one| model.describe(one).global_id);
        locate(model, self.results_mut());
        Ok(())
    }
}

/// Gives each failure its storey, rooms and type.
pub(crate) fn locate<'a>(model: &Model, results: impl Iterator<Item = &'a mut SpecificationReport>) {
    let results: Vec<_> = results.collect();
    let place = |object: InstanceId| (model.id(object), Whereabouts::of(model, object));
    let objects = failing(model, results.iter().map(|result| &**result));
    let places: FxHashMap<_, _> = objects.into_par_iter().with_min_len(32).map(place).collect();
    results.into_par_iter().flat_map_iter(|result| &mut result.failures).for_each(|failure| {
        let Whereabouts { storey, rooms, type_name } = places.get(&failure.instance.id).cloned().unwrap_or_default();
        (failure.storey, failure.rooms, failure.type_name) = (storey, rooms, type_name);
    });
}

/// The objects of the listed failures, in id order.
fn failing<'a>(model: &Model, results: impl Iterator<Item = &'a SpecificationReport>) -> Vec<InstanceId> {
    let mut ids: Vec<_> = results.flat_map(|result| &result.failures).map(|failure| failure.instance.id).collect();
    ids.sort_unstable();
    ids.dedup();
    ids.into_iter().filter_map(|id| model.file().find(id)).collect()
}
