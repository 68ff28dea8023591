//! What a shape covers when it is seen from above.

use geo::{Area, Coord, LineString, MultiPolygon, Orient, Polygon, Simplify, orient::Direction, unary_union};

use super::Body;
use crate::ifc::geometry::{Face, Shape, ShapeFault};

/// Faces that cover less than this, in m², stand upright.
const LEAST_AREA: f64 = 1e-6;
/// A corner that lies this close to a straight edge, in metres, is left over from a triangulation.
const STRAIGHTNESS: f64 = 1e-4;

pub(super) fn body(shape: Shape) -> Result<Body, ShapeFault> {
    let footprint = footprint(&shape);
    let bounds = shape.bounds().filter(|_| !footprint.0.is_empty()).ok_or("has a body that covers no floor")?;
    Ok(Body { footprint, bounds, volume: shape.volume })
}

/// Outlines run counterclockwise and holes clockwise, so the inside is always to the left of an edge.
pub(super) fn footprint(shape: &Shape) -> MultiPolygon {
    let flat = |face: &Face| {
        let mut rings =
            face.iter().map(|ring| ring.iter().map(|point| Coord { x: point.x, y: point.y }).collect::<LineString>());
        Some(Polygon::new(rings.next()?, rings.collect()).orient(Direction::Default))
            .filter(|flat| flat.unsigned_area() > LEAST_AREA)
    };
    let covered: Vec<Polygon> = shape.faces.iter().filter_map(flat).collect();
    unary_union(&covered).simplify(STRAIGHTNESS).orient(Direction::Default)
}
