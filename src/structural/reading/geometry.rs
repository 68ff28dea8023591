//! Placements, mapped items, polygons and topology, in metres.

use glam::{DAffine3, DVec3};

use super::{Attempt, Interpreter};
use crate::ifc::InstanceId;
use crate::step::Value;
use crate::structural::system::{Panel, TOLERANCE};

/// In metres. Farther out, points cannot be told apart by the tolerance.
const FARTHEST: f64 = 1e9;
const MOST_MAPPINGS: usize = 16;
pub(super) const MOST_CORNERS: usize = 1_000;

impl Interpreter<'_> {
    /// The one item of a product's body or topology, and what takes its coordinates to the world's.
    pub(super) fn only_item(self, product: InstanceId) -> Attempt<(InstanceId, DAffine3)> {
        let model = self.model;
        let shape = model.reference(product, "Representation").ok_or("it has no shape")?;
        let all = self.listed(shape, "Representations")?;
        let is_body = |one: &&InstanceId| {
            let name = model.text(**one, "RepresentationIdentifier");
            model.is_a(**one, "IfcTopologyRepresentation") || name.is_some_and(|name| name.eq_ignore_ascii_case("Body"))
        };
        let mut representation = *all.iter().find(is_body).or(all.first()).ok_or("it has no shape")?;
        let mut frame = self.placement(product)?;
        for _ in 0..MOST_MAPPINGS {
            let item = match self.listed(representation, "Items")?[..] {
                [item] if model.is_a(item, "IfcMappedItem") => item,
                [item] => return Ok((item, frame)),
                ref items => return Err(format!("its shape has {} items, not one", items.len())),
            };
            let map = self.required(item, "MappingSource")?;
            frame =
                frame * self.operator(self.required(item, "MappingTarget")?)? * self.axes_at(map, "MappingOrigin")?;
            representation = self.required(map, "MappedRepresentation")?;
        }
        Err("its mapped items lead to no shape".into())
    }

    pub(super) fn placement(self, product: InstanceId) -> Attempt<DAffine3> {
        match self.model.value(product, "ObjectPlacement") {
            Value::Null => Ok(DAffine3::IDENTITY),
            _ => self
                .model
                .frame(self.required(product, "ObjectPlacement")?)
                .ok_or("its placement is no local one, or is broken".into()),
        }
    }

    /// Of an attribute that may be left out.
    pub(super) fn axes_at(self, owner: InstanceId, attribute: &str) -> Attempt<DAffine3> {
        if matches!(self.model.value(owner, attribute), Value::Null) {
            return Ok(DAffine3::IDENTITY);
        }
        let axes = self.model.axes(self.required(owner, attribute)?).ok_or_else(|| self.lack(owner, attribute))?;
        Ok(DAffine3 { translation: axes.translation * self.metre, ..axes })
    }

    fn operator(self, operator: InstanceId) -> Attempt<DAffine3> {
        let axis = |name| self.direction(operator, name).ok();
        let z = axis("Axis3").unwrap_or(DVec3::Z);
        let across = |wanted: DVec3| wanted.reject_from_normalized(z).try_normalize();
        let x = axis("Axis1").and_then(across).or_else(|| across(DVec3::X)).unwrap_or(DVec3::Y);
        let y = z.cross(x) * if axis("Axis2").is_some_and(|y| y.dot(z.cross(x)) < 0.0) { -1.0 } else { 1.0 };
        let scale = self.optional(operator, "Scale")?.unwrap_or(1.0);
        let [along_y, along_z] = ["Scale2", "Scale3"].map(|name| self.optional(operator, name));
        let origin = self.point(self.required(operator, "LocalOrigin")?)?;
        Ok(DAffine3::from_cols(x * scale, y * along_y?.unwrap_or(scale), z * along_z?.unwrap_or(scale), origin))
    }

    pub(super) fn direction(self, owner: InstanceId, attribute: &str) -> Attempt<DVec3> {
        let direction = self.model.vector(self.required(owner, attribute)?).and_then(DVec3::try_normalize);
        direction.ok_or_else(|| self.lack(owner, attribute))
    }

    fn point(self, point: InstanceId) -> Attempt<DVec3> {
        self.model.vector(point).map(|point| point * self.metre).ok_or_else(|| self.lack(point, "Coordinates"))
    }

    /// The corners of a curve without arcs.
    pub(super) fn polygon(self, curve: InstanceId) -> Attempt<Vec<DVec3>> {
        let (model, other) = (self.model, || {
            format!("its outline is {}, not a polygon", crate::text::words::indefinite(self.model.class_name(curve)))
        });
        if model.is_a(curve, "IfcPolyline") {
            return self.listed(curve, "Points")?.into_iter().map(|point| self.point(point)).collect();
        }
        let Value::List(rows) = model.value(self.required(curve, "Points").map_err(|_| other())?, "CoordList") else {
            return Err(other());
        };
        let corner = |row| Some(vector(row)? * self.metre);
        let corners: Vec<_> = rows.map(corner).collect::<Option<_>>().ok_or_else(|| self.lack(curve, "Points"))?;
        let Value::List(segments) = model.value(curve, "Segments") else { return Ok(corners) };
        let mut path = Vec::new();
        for segment in segments {
            let Value::Typed(name, mut inner) = segment else { return Err(self.lack(curve, "Segments")) };
            let Some(Value::List(indexes)) = inner.next().filter(|_| name.eq_ignore_ascii_case("IfcLineIndex")) else {
                return Err("its outline has arcs".into());
            };
            for index in indexes {
                let corner = index.number().and_then(|index| corners.get((index as usize).checked_sub(1)?));
                path.push(*corner.ok_or_else(|| self.lack(curve, "Segments"))?);
            }
        }
        Ok(path)
    }

    /// The place of a vertex, or the two ends of a straight edge.
    pub(super) fn ends(self, item: InstanceId, frame: DAffine3) -> Attempt<Vec<DVec3>> {
        let model = self.model;
        let vertex = |vertex| placed(frame, self.point(self.required(vertex, "VertexGeometry")?)?);
        if model.is_a(item, "IfcVertex") {
            return Ok(vec![vertex(item)?]);
        }
        let edge = model.reference(item, "EdgeElement").unwrap_or(item);
        let is_straight = |curve| model.is_a(curve, "IfcLine") || self.polygon(curve).is_ok_and(|all| all.len() == 2);
        if !model.reference(edge, "EdgeGeometry").is_none_or(is_straight) {
            return Err("it has an edge that is not straight".into());
        }
        let mut ends = vec![vertex(self.required(edge, "EdgeStart")?)?, vertex(self.required(edge, "EdgeEnd")?)?];
        if self.item(item, "Orientation") == "F" {
            ends.reverse();
        }
        Ok(ends)
    }

    pub(super) fn line(self, product: InstanceId) -> Attempt<[DVec3; 2]> {
        let (item, frame) = self.only_item(product)?;
        match self.ends(item, frame)?[..] {
            [start, end] if start.distance(end) > 2.0 * TOLERANCE => Ok([start, end]),
            _ => Err("it has no length".into()),
        }
    }

    pub(super) fn face(self, product: InstanceId) -> Attempt<Panel> {
        let (model, (face, frame)) = (self.model, self.only_item(product)?);
        if model.reference(face, "FaceSurface").is_some_and(|surface| !model.is_a(surface, "IfcPlane")) {
            return Err("its face is not plane".into());
        }
        let ring = |bound| -> Attempt<Vec<DVec3>> {
            let ring = self.required(bound, "Bound")?;
            if model.is_a(ring, "IfcPolyLoop") {
                return self.listed(ring, "Polygon")?.into_iter().map(|one| placed(frame, self.point(one)?)).collect();
            }
            self.listed(ring, "EdgeList")?.into_iter().map(|edge| Ok(self.ends(edge, frame)?[0])).collect()
        };
        let mut rings: Vec<_> = self.listed(face, "Bounds")?.into_iter().map(ring).collect::<Attempt<_>>()?;
        rings.sort_by(|a, b| Panel::area_vector(b).length().total_cmp(&Panel::area_vector(a).length()));
        panel(rings)
    }
}

pub(super) fn panel(rings: Vec<Vec<DVec3>>) -> Attempt<Panel> {
    match rings.iter().map(Vec::len).sum::<usize>() {
        count if count > MOST_CORNERS => Err(format!("its face has more than the limit of {MOST_CORNERS} corners")),
        _ => Panel::new(rings),
    }
}

pub(super) fn placed(frame: DAffine3, point: DVec3) -> Attempt<DVec3> {
    let point = frame.transform_point3(point);
    if point.abs().cmplt(DVec3::splat(FARTHEST)).all() {
        Ok(point)
    } else {
        Err("it is too far from the origin".into())
    }
}

/// A list of one to three numbers.
pub(super) fn vector(list: Value<'_>) -> Option<DVec3> {
    let Value::List(members) = list else { return None };
    let mut numbers = members.map(|member| member.number()).chain([Some(0.0); 2]);
    Some(DVec3::new(numbers.next()??, numbers.next()??, numbers.next()??)).filter(|vector| vector.is_finite())
}
