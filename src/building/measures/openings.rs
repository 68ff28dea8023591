//! The area of the opening of a door or a window, seen square on.

use geo::Area;
use glam::{DQuat, DVec3};
use rustc_hash::FxHashMap;

use super::{Size, exact_mesh};
use crate::building::geometry::{Oblong, covered_by};
use crate::building::survey::InWall;
use crate::building::{Body, Survey};
use crate::control::Control;
use crate::ifc::{InstanceId, Model, Read, Relationship, Way};
use crate::mesh::{Bounds, Mesh, ShapeFault};

/// The opening that an element has to itself, or is, and what that is cut from.
pub(super) fn with_host(model: &Model, element: InstanceId) -> Read<Option<(InstanceId, Option<InstanceId>)>> {
    let follow = |from, class, way| model.related(from, Relationship::named(model.schema(), class), way).whole();
    let opening = match follow(element, "IfcRelFillsElement", Way::Up)? {
        _ if model.is_a(element, "IfcOpeningElement") => element,
        &[opening]
            if follow(opening, "IfcRelFillsElement", Way::Down)?.len() == 1 && !model.pieces(opening)?.is_empty() =>
        {
            opening
        }
        _ => return Ok(None),
    };
    Ok(Some((opening, follow(opening, "IfcRelVoidsElement", Way::Up)?.first().copied())))
}

pub(super) fn area(model: &Model, element: InstanceId) -> Read<Size> {
    let Some((opening, host)) = with_host(model, element)? else { return overall(model, element) };
    let mesh = exact_mesh(model, opening)?;
    let oblong = Oblong::round(mesh.vertices().iter().map(|point| point.truncate()))
        .ok_or_else(|| model.shape_fault(opening, ShapeFault::Empty))?;
    // Without its host, a deep and narrow opening cannot be told from a wide one.
    let shape = match host.map(|host| model.shape(host)).transpose() {
        Ok(shape) => shape,
        Err(cause) => return overall(model, element).map_err(|_| cause),
    };
    let wall = shape.clone().filter(|_| host.is_some_and(|host| model.is_a(host, "IfcWall"))).map(Body::new);
    let by_host = match &wall {
        Some(wall) => InWall::of(&mesh, oblong, wall).map(|place| place.normal.extend(0.0)),
        None => shape.and_then(|shape| broadest_side(&shape, &mesh)),
    };
    let thinnest = if mesh.bounds().height() < oblong.width { DVec3::Z } else { oblong.way.perp().extend(0.0) };
    let (turn, origin) = (DQuat::from_rotation_arc(by_host.unwrap_or(thinnest), DVec3::Z), mesh.bounds().min);
    let seen = |Bounds { min, max }| {
        let turned = |corner: DVec3| turn * (corner.with_z(corner.z.clamp(min.z, max.z)) - origin);
        covered_by(mesh.triangles().map(|corners| corners.map(turned))).unsigned_area()
    };
    // What rises above the wall is no hole, unless the window does too, through a second wall.
    let whole = seen(mesh.bounds());
    let is_filled = overall(model, element).is_ok_and(|size| size.value >= 0.95 * whole);
    let area = wall.filter(|_| !is_filled).map_or(whole, |wall| seen(wall.bounds));
    Ok(Size { source: "its opening", ..Size::of_shape(area) })
}

/// The direction in which most of a slab's or a roof's surface faces, near an opening.
fn broadest_side(host: &Mesh, opening: &Mesh) -> Option<DVec3> {
    let (near, mut sides) = (opening.bounds(), FxHashMap::<[i32; 3], DVec3>::default());
    for [a, b, c] in host
        .triangles()
        .filter(|&[a, b, c]| a.min(b).min(c).cmple(near.max).all() && a.max(b).max(c).cmpge(near.min).all())
    {
        let area = (b - a).cross(c - a);
        *sides.entry((area.normalize_or_zero() * 20.0).round().to_array().map(|part| part as i32)).or_default() += area;
    }
    sides.into_values().max_by(|a, b| a.length().total_cmp(&b.length()))?.try_normalize()
}

fn overall(model: &Model, element: InstanceId) -> Read<Size> {
    let side = |attribute| {
        let position = model.schema().attribute(model.known_class(element)?, attribute).map(|(position, _)| position);
        let datum = position.map(|position| model.datum_at(element, position)).transpose()?.flatten();
        let length = datum.map(|datum| model.in_si(&datum)).transpose()?.and_then(|length| length.number());
        length.filter(|&length| length > 0.0).ok_or_else(|| model.shape_fault(element, ShapeFault::NoOpening))
    };
    Ok(Size {
        source: "OverallWidth by OverallHeight",
        ..Size::of_shape(side("OverallWidth")? * side("OverallHeight")?)
    })
}

/// How much of a door or window opens into a space, from 0 to 1. All of it, unless the shapes say otherwise.
pub(crate) fn share_of_opening(model: &Model, element: InstanceId, space: InstanceId) -> f64 {
    let share = || {
        let survey = model.is_a(space, "IfcSpace").then(|| Control::unwatched(|control| Survey::of(model, control)))?;
        let room = survey.room_of(space)?;
        survey.apertures_near(survey.rooms[room].span(), 2.0).find(|one| one.element == element)?.share_of(survey, room)
    };
    share().unwrap_or(1.0)
}
