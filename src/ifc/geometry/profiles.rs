//! The profiles that are extruded.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::curves::arc;
use super::{Face, ShapeReader, ShapeResult};
use crate::ifc::InstanceId;

/// The attributes that hold the width and the depth of the standard sections.
const WIDTHS: [&str; 6] = ["XDim", "OverallWidth", "FlangeWidth", "BottomFlangeWidth", "Width", "BottomXDim"];
const DEPTHS: [&str; 3] = ["YDim", "OverallDepth", "Depth"];

pub(super) fn transformed(mut face: Face, by: DAffine3) -> Face {
    face.iter_mut().flatten().for_each(|point| *point = by.transform_point3(*point));
    face
}

impl ShapeReader<'_> {
    pub(super) fn profile(&mut self, profile: InstanceId) -> ShapeResult<Vec<Face>> {
        let model = self.model;
        self.nested(|reader| match model.class_name(profile) {
            "IfcArbitraryClosedProfileDef" | "IfcArbitraryProfileDefWithVoids" => {
                let curves = std::iter::once(reader.part(profile, "OuterCurve")?)
                    .chain(model.references(profile, "InnerCurves"));
                Ok(vec![curves.map(|curve| reader.curve(curve)).collect::<ShapeResult<_>>()?])
            }
            "IfcCompositeProfileDef" => {
                let parts = model.references(profile, "Profiles").into_iter().map(|part| reader.profile(part));
                Ok(parts.collect::<ShapeResult<Vec<_>>>()?.concat())
            }
            "IfcDerivedProfileDef" => {
                let operator = reader.operator(reader.part(profile, "Operator")?)?;
                Ok(reader
                    .profile(reader.part(profile, "ParentProfile")?)?
                    .into_iter()
                    .map(|face| transformed(face, operator))
                    .collect())
            }
            _ => Ok(vec![transformed(vec![reader.section(profile)?], reader.position(profile, "Position")?)]),
        })
    }

    /// A circle or a rectangle. Any other standard section is taken as the one round it.
    fn section(&mut self, profile: InstanceId) -> ShapeResult<Vec<DVec3>> {
        if !matches!(self.model.class_name(profile), "IfcRectangleProfileDef" | "IfcCircleProfileDef") {
            self.shape.volume = None;
        }
        if let Ok(radius) = self.number(profile, "Radius") {
            return Ok(arc(DVec2::ZERO, radius, 0.0, TAU).collect());
        }
        let size = |names: &[&str]| names.iter().find_map(|name| self.number(profile, name).ok());
        let depth = size(&DEPTHS).ok_or_else(|| self.unsupported(profile))?;
        let (x, y) = (size(&WIDTHS).unwrap_or(depth) / 2.0, depth / 2.0);
        Ok([(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| DVec3::new(x, y, 0.0)).into())
    }
}
