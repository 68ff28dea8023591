//! The point of a floor from which the route is longest.

use geo::{Area, BoundingRect};
use glam::DVec2;

use super::floor::{Floor, Spot};
use super::search::Field;
use crate::building::geometry::{along, crossings, edges};

/// How far apart the points that are tried first are, unless there would be more than `MOST_TRIED`.
const SPACING: f64 = 0.4;
const MOST_TRIED: f64 = 4_000.0;
/// How near the search then gets to the worst point.
const PRECISION: f64 = 0.005;

/// None if some part of the floor has no route.
pub(super) fn spot(floor: &Floor, field: &Field) -> Option<Spot> {
    let length = |spot: Spot, enough: f64| field.best(floor, spot, enough).map(|(length, _)| length);
    let mut worst: Option<(f64, Spot)> = None;
    for corner in floor.corners_to_start_from() {
        let found = length(corner, worst.map_or(0.0, |worst| worst.0))?;
        worst = worst.filter(|worst| worst.0 >= found).or(Some((found, corner)));
    }
    let mut worst = worst?;
    // With one way out and nothing to walk round on either side, a corner is the worst. Otherwise it may be where two routes are equal.
    if field.ways_out(floor) == 1 && floor.outline.iter().all(|part| part.interiors().is_empty()) {
        return Some(worst.1);
    }
    let tried = |worst: (f64, Spot), point: DVec2| {
        let spot =
            floor.spot(point.extend(floor.height)).map(|spot| Spot { at: spot.inside.extend(floor.height), ..spot });
        spot.and_then(|spot| Some((length(spot, worst.0)?, spot))).filter(|found| found.0 > worst.0).unwrap_or(worst)
    };
    let spacing = SPACING.max((floor.outline.unsigned_area() / MOST_TRIED).sqrt());
    worst = edges(&floor.outline).flat_map(|edge| along(edge, spacing)).chain(grid(floor, spacing)).fold(worst, tried);
    let mut step = spacing;
    for _ in 0..200 {
        let (centre, before) = (worst.1.inside, worst.0);
        worst = (0..16)
            .map(|turn| centre + DVec2::from_angle(f64::from(turn) * std::f64::consts::TAU / 16.0) * step)
            .fold(worst, tried);
        step /= if worst.0 > before + 1e-4 { 1.0 } else { 2.0 };
        if step < PRECISION {
            break;
        }
    }
    Some(worst.1)
}

fn grid(floor: &Floor, spacing: f64) -> impl Iterator<Item = DVec2> {
    let rows = floor.outline.bounding_rect().into_iter().flat_map(move |around| {
        along([around.min().y, around.max().y].map(|y| DVec2::new(around.min().x, y)), spacing)
    });
    rows.flat_map(move |start| {
        let stretches = crossings(&floor.outline, start, DVec2::X).into_iter();
        stretches.flat_map(move |ends| along(ends.map(|end| start + DVec2::X * end), spacing))
    })
}
