//! The height of a room under a ceiling that slopes or steps.

use glam::{DVec2, DVec3};

use crate::building::Body;
use crate::building::geometry::Oblong;
use crate::mesh::Triangle;

/// The share of the floor that may be lower.
const LOWER: f64 = 0.25;
/// Two Fibonacci numbers. They spread the points so that each has a place of its own along both sides.
const POINTS: u32 = 17_711;
const STRIDE: u32 = 10_946;

/// The least height that three quarters of the floor has.
pub(super) fn of(body: &Body) -> Option<f64> {
    let is_lying = |&[a, b, c]: &Triangle| (b - a).cross(c - a).z.abs() > 1e-8;
    let lying: Vec<Triangle> = body.mesh.triangles().filter(is_lying).collect();
    let is_at_an_end = |corners: &Triangle| {
        [body.bounds.min.z, body.bounds.max.z].iter().any(|&z| corners.iter().all(|corner| corner.z == z))
    };
    if lying.iter().all(is_at_an_end) {
        return Some(body.bounds.height());
    }
    let mut heights: Vec<f64> = plumbed(&lying, Oblong::round(lying.iter().flatten().map(|corner| corner.truncate()))?)
        .into_iter()
        .filter_map(free_height)
        .collect();
    let position = (heights.len() as f64 * LOWER) as usize;
    (!heights.is_empty()).then(|| *heights.select_nth_unstable_by(position, f64::total_cmp).1)
}

/// For each point of a lattice over the room, the heights of the triangles above it.
fn plumbed(triangles: &[Triangle], around: Oblong) -> Vec<Vec<f64>> {
    let count = f64::from(POINTS);
    let in_square = |corner: DVec3| {
        let offset = corner.truncate() - around.centre;
        DVec2::new(around.way.dot(offset) / around.length, around.way.perp_dot(offset) / around.width) + 0.5
    };
    let mut hits = vec![Vec::new(); POINTS as usize];
    for corners in triangles {
        let [a, b, c] = corners.map(in_square);
        let (first, last) = (a.min(b).min(c).x * count, a.max(b).max(c).x * count);
        for index in (first as u32).saturating_sub(1)..(last as u32 + 1).min(POINTS) {
            let point = (DVec2::new(index.into(), (index * STRIDE % POINTS).into()) + 0.5) / count;
            let shares = DVec3::new(
                (b - point).perp_dot(c - point),
                (c - point).perp_dot(a - point),
                (a - point).perp_dot(b - point),
            );
            let shares = shares / shares.element_sum();
            if shares.min_element() >= 0.0 {
                hits[index as usize].push(shares.dot(DVec3::from(corners.map(|corner| corner.z))));
            }
        }
    }
    hits
}

/// From the floor to the first ceiling. Where two solids meet, there is none.
fn free_height(mut heights: Vec<f64>) -> Option<f64> {
    heights.sort_by(f64::total_cmp);
    let (&floor, &top) = heights.first().zip(heights.last())?;
    let levels = heights.chunk_by(|a, b| b - a < 1e-3).skip(1);
    Some(levels.into_iter().find(|level| level.len() % 2 == 1).map_or(top, |level| level[0]) - floor)
}
