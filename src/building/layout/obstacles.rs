//! What else may stand between two rooms: plates and proxies that serve as walls, and whatever has no known place.

use std::sync::OnceLock;

use crate::building::boundaries::Written;
use crate::building::survey::{Walls, placed};
use crate::building::{Body, Room, Survey, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Relationship, Unreadable, Way};

/// A proxy that is thicker than this is no partition.
const THICKEST: f64 = 0.6;
/// How far a wall's storey may lie above the floor of a room that the wall stands in.
const UNDER_ITS_STOREY: f64 = 1.5;

pub(super) type Doubt = (InstanceId, Unreadable);

pub(super) struct Obstacles<'a> {
    model: &'a Model,
    written: &'a Written,
    /// With the heights of their storeys.
    lost_walls: Vec<(f64, Doubt)>,
    /// Those of which it is not known which opening they fill.
    lost_windows: Vec<(f64, Doubt)>,
    screens: OnceLock<Screens>,
}

pub(super) struct Screens {
    pub placed: Walls,
    lost: Vec<(f64, Doubt)>,
}

/// The storey's height is not known for an element that is in none, which may then be anywhere.
fn with_heights(model: &Model, lost: impl Iterator<Item = Doubt>) -> Vec<(f64, Doubt)> {
    let height = |element| model.storey_of(element).and_then(|storey| super::entrances::height_of(model, storey));
    lost.map(|doubt| (height(doubt.0).unwrap_or(f64::NEG_INFINITY), doubt)).collect()
}

impl<'a> Obstacles<'a> {
    pub fn new(model: &'a Model, survey: &Survey, written: &'a Written) -> Self {
        let fills = Relationship::named(model.schema(), "IfcRelFillsElement");
        let is_wall = |&(element, _): &Doubt| model.is_a(element, "IfcWall") || model.is_a(element, "IfcCurtainWall");
        let is_loose_window = |&(element, _): &Doubt| {
            model.is_a(element, "IfcWindow") && model.related(element, fills, Way::Up).known.is_empty()
        };
        let lost = || survey.unplaced.iter().copied();
        let (lost_walls, lost_windows) =
            (with_heights(model, lost().filter(is_wall)), with_heights(model, lost().filter(is_loose_window)));
        Self { model, written, lost_walls, lost_windows, screens: OnceLock::new() }
    }

    /// They are meshed only once a way without a door has been found.
    pub fn screens(&self, control: &Control) -> Result<&Screens, Cancelled> {
        keep(&self.screens, || {
            let model = self.model;
            let mut elements = [model.instances_of("IfcPlate"), model.instances_of("IfcBuildingElementProxy")].concat();
            elements.retain(|&element| !model.holders(element).any(|holder| model.is_a(holder, "IfcCurtainWall")));
            model.prepare_shapes(&elements, control)?;
            let mut lost = Vec::new();
            let mut bodies = placed(control.each(elements, |one| (one, Body::of(model, one)))?, &mut lost);
            bodies.retain(|(_, body)| body.thickness() <= THICKEST);
            let lost = with_heights(model, lost.into_iter().filter(|(_, cause)| !cause.is_absent_body()));
            Ok(Screens { placed: Walls::new(bodies), lost })
        })
    }

    /// A wall without a place that may stand between two rooms. Walls rise through the storeys above their own.
    pub fn lost_wall(&self, rooms: [&Room; 2]) -> Option<Doubt> {
        self.first_between(&self.lost_walls, rooms)
    }

    /// The same for anything that may close a way without a door.
    pub fn any_lost(&self, screens: &Screens, rooms: [&Room; 2]) -> Option<Doubt> {
        [&self.lost_walls, &self.lost_windows, &screens.lost]
            .into_iter()
            .find_map(|lost| self.first_between(lost, rooms))
    }

    fn first_between(&self, lost: &[(f64, Doubt)], rooms: [&Room; 2]) -> Option<Doubt> {
        let floor = rooms[0].span().min.z.max(rooms[1].span().min.z);
        let may_part_them = |&(element, _): &Doubt| match self.written.spaces_of(element) {
            [] => !rooms.iter().all(|room| self.written.has_open_side(room.instance)),
            spaces => rooms.iter().all(|room| spaces.contains(&room.instance)),
        };
        let is_near = |&&(height, (element, _)): &&(f64, Doubt)| {
            height <= floor + UNDER_ITS_STOREY || rooms.iter().any(|room| room.storey == self.model.storey_of(element))
        };
        lost.iter().filter(is_near).map(|&(_, doubt)| doubt).find(may_part_them)
    }
}
