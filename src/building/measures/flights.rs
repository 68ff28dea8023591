//! How wide a stair or a ramp is at its narrowest flight.

use std::collections::BTreeMap;

use geo::Area;

use super::{Size, exact_mesh};
use crate::building::Body;
use crate::building::geometry::{Oblong, covered_by, vector};
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Mesh, ShapeFault, Triangle};

/// A level face that is less deep than this, or smaller in m², is the top of a stringer or a rail.
const SHALLOWEST: f64 = 0.12;
const SMALLEST: f64 = 0.06;

fn is_flight(model: &Model, element: InstanceId) -> bool {
    model.is_a(element, "IfcStairFlight") || model.is_a(element, "IfcRampFlight")
}

pub(super) fn is_climbed(model: &Model, element: InstanceId) -> bool {
    is_flight(model, element) || model.is_a(element, "IfcStair") || model.is_a(element, "IfcRamp")
}

pub(super) fn narrowest(model: &Model, stair: InstanceId) -> Read<Size> {
    model.whole_shape(stair)?;
    let mut flights = model.pieces(stair)?;
    flights.retain(|&piece| is_flight(model, piece));
    if flights.is_empty() {
        flights.push(stair);
    }
    let width = |flight| {
        let mesh = exact_mesh(model, flight)?;
        by_treads(&mesh)
            .or_else(|| as_strip(Body::new(mesh)))
            .ok_or_else(|| model.shape_fault(flight, ShapeFault::Empty))
    };
    let widths = flights.into_iter().map(width).collect::<Read<Vec<f64>>>()?;
    Ok(Size { source: "its narrowest flight", ..Size::of_shape(widths.into_iter().fold(f64::INFINITY, f64::min)) })
}

/// One body may hold several flights, so the rectangle round it says little. But no tread is shorter than its flight is wide.
fn by_treads(mesh: &Mesh) -> Option<f64> {
    let mut levels = BTreeMap::<i64, Vec<Triangle>>::new();
    for corners @ [a, b, c] in mesh.triangles() {
        if (b - a).cross(c - a).normalize_or_zero().z > 0.9999 {
            levels.entry((a.z * 100.0).round() as i64).or_default().push(corners);
        }
    }
    let faces = levels.into_values().flat_map(covered_by).filter(|face| face.unsigned_area() >= SMALLEST);
    let treads = faces.filter_map(|face| Oblong::round(face.exterior().coords().copied().map(vector)));
    let lengths: Vec<f64> =
        treads.filter(|tread| tread.width >= SHALLOWEST && tread.width < 0.7).map(|tread| tread.length).collect();
    (lengths.len() >= 2).then(|| lengths.into_iter().fold(f64::INFINITY, f64::min))
}

/// For a slope or a block, which may be bent.
fn as_strip(body: Body) -> Option<f64> {
    let around = Oblong::round(body.mesh.vertices().iter().map(|point| point.truncate()))?;
    let is_straight = body.footprint.unsigned_area() > 0.98 * around.width * around.length;
    Some(if is_straight { around.width } else { body.thickness().min(around.width) })
}
