//! Profiles as cross-sections or as polygons.

use glam::{DAffine3, DVec3};

use super::{Attempt, Interpreter};
use crate::ifc::InstanceId;
use crate::structural::section::CrossSection;
use crate::structural::system::{Panel, TOLERANCE};
use crate::text::words;

/// The least share of the rectangle round it that a wall's outline must fill to be taken as that.
const NEARLY_FULL: f64 = 0.85;

impl Interpreter<'_> {
    /// With the axes at its centre: X along its width, and Y along its height.
    pub(super) fn section(self, profile: InstanceId) -> Attempt<(CrossSection, DAffine3)> {
        let size = |name| self.number(profile, name);
        let radius = |name| Attempt::Ok(self.optional(profile, name)?.unwrap_or(0.0));
        let section = match self.model.class_name(profile) {
            "IfcRectangleProfileDef" => CrossSection::Rectangle { width: size("XDim")?, height: size("YDim")? },
            "IfcCircleProfileDef" => CrossSection::Circle { radius: size("Radius")? },
            "IfcCircleHollowProfileDef" => CrossSection::Pipe { radius: size("Radius")?, wall: size("WallThickness")? },
            "IfcRectangleHollowProfileDef" => CrossSection::Box {
                width: size("XDim")?,
                height: size("YDim")?,
                wall: size("WallThickness")?,
                fillets: [radius("InnerFilletRadius")?, radius("OuterFilletRadius")?],
            },
            "IfcIShapeProfileDef" => CrossSection::I {
                width: size("OverallWidth")?,
                height: size("OverallDepth")?,
                web: size("WebThickness")?,
                flange: size("FlangeThickness")?,
                fillet: radius("FilletRadius")?,
            },
            "IfcArbitraryClosedProfileDef" => {
                let found = rectangle_round(&self.outline(profile)?).filter(|(.., share)| *share > 1.0 - TOLERANCE);
                return found
                    .map(|(section, axes, _)| (section, axes))
                    .ok_or("its profile is a polygon, and no rectangle".into());
            }
            other => return Err(format!("its profile is {}", words::indefinite(other))),
        };
        if section.is_possible() {
            Ok((section, self.axes_at(profile, "Position")?))
        } else {
            Err("its profile has impossible sizes".into())
        }
    }

    /// A wall's outline that is a rectangle but for its ends.
    pub(super) fn near_rectangle(self, profile: InstanceId) -> Option<(CrossSection, DAffine3)> {
        let (section, axes, share) = rectangle_round(&self.outline(profile).ok().filter(|one| one.0.len() == 1)?)?;
        (share > NEARLY_FULL).then_some((section, axes))
    }

    pub(super) fn outline(self, profile: InstanceId) -> Attempt<Panel> {
        if !self.model.is_a(profile, "IfcArbitraryClosedProfileDef") {
            return Err(format!("its profile is {}", words::indefinite(self.model.class_name(profile))));
        }
        let mut curves = vec![self.required(profile, "OuterCurve")?];
        if self.model.is_a(profile, "IfcArbitraryProfileDefWithVoids") {
            curves.extend(self.listed(profile, "InnerCurves")?);
        }
        super::geometry::panel(curves.into_iter().map(|curve| self.polygon(curve)).collect::<Attempt<_>>()?)
    }
}

/// The one along the longest side, and the share of it that the polygon fills.
fn rectangle_round(polygon: &Panel) -> Option<(CrossSection, DAffine3, f64)> {
    let longest = polygon.sides().map(|[from, to]| to - from).max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let x = longest.with_z(0.0).try_normalize()?;
    let axes = DAffine3::from_cols(x, DVec3::Z.cross(x), DVec3::Z, DVec3::ZERO);
    let corners = polygon.0[0].iter().map(|&corner| axes.matrix3.transpose() * corner);
    let (low, high) = corners.fold((DVec3::MAX, DVec3::MIN), |(low, high), one| (low.min(one), high.max(one)));
    let (size, translation) = (high - low, axes.matrix3 * low.midpoint(high));
    let section = CrossSection::Rectangle { width: size.x, height: size.y };
    Some((section, DAffine3 { translation, ..axes }, polygon.area() / (size.x * size.y)))
}
