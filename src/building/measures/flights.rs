//! How wide a stair or a ramp is at its narrowest flight.

use std::collections::BTreeMap;

use geo::Area;

use super::{Size, exact_mesh};
use crate::building::Body;
use crate::building::geometry::{Oblong, covered_by, vector};
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Bounds, Mesh, ShapeFault, Triangle, section_of};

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
            .or_else(|| by_slopes(&mesh))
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
    let mut treads: Vec<_> =
        faces.filter_map(|face| Oblong::round(face.exterior().coords().copied().map(vector))).collect();
    treads.retain(|tread| tread.width >= SHALLOWEST);
    let lengths: Vec<f64> = treads.iter().filter(|tread| tread.width < 0.45).map(|tread| tread.length).collect();
    // A deep tread may be deeper than wide, so its side counts that lies across the way to the next.
    let across = |pair: &[Oblong]| {
        let way = (pair[1].centre - pair[0].centre).try_normalize()?;
        Some(if way.dot(pair[0].way).abs() > 0.7 { pair[0].width } else { pair[0].length })
    };
    let has_slope = mesh.triangles().any(is_slope);
    match lengths[..] {
        [_, _, ..] => lengths.into_iter().reduce(f64::min),
        _ => treads.windows(2).filter(|_| !has_slope).filter_map(across).reduce(f64::min),
    }
}

fn is_slope([a, b, c]: Triangle) -> bool {
    (0.5..=0.9999).contains(&(b - a).cross(c - a).normalize_or_zero().z)
}

/// The shortest level line across what slopes.
fn by_slopes(mesh: &Mesh) -> Option<f64> {
    const LINES: u32 = 100;
    let slopes: Vec<_> = mesh.triangles().filter(|&corners| is_slope(corners)).collect();
    let Bounds { min, max } = Bounds::of(slopes.iter().flatten().copied())?;
    let length = |line: u32| {
        let height = min.z + (max.z - min.z) * (f64::from(line) / f64::from(LINES)).clamp(1e-4, 1.0 - 1e-4);
        slopes.iter().filter_map(|&corners| section_of(corners, height)).map(|[a, b]| a.distance(b)).sum::<f64>()
    };
    // A handrail or a kerb rises above the slope, and is narrow.
    (0..=LINES).map(length).filter(|&length| length > 2.0 * SHALLOWEST).reduce(f64::min)
}

/// For a block, which may be bent.
fn as_strip(body: Body) -> Option<f64> {
    let around = Oblong::round(body.mesh.vertices().iter().map(|point| point.truncate()))?;
    let is_straight = body.footprint.unsigned_area() > 0.98 * around.width * around.length;
    Some(if is_straight { around.width } else { body.thickness().min(around.width) })
}
