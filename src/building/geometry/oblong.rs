//! The least rectangle round some points.

use geo::{ConvexHull, MultiPoint, Point};
use glam::DVec2;

use super::{coord, vector};

#[derive(Clone, Copy, Debug)]
pub(in crate::building) struct Oblong {
    pub centre: DVec2,
    /// A unit vector along the longer side.
    pub way: DVec2,
    pub length: f64,
    pub width: f64,
}

impl Oblong {
    /// One of its sides lies on an edge of the points' hull.
    pub fn round(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        /// More directions than these are tried only in part, which keeps a finely cut circle quick.
        const MOST_TRIED: usize = 720;
        let hull = points.into_iter().map(|point| Point(coord(point))).collect::<MultiPoint>().convex_hull();
        let corners: Vec<DVec2> = hull.exterior().coords().copied().map(vector).collect();
        let origin = *corners.first()?;
        let aligned = |way: DVec2| {
            let local =
                corners.iter().map(|&corner| DVec2::new(way.dot(corner - origin), way.perp_dot(corner - origin)));
            let (min, max) = local.fold((DVec2::MAX, DVec2::MIN), |(min, max), point| (min.min(point), max.max(point)));
            let (centre, size) = (origin + way.rotate(min.midpoint(max)), max - min);
            let way = if size.x >= size.y { way } else { way.perp() };
            Self { centre, way, length: size.max_element(), width: size.min_element() }
        };
        let mut sides: Vec<DVec2> = corners.windows(2).map(|ends| ends[1] - ends[0]).collect();
        sides.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let ways = sides.into_iter().take(MOST_TRIED).filter_map(DVec2::try_normalize).chain([DVec2::X]);
        ways.map(aligned).min_by(|a, b| (a.length * a.width).total_cmp(&(b.length * b.width)))
    }
}
