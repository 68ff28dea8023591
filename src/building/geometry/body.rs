//! A product's mesh with what it covers when it is seen from above.

use std::sync::Arc;

use geo::orient::Direction;
use geo::{Area, BooleanOps, Euclidean, Length, LineString, MultiPolygon, Orient, Polygon, Simplify, unary_union};
use glam::DVec2;

use super::{flat, rings};
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Bounds, Mesh, Triangle};

/// Triangles that cover less than this, in m², stand upright.
const LEAST_AREA: f64 = 1e-8;
/// A corner that lies this close to a straight edge is left over from the triangles, and so is a hole this thin.
const STRAIGHTNESS: f64 = 5e-4;

pub(crate) struct Body {
    pub mesh: Arc<Mesh>,
    /// Outlines run counterclockwise and holes clockwise, so the inside is always to the left of an edge.
    pub footprint: MultiPolygon,
    pub bounds: Bounds,
}

impl Body {
    pub fn of(model: &Model, product: InstanceId) -> Read<Self> {
        model.shape(product).map(Self::new)
    }

    pub(in crate::building) fn new(mesh: Arc<Mesh>) -> Self {
        Self { footprint: covered_by(mesh.triangles()), bounds: mesh.bounds(), mesh }
    }

    /// The short side of a rectangle with the footprint's area and perimeter, which is right for bent walls too.
    pub(in crate::building) fn thickness(&self) -> f64 {
        let perimeter: f64 = rings(&self.footprint).map(|ring| Euclidean.length(ring)).sum();
        (perimeter - (perimeter * perimeter - 16.0 * self.footprint.unsigned_area()).max(0.0).sqrt()) / 4.0
    }

    /// What is inside it at a height: the places with an odd number of its faces under them.
    pub(in crate::building) fn slice(&self, height: f64) -> MultiPolygon {
        let under =
            self.mesh.triangles().filter(|corners| corners.iter().map(|corner| corner.z).sum::<f64>() < 3.0 * height);
        tidied(under.filter_map(covering).collect::<MultiPolygon>().union(&MultiPolygon::empty()))
    }

    /// The heights at which a plumb line meets the surface, from the lowest.
    pub(in crate::building) fn heights_at(&self, point: DVec2) -> Vec<f64> {
        let (low, high) = (self.bounds.min.z - 1.0, self.bounds.max.z + 1.0);
        let hits = self.mesh.hits(point.extend(low), point.extend(high));
        let mut heights: Vec<f64> = hits.map(|share| low + share * (high - low)).collect();
        heights.sort_by(f64::total_cmp);
        heights
    }
}

/// What a triangle covers, counterclockwise.
fn covering(corners: Triangle) -> Option<Polygon> {
    let [a, b, c] = corners.map(flat);
    let twice = (corners[1] - corners[0]).cross(corners[2] - corners[0]).z;
    let outline = if twice > 0.0 { [a, b, c] } else { [a, c, b] };
    (twice.abs() > LEAST_AREA).then(|| Polygon::new(LineString::from(outline.to_vec()), Vec::new()))
}

/// What some triangles cover when they are seen from above.
pub(in crate::building) fn covered_by(triangles: impl IntoIterator<Item = Triangle>) -> MultiPolygon {
    tidied(unary_union(&triangles.into_iter().filter_map(covering).collect::<Vec<_>>()))
}

fn tidied(shape: MultiPolygon) -> MultiPolygon {
    let is_wide = |ring: &LineString| {
        Polygon::new(ring.clone(), Vec::new()).unsigned_area() > Euclidean.length(ring) * STRAIGHTNESS
    };
    let cleaned = |polygon: Polygon| {
        let (outline, mut holes) = polygon.into_inner();
        holes.retain(is_wide);
        is_wide(&outline).then(|| Polygon::new(straightened(&outline), holes.iter().map(straightened).collect()))
    };
    shape.into_iter().filter_map(cleaned).collect::<MultiPolygon>().orient(Direction::Default)
}

fn straightened(ring: &LineString) -> LineString {
    Polygon::new(ring.clone(), Vec::new()).simplify(STRAIGHTNESS).into_inner().0
}
