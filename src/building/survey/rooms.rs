//! One space of the model.

use std::collections::BTreeMap;

use geo::{Area, MultiPolygon};
use glam::DVec3;

use super::stairs::LEVEL;
use crate::building::Body;
use crate::building::geometry::nearest;
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Bounds, ShapeFault};

/// A room that is lower than this was drawn as its floor alone, and is taken to be as high as a door.
pub(in crate::building) const FLAT: f64 = 0.05;
/// Floors that are closer than this in height are one, with steps that the model need not show.
pub(in crate::building) const SPLIT_LEVEL: f64 = 1.2;
const DOOR_HEIGHT: f64 = 2.0;

/// The place of a room in `Survey::rooms`.
pub(crate) type RoomId = usize;

pub(crate) struct Room {
    pub instance: InstanceId,
    /// Its `Name`, which is mostly a number, else its id.
    pub number: String,
    pub long_name: Option<String>,
    pub storey: Option<InstanceId>,
    pub body: Read<Body>,
    /// For a room over several storeys that differs from one to the next: each floor's height, and its outline there.
    levels: Vec<(f64, MultiPolygon)>,
    /// A gross area, or a space that only encloses rooms. Nobody walks through it, and it has no neighbours.
    pub is_zone: bool,
    /// Whether the model says that it is a zone.
    pub is_gross: bool,
    pub(in crate::building) is_parking: bool,
    /// Such as a terrace.
    pub(in crate::building) is_outdoors: bool,
}

impl Room {
    pub(super) fn read(model: &Model, instance: InstanceId) -> Self {
        let number = model.name(instance).map_or_else(|| format!("#{}", model.id(instance)), Into::into);
        let long_name = model.text(instance, "LongName").filter(|name| *name != number).map(Into::into);
        let covers_a_floor = |body: Body| match body.footprint.0[..] {
            [] => Err(model.shape_fault(instance, ShapeFault::Empty)),
            _ => Ok(body),
        };
        let body = Body::of(model, instance).and_then(covers_a_floor);
        let kind = model.predefined_type(instance).ok().flatten();
        // IFC2X3 has no such items, so exporters write them as text.
        let is = |item: &str| {
            kind.as_ref().is_some_and(|kind| kind.item == item)
                || model.text(instance, "ObjectType").is_some_and(|text| text.eq_ignore_ascii_case(item))
        };
        Self {
            instance,
            number,
            long_name,
            storey: model.storey_of(instance),
            levels: body.as_ref().map(levels).unwrap_or_default(),
            body,
            is_zone: is("GFA"),
            is_gross: is("GFA"),
            is_parking: is("PARKING"),
            is_outdoors: is("EXTERNAL")
                || model.value(instance, "InteriorOrExteriorSpace").enumeration() == Some("EXTERNAL"),
        }
    }

    /// "0.01 Kitchen"
    pub fn label(&self) -> String {
        self.long_name.as_ref().map_or_else(|| self.number.clone(), |name| format!("{} {name}", self.number))
    }

    /// The box in which one can be in the room. Without a body, that is a point.
    pub(in crate::building) fn span(&self) -> Bounds {
        let Ok(Body { bounds: Bounds { min, max }, .. }) = self.body else { return Bounds::default() };
        Bounds { min, max: if max.z - min.z < FLAT { max.with_z(min.z + DOOR_HEIGHT) } else { max } }
    }

    /// Its outline for someone whose feet are at a height.
    pub fn plan_at(&self, height: f64) -> Option<&MultiPolygon> {
        let level = self.levels.iter().rfind(|(floor, _)| *floor <= height + LEVEL).or(self.levels.first());
        level.map(|(_, outline)| outline).or_else(|| Some(&self.body.as_ref().ok()?.footprint))
    }

    /// Each outline that it has, with the box in which it has it.
    pub fn plans(&self) -> impl Iterator<Item = (Bounds, &MultiPolygon)> {
        let (span, whole) = (self.span(), self.body.iter().filter(|_| self.levels.is_empty()));
        let tops = self.levels.iter().skip(1).map(|&(floor, _)| floor).chain([span.max.z]);
        let levels = self.levels.iter().zip(tops).map(move |((floor, outline), top)| {
            (Bounds { min: span.min.with_z(*floor), max: span.max.with_z(top) }, outline)
        });
        whole.map(move |body| (span, &body.footprint)).chain(levels)
    }

    /// The height of its floor under a place, or of its lowest point where the place is outside it.
    pub(in crate::building) fn floor_under(&self, point: DVec3) -> f64 {
        let mut heights = self.body.as_ref().map(|body| body.heights_at(point.truncate())).unwrap_or_default();
        heights.dedup_by(|a, b| *a - *b < 1e-3);
        let floors = heights.iter().copied().step_by(2);
        floors
            .clone()
            .rfind(|&floor| floor <= point.z + LEVEL)
            .or_else(|| floors.clone().next())
            .unwrap_or(self.span().min.z)
    }

    /// Whether its floor is at a place, give or take some steps.
    pub(in crate::building) fn has_floor_at(&self, point: DVec3, within: f64) -> bool {
        let entry = self.plan_at(point.z).and_then(|plan| nearest(plan, point.truncate()));
        entry.is_some_and(|entry| (self.floor_under(entry.extend(point.z)) - point.z).abs() <= within)
    }

    pub fn area(&self) -> Option<f64> {
        self.body.as_ref().ok().map(|body| body.footprint.unsigned_area())
    }
}

fn levels(body: &Body) -> Vec<(f64, MultiPolygon)> {
    const LEAST_FLOOR: f64 = 1.0;
    const MOST_LEVELS: usize = 200;
    // The area of its level faces, by centimetres of height. Where it narrows, the storey's floor is near too.
    let mut faces = BTreeMap::<i64, f64>::new();
    for [a, b, c] in body.mesh.triangles().filter(|[a, b, c]| a.z == b.z && b.z == c.z) {
        *faces.entry((a.z * 100.0).round() as i64).or_default() += (b - a).cross(c - a).length() / 2.0;
    }
    let heights = faces.into_iter().filter(|&(_, area)| area >= LEAST_FLOOR).map(|(height, _)| height as f64 / 100.0);
    let (bottom, top) = (body.bounds.min.z, body.bounds.max.z);
    let mut floors = vec![bottom];
    for height in heights.filter(|&height| height > bottom + DOOR_HEIGHT && height < top - DOOR_HEIGHT) {
        // A ceiling comes just before the next floor.
        floors.pop_if(|last| height - *last < DOOR_HEIGHT);
        floors.push(height);
    }
    let level = |&floor: &f64| (floor, body.slice(floor + 1.0));
    let levels: Vec<_> = floors.iter().filter(|_| floors.len() > 1).take(MOST_LEVELS).map(level).collect();
    if levels.iter().any(|(_, outline)| outline.0.is_empty()) { Vec::new() } else { levels }
}
