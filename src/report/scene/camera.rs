//! From where a picture is taken.

use glam::DVec3;

use crate::mesh::Bounds;

/// Less than this many metres round one door would not show where it is.
const SURROUNDINGS: f64 = 4.0;

/// In the world's coordinates, in metres.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Camera {
    pub eye: DVec3,
    /// Unit vectors.
    pub forward: DVec3,
    pub up: DVec3,
}

impl Camera {
    /// Across the height of the picture, in degrees. BCF 2.1 allows no less.
    pub const FIELD_OF_VIEW: f64 = 45.0;

    /// Looks down at a box from the south-west. `aspect` is the picture's width over its height.
    pub(super) fn fitting(Bounds { min, max }: Bounds, aspect: f64) -> Self {
        let (middle, half) = (min.midpoint(max), ((max - min) / 2.0).max(DVec3::new(SURROUNDINGS, SURROUNDINGS, 0.0)));
        let forward = DVec3::new(0.45, 0.8, -0.8).normalize();
        let right = forward.cross(DVec3::Z).normalize();
        let (up, slope) = (right.cross(forward), Self::slope() * 0.92);
        let needed = |at: u8| {
            let corner = half * DVec3::from([1, 2, 4].map(|bit| if at & bit > 0 { 1.0 } else { -1.0 }));
            (corner.dot(up).abs() / slope).max(corner.dot(right).abs() / (slope * aspect)) - corner.dot(forward)
        };
        Self { eye: middle - forward * (0..8).map(needed).fold(0.0, f64::max), forward, up }
    }

    /// Of the upper edge of the view.
    pub(super) fn slope() -> f64 {
        (Self::FIELD_OF_VIEW / 2.0).to_radians().tan()
    }

    /// To the right, upwards and ahead.
    pub(super) fn seeing(&self, point: DVec3) -> DVec3 {
        let offset = point - self.eye;
        DVec3::new(offset.dot(self.forward.cross(self.up)), offset.dot(self.up), offset.dot(self.forward))
    }
}
