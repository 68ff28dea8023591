//! The area of the opening of a door or a window, seen square on.

use geo::Area;
use glam::{DQuat, DVec3};
use rustc_hash::FxHashMap;

use super::{Size, exact_mesh};
use crate::building::Body;
use crate::building::geometry::{Oblong, covered_by};
use crate::building::survey::InWall;
use crate::ifc::{InstanceId, Model, Read, Relationship, Way};
use crate::mesh::{Mesh, ShapeFault};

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
    let by_host = |host: InstanceId| {
        let shape = model.shape(host).ok()?;
        if model.is_a(host, "IfcWall") {
            Some(InWall::of(&mesh, oblong, &Body::new(shape))?.normal.extend(0.0))
        } else {
            broadest_side(&shape, &mesh)
        }
    };
    let thinnest = if mesh.bounds().height() < oblong.width { DVec3::Z } else { oblong.way.perp().extend(0.0) };
    let (turn, origin) =
        (DQuat::from_rotation_arc(host.and_then(by_host).unwrap_or(thinnest), DVec3::Z), mesh.bounds().min);
    let seen = covered_by(mesh.triangles().map(|corners| corners.map(|corner| turn * (corner - origin))));
    Ok(Size { source: "its opening", ..Size::of_shape(seen.unsigned_area()) })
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
