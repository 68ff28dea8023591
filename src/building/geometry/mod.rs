//! Shapes as they are seen from above, and the few constructions that the rest needs. All lengths are in metres.

mod body;
mod index;
mod oblong;

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Buffer, Closest, ClosestPoint, Coord, LineString, MultiPolygon, Point};
use glam::{DVec2, DVec3};

pub(crate) use body::Body;
pub(super) use body::covered_by;
pub(crate) use index::BoxIndex;
pub(super) use oblong::Oblong;

/// What rounding may add to a length.
pub(super) const SLACK: f64 = 1e-3;

pub(super) fn flat(point: DVec3) -> Coord {
    coord(point.truncate())
}

pub(super) fn coord(point: DVec2) -> Coord {
    Coord { x: point.x, y: point.y }
}

pub(super) fn vector(point: Coord) -> DVec2 {
    DVec2::new(point.x, point.y)
}

/// A shape grown or shrunk, with its corners kept sharp.
pub(super) fn grown(shape: &MultiPolygon, by: f64) -> MultiPolygon {
    shape.buffer_with_style(BufferStyle::new(by).line_join(LineJoin::Miter(1.0)))
}

pub(super) fn rings(shape: &MultiPolygon) -> impl Iterator<Item = &LineString> {
    shape.iter().flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()))
}

pub(super) fn edges(shape: &MultiPolygon) -> impl Iterator<Item = [DVec2; 2]> {
    rings(shape).flat_map(LineString::lines).map(|line| [vector(line.start), vector(line.end)])
}

/// The point of a shape that is nearest to another, which is that one itself if it lies inside.
pub(super) fn nearest(shape: &MultiPolygon, point: DVec2) -> Option<DVec2> {
    match shape.closest_point(&Point(coord(point))) {
        Closest::Intersection(_) => Some(point),
        Closest::SinglePoint(found) => Some(vector(found.0)),
        Closest::Indeterminate => None,
    }
}

pub(super) fn distance(shape: &MultiPolygon, point: DVec2) -> f64 {
    nearest(shape, point).map_or(f64::INFINITY, |found| found.distance(point))
}

/// The stretches in which an endless line runs inside a shape, as distances from `start` along the unit vector `way`.
pub(super) fn crossings(shape: &MultiPolygon, start: DVec2, way: DVec2) -> Vec<[f64; 2]> {
    let crossing = |[a, b]: [DVec2; 2]| {
        let (side_a, side_b) = (way.perp_dot(a - start), way.perp_dot(b - start));
        ((side_a <= 0.0) != (side_b <= 0.0)).then(|| (a.lerp(b, side_a / (side_a - side_b)) - start).dot(way))
    };
    let mut places: Vec<f64> = edges(shape).filter_map(crossing).collect();
    places.sort_by(f64::total_cmp);
    places.as_chunks().0.to_vec()
}

/// Points along a segment, at most `step` apart, each in the middle of its share. There are at most 1,000.
pub(super) fn along([start, end]: [DVec2; 2], step: f64) -> impl Iterator<Item = DVec2> {
    let count = (start.distance(end) / step).ceil().clamp(1.0, 1e3);
    (0..count as u32).map(move |index| start.lerp(end, (f64::from(index) + 0.5) / count))
}
