//! Which doors lead out of the building at ground level.

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::building::geometry::{crossings, nearest};
use crate::building::{Aperture, Body, Room, RoomId, Survey};
use crate::ifc::{InstanceId, Model, Scalar};
use crate::mesh::Bounds;

/// How far above or below the ground storey an entrance may be.
const NEAR_GROUND: f64 = 1.5;
/// A door is an outer one if there is a clear view this far from it,
const CLEAR_VIEW: f64 = 200.0;
/// in one of these directions, in degrees from straight ahead.
const VIEWS: [f64; 9] = [0.0, -20.0, 20.0, -40.0, 40.0, -60.0, 60.0, -80.0, 80.0];

/// For each building, the elevation and the world height of its storey nearest to elevation 0.
pub(super) struct Ground(FxHashMap<Option<InstanceId>, (f64, f64)>);

fn building_of(model: &Model, object: InstanceId) -> Option<InstanceId> {
    model.holders(object).find(|&holder| model.is_a(holder, "IfcBuilding"))
}

/// The world height of a storey.
pub(super) fn height_of(model: &Model, storey: InstanceId) -> Option<f64> {
    let stated = || Some(model.value(storey, "Elevation").number()? * model.unit_factor("LENGTHUNIT")?);
    model.origin(storey).map(|origin| origin.z).or_else(stated)
}

impl Ground {
    pub fn of(model: &Model) -> Self {
        let mut levels = FxHashMap::<_, (f64, f64)>::default();
        for storey in model.instances_of("IfcBuildingStorey") {
            let building = building_of(model, storey);
            let base = building.and_then(|building| model.origin(building)).map_or(0.0, |origin| origin.z);
            let stated = model
                .value(storey, "Elevation")
                .number()
                .zip(model.unit_factor("LENGTHUNIT"))
                .map(|(number, metres)| number * metres);
            let height = model.origin(storey).map_or(base + stated.unwrap_or(0.0), |origin| origin.z);
            let level = (stated.unwrap_or(height - base).abs(), height);
            levels
                .entry(building)
                .and_modify(|known| *known = if level < *known { level } else { *known })
                .or_insert(level);
        }
        // A building that has no storey there stands on another.
        let nearest = levels.values().map(|level| level.0).fold(f64::INFINITY, f64::min);
        levels.retain(|_, level| level.0 <= nearest + NEAR_GROUND);
        Self(levels)
    }

    pub fn is_near(&self, model: &Model, room: &Room, height: f64) -> bool {
        let own = self.0.get(&building_of(model, room.instance));
        let level = own.or_else(|| self.0.values().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))));
        (height - level.map_or(0.0, |level| level.1)).abs() <= NEAR_GROUND
    }

    /// Whether a room's floor, or else its storey, is at ground level.
    pub fn has_room(&self, model: &Model, room: &Room) -> bool {
        let floor = room.body.as_ref().ok().map(|body| body.bounds.min.z).or_else(|| height_of(model, room.storey?));
        floor.is_some_and(|floor| self.is_near(model, room, floor))
    }
}

/// For a door with a room on one side only. The other may be a shaft or a cupboard that is no space of the model.
pub(super) fn leads_outside(model: &Model, survey: &Survey, door: &Aperture, room: RoomId) -> bool {
    let (room, centre) = (&survey.rooms[room], door.centre.truncate());
    let inside = room.body.as_ref().ok().and_then(|body| nearest(&body.footprint, centre));
    let is_second = door.sides[1].iter().any(|&side| survey.rooms[side].instance == room.instance)
        || door.sides[0].is_empty() && inside.is_some_and(|inside| (inside - centre).dot(door.normal) > 0.0);
    let outward = if is_second { -door.normal } else { door.normal };
    let is_called_external = || {
        model.first_value(door.element, "IsExternal", |set| set == "Pset_DoorCommon") == Ok(Some(Scalar::Boolean(true)))
    };
    let has_a_view = || {
        VIEWS
            .iter()
            .any(|degrees| is_clear(survey, door, outward, DVec2::from_angle(degrees.to_radians()).rotate(outward)))
    };
    !door.is_hatch && (is_called_external() || has_a_view())
}

fn is_clear(survey: &Survey, door: &Aperture, outward: DVec2, way: DVec2) -> bool {
    let start = door.middle() + (outward * (door.thickness / 2.0 + 0.3)).extend(0.5);
    let view = Bounds::between(start, start + (way * CLEAR_VIEW).extend(0.0));
    let is_hit = |body: &Body| {
        crossings(&body.footprint, start.truncate(), way).iter().any(|&[from, to]| to > 0.0 && from < CLEAR_VIEW)
    };
    let mut rooms = survey.rooms_near(view, 0.0).filter(|&(id, _)| !survey.rooms[id].is_outdoors);
    !rooms.any(|(_, body)| is_hit(body)) && !survey.walls.near(view, 0.0).any(|wall| is_hit(&wall.body))
}
