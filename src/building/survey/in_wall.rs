//! Where in its wall an opening is. It may reach far out of the wall, so only the wall can say which way it faces.

use geo::{Area, BooleanOps, Centroid, ConvexHull, MultiPoint, MultiPolygon, Point};
use glam::DVec2;

use crate::building::Body;
use crate::building::geometry::{Oblong, crossings, flat, vector};
use crate::mesh::Mesh;

pub(in crate::building) struct InWall {
    pub centre: DVec2,
    /// A unit vector across the wall.
    pub normal: DVec2,
    pub width: f64,
    /// Of the wall.
    pub thickness: f64,
}

impl InWall {
    /// `oblong` is the rectangle round the opening. Of its two axes, the one that leaves the wall sooner runs across it.
    pub fn of(opening: &Mesh, oblong: Oblong, wall: &Body) -> Option<Self> {
        let outline = opening.vertices().iter().map(|&point| Point(flat(point))).collect::<MultiPoint>().convex_hull();
        let mut host = wall.footprint.clone();
        let mut within = host.intersection(&outline);
        // An opening of the wall's whole height parts its footprint.
        if within.unsigned_area() < 0.01 * oblong.length {
            host = MultiPolygon::from(host.convex_hull());
            within = host.intersection(&outline);
        }
        let middle = vector(within.centroid()?.0);
        let across = |(normal, width): (DVec2, f64)| {
            let [from, to] =
                crossings(&host, middle, normal).into_iter().find(|&[from, to]| from <= 0.0 && 0.0 <= to)?;
            Some(Self { centre: middle + normal * (from + to) / 2.0, normal, width, thickness: to - from })
        };
        let ways = [(oblong.way.perp(), oblong.length), (oblong.way, oblong.width)];
        ways.into_iter().filter_map(across).min_by(|a, b| a.thickness.total_cmp(&b.thickness))
    }
}
