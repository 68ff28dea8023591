//! A structure before it is meshed: lines and faces with their sections, supports and loads, in SI and world coordinates.

use glam::DVec3;

use super::Basis;
use super::section::CrossSection;
use crate::ifc::InstanceId;

/// In metres. Points that are closer are one.
pub(super) const TOLERANCE: f64 = 1e-4;

pub(super) struct System {
    pub basis: Basis,
    pub bearers: Vec<Bearer>,
    pub materials: Vec<(String, Constants)>,
    pub joints: Vec<Joint>,
    pub loading: Loading,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Constants {
    pub modulus: f64,
    pub poisson: f64,
    pub density: f64,
}

/// A column, beam, rod, wall or slab.
pub(super) struct Bearer {
    pub source: InstanceId,
    pub build: Build,
    pub material: usize,
}

#[derive(Clone)]
pub(super) enum Build {
    /// With the direction of the section's height, which is square to the line.
    Beam([DVec3; 2], DVec3, CrossSection),
    /// Pinned at both ends.
    Rod([DVec3; 2], CrossSection),
    /// With its thickness.
    Shell(Panel, f64),
}

/// A plane polygon: the outline, and then any holes.
#[derive(Clone)]
pub(super) struct Panel(pub Vec<Vec<DVec3>>);

/// A point or a line where members meet.
pub(super) struct Joint {
    pub source: InstanceId,
    /// One for a point.
    pub points: Vec<DVec3>,
    /// Those that the model says it joins.
    pub members: Vec<InstanceId>,
    /// Along and about X, Y and Z.
    pub fixed: [bool; 6],
}

#[derive(Default)]
pub(super) struct Loading {
    pub case: Option<String>,
    /// The self-weight as a multiple of gravity in each direction.
    pub weight: DVec3,
    pub loads: Vec<(InstanceId, Load)>,
}

/// A force and a moment.
pub(super) type Wrench = [DVec3; 2];

pub(super) enum Load {
    Point(DVec3, Wrench),
    /// For each metre, and linear between the two ends.
    Line([(DVec3, Wrench); 2]),
    /// For each square metre.
    Area(Panel, DVec3),
}

impl Panel {
    /// Square to it, and as long as the area inside the outline.
    pub fn area_vector(ring: &[DVec3]) -> DVec3 {
        ring.windows(2).map(|pair| (pair[0] - ring[0]).cross(pair[1] - ring[0])).sum::<DVec3>() / 2.0
    }

    pub fn normal(&self) -> DVec3 {
        Self::area_vector(&self.0[0]).normalize_or_zero()
    }

    pub fn area(&self) -> f64 {
        let mut areas = self.0.iter().map(|ring| Self::area_vector(ring).length());
        areas.next().unwrap_or(0.0) - areas.sum::<f64>()
    }

    pub fn sides(&self) -> impl Iterator<Item = [DVec3; 2]> {
        self.0.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]))
    }

    /// Drops repeated corners. Fails for one that has no area or is not plane.
    pub fn new(mut rings: Vec<Vec<DVec3>>) -> Result<Self, String> {
        for ring in &mut rings {
            ring.dedup_by(|a, b| a.distance(*b) < TOLERANCE);
            let first = ring.first().copied();
            ring.pop_if(|last| first.is_some_and(|first| first.distance(*last) < TOLERANCE));
        }
        let panel = Self(rings);
        if panel.0.is_empty() || panel.0.iter().any(|ring| ring.len() < 3) || panel.area() < TOLERANCE {
            return Err("its face has no area".into());
        }
        let (normal, origin) = (panel.normal(), panel.0[0][0]);
        let is_plane = panel.0.iter().flatten().all(|&corner| (corner - origin).dot(normal).abs() < 10.0 * TOLERANCE);
        if is_plane { Ok(panel) } else { Err("its face is not plane".into()) }
    }
}
