mod access;
mod boundaries;
mod measures;
mod neighbours;
mod routes;

use std::sync::Arc;

use super::fixture::Site;
use super::{Layout, RoomId};
use crate::control::Control;
use crate::ifc::{InstanceId, Model};

fn layout(site: &Site, distance: Option<f64>) -> Arc<Layout> {
    Layout::of(&site.model(), distance, &Control::default()).unwrap()
}

fn names(layout: &Layout, pairs: &[[RoomId; 2]]) -> String {
    pairs
        .iter()
        .map(|pair| pair.map(|room| layout.rooms()[room].number.as_str()).join("/"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// The rooms A and B of 4 by 4 m, with a gap between them that starts at x = 4.
fn two_rooms(gap: f64) -> Site {
    let mut site = Site::default();
    site.space("A", [0.0, 0.0, 0.0, 4.0, 4.0, 3.0]).space("B", [4.0 + gap, 0.0, 0.0, 4.0, 4.0, 3.0]);
    site
}

/// The same with a wall in that gap.
fn walled(thickness: f64) -> Site {
    let mut site = two_rooms(thickness);
    site.wall("Wall", [4.0, 0.0, 0.0, thickness, 4.0, 3.0]);
    site
}

fn named(model: &Model, name: &str) -> InstanceId {
    model.instances_of("IfcProduct").into_iter().find(|&one| model.name(one).as_deref() == Some(name)).unwrap()
}
