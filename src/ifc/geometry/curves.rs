//! Flat curves as rows of points. Arcs are cut into short chords.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::{ShapeReader, ShapeResult, members};
use crate::ifc::InstanceId;
use crate::step::Value;

/// With this many chords, a circle loses under 0.1% of its area.
const CHORDS: f64 = 96.0;

/// The points round `centre` from the angle `start`, counterclockwise for a positive `sweep`.
pub(super) fn arc(centre: DVec2, radius: f64, start: f64, sweep: f64) -> impl Iterator<Item = DVec3> {
    let chords = (sweep.abs().min(TAU) / TAU * CHORDS).ceil().max(1.0);
    (0..=chords as u32)
        .map(move |step| (centre + radius * DVec2::from_angle(start + sweep * f64::from(step) / chords)).extend(0.0))
}

/// The turn from one angle to another in one sense.
fn sweep(from: f64, to: f64, counterclockwise: bool) -> f64 {
    let turn = |angle: f64| Some(angle.rem_euclid(TAU)).filter(|&turn| turn > 1e-9).unwrap_or(TAU);
    if counterclockwise { turn(to - from) } else { -turn(from - to) }
}

fn arc_through(points: [DVec3; 3]) -> Vec<DVec3> {
    let [a, b, c] = points.map(DVec3::truncate);
    let (u, v) = (b - a, c - a);
    let centre = a + (v.length_squared() * u - u.length_squared() * v).perp() / (2.0 * u.perp_dot(v));
    if !centre.is_finite() {
        return points.into();
    }
    let [start, end] = [a, c].map(|point| (point - centre).to_angle());
    arc(centre, centre.distance(a), start, sweep(start, end, u.perp_dot(v) > 0.0)).collect()
}

impl ShapeReader<'_> {
    pub(super) fn curve(&mut self, curve: InstanceId) -> ShapeResult<Vec<DVec3>> {
        let model = self.model;
        self.nested(|reader| match model.class_name(curve) {
            "IfcPolyline" => model.references(curve, "Points").into_iter().map(|point| reader.vector(point)).collect(),
            "IfcIndexedPolyCurve" => reader.indexed(curve),
            "IfcCompositeCurve" | "Ifc2DCompositeCurve" => reader.composite(curve),
            "IfcTrimmedCurve" => reader.trimmed(curve),
            "IfcCircle" => reader.on_circle(curve, 0.0, TAU),
            _ => Err(reader.unsupported(curve)),
        })
    }

    fn indexed(&self, curve: InstanceId) -> ShapeResult<Vec<DVec3>> {
        let points = self.point_list(self.part(curve, "Points")?)?;
        let mut row = Vec::new();
        for segment in members(self.model.value(curve, "Segments")) {
            let is_arc = matches!(segment, Value::Typed(name, _) if name.eq_ignore_ascii_case("IFCARCINDEX"));
            match self.picked(curve, segment, &points)?[..] {
                [a, b, c] if is_arc => row.extend(arc_through([a, b, c])),
                ref straight => row.extend(straight),
            }
        }
        Ok(if row.is_empty() { points } else { row })
    }

    fn composite(&mut self, curve: InstanceId) -> ShapeResult<Vec<DVec3>> {
        let mut row: Vec<DVec3> = Vec::new();
        for segment in self.model.references(curve, "Segments") {
            let mut points = self.curve(self.part(segment, "ParentCurve")?)?;
            // Exporters get the sense wrong, so the end that joins the row decides where there is one.
            let gaps = row
                .last()
                .zip(points.first().zip(points.last()))
                .map(|(end, (a, b))| (end.distance(*a), end.distance(*b)));
            if gaps.map_or(self.is_false(segment, "SameSense"), |(to_first, to_last)| to_last < to_first) {
                points.reverse();
            }
            self.steps += points.len();
            row.extend(points);
        }
        Ok(row)
    }

    fn trimmed(&self, curve: InstanceId) -> ShapeResult<Vec<DVec3>> {
        let (model, basis) = (self.model, self.part(curve, "BasisCurve")?);
        let point = |trim| model.reference(curve, trim).map(|point| self.vector(point)).transpose();
        let parameter = |trim| {
            members(model.value(curve, trim)).find_map(|value| value.number()).ok_or_else(|| self.unsupported(curve))
        };
        match model.class_name(basis) {
            "IfcLine" => {
                let along = self.part(basis, "Dir")?;
                let step =
                    self.direction(along, "Orientation")?.unwrap_or_default() * self.number(along, "Magnitude")?;
                let end = |trim| {
                    point(trim)?
                        .map_or_else(|| Ok(self.vector(self.part(basis, "Pnt")?)? + step * parameter(trim)?), Ok)
                };
                ["Trim1", "Trim2"].into_iter().map(end).collect()
            }
            "IfcCircle" => {
                let (local, radians) =
                    (self.position(basis, "Position")?.inverse(), model.unit_factor("PLANEANGLEUNIT").unwrap_or(1.0));
                let angle = |trim| -> ShapeResult<f64> {
                    point(trim)?.map_or_else(
                        || Ok(parameter(trim)? * radians),
                        |at| Ok(local.transform_point3(at).truncate().to_angle()),
                    )
                };
                let (start, end) = (angle("Trim1")?, angle("Trim2")?);
                self.on_circle(basis, start, sweep(start, end, !self.is_false(curve, "SenseAgreement")))
            }
            _ => Err(self.unsupported(basis)),
        }
    }

    fn on_circle(&self, circle: InstanceId, start: f64, sweep: f64) -> ShapeResult<Vec<DVec3>> {
        let placed = self.position(circle, "Position")?;
        Ok(arc(DVec2::ZERO, self.number(circle, "Radius")?, start, sweep)
            .map(|point| placed.transform_point3(point))
            .collect())
    }
}
