//! Sizes of an object from its shape, in SI.

mod headroom;

use geo::Area;

use super::Body;
use super::survey::FLAT;
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::ShapeFault;

/// A number, and where it came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size {
    pub value: f64,
    /// In words that follow "from": "its shape".
    pub source: &'static str,
}

const SHAPE: &str = "its shape";

impl Size {
    /// Shapes are exact to a tenth of a millimetre. Rounding keeps 2.5 m from coming out a hair short.
    fn of_shape(value: f64) -> Self {
        Self { value: (value * 1e6).round() / 1e6, source: SHAPE }
    }
}

fn exact_body(model: &Model, object: InstanceId) -> Read<Body> {
    let body = Body::of(model, object)?;
    if body.mesh.is_exact { Ok(body) } else { Err(model.shape_fault(object, ShapeFault::Rough)) }
}

pub(crate) fn floor_area(model: &Model, object: InstanceId) -> Read<Size> {
    Ok(Size::of_shape(exact_body(model, object)?.footprint.unsigned_area()))
}

pub(crate) fn volume(model: &Model, object: InstanceId) -> Read<Size> {
    let volume = exact_body(model, object)?.mesh.volume();
    volume.map(Size::of_shape).ok_or_else(|| model.shape_fault(object, ShapeFault::Open))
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
pub(crate) fn clear_height(model: &Model, room: InstanceId) -> Read<Size> {
    let ceiling = quantity(model, room, &["FinishCeilingHeight"])?;
    let has_height = |body: &Body| Some(body).filter(|body| body.bounds.height() >= FLAT).and_then(headroom::of);
    let by_shape = exact_body(model, room)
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
