//! Finds the things whose boxes lie near a place.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::SLACK;
use crate::mesh::Bounds;

pub(crate) struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl BoxIndex {
    /// Each box is known by its position among them.
    pub fn new(boxes: impl IntoIterator<Item = Option<Bounds>>) -> Self {
        let entry = |(position, bounds): (usize, Option<Bounds>)| {
            Some(GeomWithData::new(Rectangle::from_corners(bounds?.min.into(), bounds?.max.into()), position))
        };
        Self(RTree::bulk_load(boxes.into_iter().enumerate().filter_map(entry).collect()))
    }

    /// Those that come within `reach` of a box, in order.
    pub fn near(&self, bounds: Bounds, reach: f64) -> Vec<usize> {
        let reach = DVec3::splat(reach + SLACK);
        let around = AABB::from_corners((bounds.min - reach).into(), (bounds.max + reach).into());
        let mut found: Vec<usize> = self.0.locate_in_envelope_intersecting(around).map(|entry| entry.data).collect();
        found.sort_unstable();
        found
    }
}
