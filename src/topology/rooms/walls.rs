//! How thick a model's walls are.

use geo::{Area, Euclidean, Length};
use rayon::prelude::*;

use super::footprint::footprint;
use crate::ifc::{InstanceId, Model};

/// For a model without walls that can be measured, in metres.
const USUAL: f64 = 0.3;

pub(super) fn thickest(model: &Model) -> f64 {
    let thickness = |wall| by_layers(model, wall).or_else(|| by_shape(model, wall));
    model.instances_of("IfcWall").into_par_iter().filter_map(thickness).reduce_with(f64::max).unwrap_or(USUAL)
}

fn by_layers(model: &Model, wall: InstanceId) -> Option<f64> {
    let parts = model.material_parts(*model.materials(wall).known.first()?).known;
    let thickness = |layer: InstanceId| {
        let (position, _) = model.schema().attribute(model.class(layer)?, "LayerThickness")?;
        model.in_si(&model.datum_at(layer, position).ok()??).ok()?.number()
    };
    Some(parts.into_iter().filter_map(thickness).sum()).filter(|&total: &f64| total > 0.0)
}

/// The short side of a rectangle with the footprint's area and perimeter, which is right for bent walls too.
fn by_shape(model: &Model, wall: InstanceId) -> Option<f64> {
    let footprint = footprint(&model.shape(wall).ok()?);
    let rings = footprint.iter().flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
    let (perimeter, area): (f64, _) = (rings.map(|ring| Euclidean.length(ring)).sum(), footprint.unsigned_area());
    (area > 0.0).then(|| (perimeter - (perimeter * perimeter - 16.0 * area).max(0.0).sqrt()) / 4.0)
}
