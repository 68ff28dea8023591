//! Walls and curtain walls, as what stands in the way.

use glam::{DVec2, DVec3};

use crate::building::Body;
use crate::building::geometry::{BoxIndex, crossings};
use crate::ifc::{InstanceId, Model};
use crate::mesh::Bounds;

/// The heights above the floor at which a wall is in the way: a parapet, and the wall over a low hole.
pub(in crate::building) const BARRED_AT: [f64; 2] = [0.5, 1.4];

pub(in crate::building) struct Wall {
    pub element: InstanceId,
    pub body: Body,
    pub thickness: f64,
}

pub(in crate::building) struct Walls {
    walls: Vec<Wall>,
    index: BoxIndex,
}

pub(super) fn all(model: &Model) -> Vec<InstanceId> {
    ["IfcWall", "IfcCurtainWall"].into_iter().flat_map(|class| model.instances_of(class)).collect()
}

impl Walls {
    pub fn new(bodies: Vec<(InstanceId, Body)>) -> Self {
        let index = BoxIndex::new(bodies.iter().map(|(_, body)| Some(body.bounds)));
        let wall = |(element, body): (InstanceId, Body)| Wall { element, thickness: body.thickness(), body };
        Self { walls: bodies.into_iter().map(wall).collect(), index }
    }

    /// The lines in which a level plane cuts those near a box.
    pub fn section(&self, around: Bounds, height: f64) -> impl Iterator<Item = [DVec2; 2]> {
        let around = Bounds { min: around.min.with_z(height), max: around.max.with_z(height) };
        let lines = self.near(around, 0.0).flat_map(move |wall| wall.body.mesh.section(height));
        lines.map(|ends| ends.map(DVec3::truncate)).filter(move |&[a, b]| {
            a.min(b).cmple(around.max.truncate()).all() && a.max(b).cmpge(around.min.truncate()).all()
        })
    }

    pub fn all(&self) -> &[Wall] {
        &self.walls
    }

    pub fn near(&self, bounds: Bounds, reach: f64) -> impl Iterator<Item = &Wall> {
        self.index.near(bounds, reach).into_iter().map(|position| &self.walls[position])
    }

    /// Whether a wall stands between two points. Its openings let the line through.
    pub fn block(&self, from: DVec3, to: DVec3, is_ignored: impl Fn(InstanceId) -> bool) -> bool {
        let mut walls = self.near(Bounds::between(from, to), 0.0);
        walls.any(|wall| !is_ignored(wall.element) && wall.body.mesh.hits(from, to).next().is_some())
    }

    /// How much of a level line, in a range of heights, runs across walls. Running along one does not count.
    pub fn thickness_between(&self, from: DVec2, to: DVec2, [low, high]: [f64; 2]) -> f64 {
        /// What the estimate of a wall's thickness may be short by.
        const UNCERTAINTY: f64 = 1.2;
        let (way, length) = (to - from).normalize_and_length();
        let span = Bounds::between(from.extend(low), to.extend(high));
        let mut stretches = Vec::new();
        for wall in self.near(span, 0.0).filter(|wall| wall.body.bounds.common_height(span) > (high - low) / 4.0) {
            let within =
                crossings(&wall.body.footprint, from, way).into_iter().map(|[a, b]| [a.max(0.0), b.min(length)]);
            stretches.extend(within.filter(|[a, b]| a < b).map(|[a, b]| [a, b.min(a + wall.thickness * UNCERTAINTY)]));
        }
        stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let add = |(total, end): (f64, f64), [a, b]: [f64; 2]| (total + (b - a.max(end)).max(0.0), end.max(b));
        stretches.into_iter().fold((0.0, 0.0), add).0
    }
}
