//! Sizes of an object from its shape, in SI.

mod flights;
mod headroom;
mod openings;

use std::sync::Arc;

use geo::Area;

pub(crate) use openings::share_of_opening;

use super::geometry::Oblong;
use super::survey::FLAT;
use super::{Body, Kept};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Measure, Model, Read};
use crate::mesh::{Mesh, ShapeFault};

/// A number, and where it came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size {
    pub value: f64,
    /// In words that follow "from": "its shape", or the name of a quantity.
    pub source: &'static str,
}

const SHAPE: &str = "its shape";

impl Size {
    /// Rounding to the millimetre keeps 2.5 m from coming out a hair short in a building that is turned.
    fn of_shape(value: f64) -> Self {
        let steps = if value < 0.1 { 1e6 } else { 1e3 };
        Self { value: (value * steps).round() / steps, source: SHAPE }
    }
}

/// None for an object whose class has no such size.
pub(crate) fn of(model: &Model, object: InstanceId, measure: Measure) -> Read<Option<Size>> {
    if !measure.is_of(model.schema(), model.known_class(object)?) {
        return Ok(None);
    }
    let sizes = &Kept::of(model).sizes;
    let known = sizes.read().get(&(object, measure)).copied();
    let size = known.unwrap_or_else(|| {
        let size = measured(model, object, measure);
        sizes.write().insert((object, measure), size);
        size
    });
    size.map(Some)
}

/// Meshes together what `of` would mesh one by one.
pub(crate) fn prepare(model: &Model, wanted: &[(InstanceId, Measure)], control: &Control) -> Result<(), Cancelled> {
    let mut products = Vec::new();
    for &(object, measure) in wanted
        .iter()
        .filter(|&&(object, measure)| model.class(object).is_some_and(|class| measure.is_of(model.schema(), class)))
    {
        match measure {
            Measure::OpeningArea => products.extend(
                openings::with_host(model, object)
                    .ok()
                    .flatten()
                    .into_iter()
                    .flat_map(|(opening, host)| host.into_iter().chain([opening])),
            ),
            _ => products.push(object),
        }
    }
    model.prepare_shapes(&products, control)
}

fn measured(model: &Model, object: InstanceId, measure: Measure) -> Read<Size> {
    let mesh = || exact_mesh(model, object);
    let oblong = || {
        Oblong::round(mesh()?.vertices().iter().map(|point| point.truncate()))
            .ok_or_else(|| model.shape_fault(object, ShapeFault::Empty))
    };
    Ok(Size::of_shape(match measure {
        Measure::ClearHeight => return clear_height(model, object),
        Measure::OpeningArea => return openings::area(model, object),
        Measure::Width if flights::is_climbed(model, object) => return flights::narrowest(model, object),
        Measure::FloorArea => Body::new(mesh()?).footprint.unsigned_area(),
        Measure::Volume => mesh()?.volume().ok_or_else(|| model.shape_fault(object, ShapeFault::Open))?,
        Measure::Height => mesh()?.bounds().height(),
        Measure::Width => oblong()?.width,
        Measure::Length => oblong()?.length,
    }))
}

fn exact_mesh(model: &Model, object: InstanceId) -> Read<Arc<Mesh>> {
    let mesh = model.shape(object)?;
    model.whole_shape(object)?;
    if mesh.is_exact { Ok(mesh) } else { Err(model.shape_fault(object, ShapeFault::Rough)) }
}

/// The first of some base quantities that an object has. Exporters write 0 for one that they do not know.
pub(crate) fn quantity(model: &Model, object: InstanceId, names: &[&'static str]) -> Read<Option<Size>> {
    let of_name = |&name: &&'static str| {
        let value = model.first_value(object, name, |set| set.ends_with("BaseQuantities"));
        value
            .map(|value| value?.number().filter(|&value| value > 0.0).map(|value| Size { value, source: name }))
            .transpose()
    };
    names.iter().find_map(of_name).transpose()
}

/// The least height that three quarters of a room's floor has, or its FinishCeilingHeight if that is less.
fn clear_height(model: &Model, room: InstanceId) -> Read<Size> {
    let ceiling = quantity(model, room, &["FinishCeilingHeight"])?;
    let has_height = |body: &Body| Some(body).filter(|body| body.bounds.height() >= FLAT).and_then(headroom::of);
    let by_shape = exact_mesh(model, room)
        .map(Body::new)
        .and_then(|body| has_height(&body).ok_or_else(|| model.shape_fault(room, ShapeFault::Flat)));
    match (by_shape.map(Size::of_shape), ceiling) {
        (Ok(shape), Some(ceiling)) => Ok(if ceiling.value < shape.value { ceiling } else { shape }),
        (Ok(shape), None) => Ok(shape),
        // A shape that is there but cannot be read may be lower than any quantity says.
        (Err(cause), _) if !cause.is_absent_body() && !cause.is_flat_body() => Err(cause),
        (Err(_), Some(ceiling)) => Ok(ceiling),
        (Err(cause), None) => quantity(model, room, &["Height", "ClearHeight"])?.ok_or(cause),
    }
}
