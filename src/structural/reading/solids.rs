//! A building element that is one extrusion, as a line or a face.

use glam::{DAffine3, DVec3};

use super::geometry::{panel, placed};
use super::{Attempt, Interpreter};
use crate::ifc::{InstanceId, Way};
use crate::structural::account::Ledger;
use crate::structural::section::CrossSection;
use crate::structural::system::{Build, TOLERANCE};
use crate::text::words;

/// A profile's plane in the world, and how far it is extruded along that plane's Z.
struct Extrusion {
    profile: InstanceId,
    plane: DAffine3,
    depth: f64,
}

impl Interpreter<'_> {
    pub(super) fn solid(self, element: InstanceId, ledger: &mut Ledger<'_>) -> Attempt<Build> {
        let is_any = |classes: &[&str]| classes.iter().any(|class| self.model.is_a(element, class));
        if is_any(&["IfcFooting", "IfcPile"]) {
            return Err("foundations are not converted".into());
        }
        let extrusion = self.extrusion(element)?;
        let build = match is_any(&["IfcWall", "IfcSlab", "IfcPlate"]) {
            true => self.shell(element, &extrusion, ledger)?,
            false => self.bar(&extrusion, is_any(&["IfcMember"]))?,
        };
        let openings = self.related(element, "IfcRelVoidsElement", Way::Down).len();
        if openings > 0 {
            ledger.assume(Some(element), "it is taken without its openings");
        }
        Ok(build)
    }

    fn extrusion(self, element: InstanceId) -> Attempt<Extrusion> {
        let (solid, frame) = self.only_item(element)?;
        match self.model.class_name(solid) {
            "IfcExtrudedAreaSolid" => {}
            other => return Err(format!("its shape is {}, not a plain extrusion", words::indefinite(other))),
        }
        let (direction, plane) =
            (self.direction(solid, "ExtrudedDirection")?, frame * self.axes_at(solid, "Position")?);
        if direction.truncate().length() > TOLERANCE {
            return Err("it is extruded at a slant".into());
        }
        Ok(Extrusion {
            profile: self.required(solid, "SweptArea")?,
            plane,
            depth: self.number(solid, "Depth")? * direction.z,
        })
    }

    fn bar(self, extrusion: &Extrusion, is_rod: bool) -> Attempt<Build> {
        let (section, axes) = self.section(extrusion.profile)?;
        let (centre, [width, height, length]) = match section {
            // It runs along its longest side, whichever way it was extruded.
            CrossSection::Rectangle { .. } => extrusion.block(section, axes).map(|(centre, mut sides)| {
                let longest = (0..3).max_by(|&a, &b| sides[a].length().total_cmp(&sides[b].length())).unwrap_or(2);
                sides.swap(longest, 2);
                (centre, sides)
            })?,
            _ => extrusion.block(CrossSection::Rectangle { width: 1.0, height: 1.0 }, axes)?,
        };
        let section = match section {
            CrossSection::Rectangle { .. } => {
                CrossSection::Rectangle { width: width.length(), height: height.length() }
            }
            _ if [width, height].iter().all(|side| (side.length() - 1.0).abs() < TOLERANCE) => section,
            _ => return Err("its profile is scaled".into()),
        };
        let ends = [centre - length / 2.0, centre + length / 2.0];
        Ok(if is_rod { Build::Rod(ends, section) } else { Build::Beam(ends, height.normalize(), section) })
    }

    /// In the middle of its thickness.
    fn shell(self, element: InstanceId, extrusion: &Extrusion, ledger: &mut Ledger<'_>) -> Attempt<Build> {
        let Extrusion { profile, plane, depth } = *extrusion;
        let is_upright_wall = self.model.is_a(element, "IfcWall") && plane.matrix3.z_axis.normalize().z.abs() > 0.5;
        let rectangle =
            self.section(profile).ok().filter(|(section, _)| matches!(section, CrossSection::Rectangle { .. }));
        let (section, axes) = match rectangle {
            Some(rectangle) => rectangle,
            None if is_upright_wall => {
                let rectangle = self.near_rectangle(profile).ok_or("its outline in plan is no rectangle")?;
                ledger.assume(Some(element), "its ends are taken as square");
                rectangle
            }
            None => {
                let ring =
                    |ring: Vec<DVec3>| ring.into_iter().map(|one| placed(plane, one.with_z(depth / 2.0))).collect();
                let rings = self.outline(profile)?.0.into_iter().map(ring).collect::<Attempt<_>>()?;
                let thickness = Some(plane.matrix3.z_axis.length() * depth.abs()).filter(|&size| size > TOLERANCE);
                return Ok(Build::Shell(panel(rings)?, thickness.ok_or("it has no thickness")?));
            }
        };
        let (centre, mut sides) = extrusion.block(section, axes)?;
        sides.sort_by(|a, b| a.length().total_cmp(&b.length()));
        let corners =
            [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(a, b)| centre + sides[2] * a + sides[1] * b);
        Ok(Build::Shell(panel(vec![corners.into()])?, sides[0].length()))
    }
}

impl Extrusion {
    /// The centre and the three sides that it has with a rectangle as its profile.
    fn block(&self, rectangle: CrossSection, axes: DAffine3) -> Attempt<(DVec3, [DVec3; 3])> {
        let CrossSection::Rectangle { width, height } = rectangle else { return Err("it is no block".into()) };
        let frame = self.plane * axes;
        let sides =
            [DVec3::X * width, DVec3::Y * height, DVec3::Z * self.depth].map(|side| frame.transform_vector3(side));
        placed(frame, DVec3::new(width, height, self.depth))?;
        if sides.iter().any(|side| side.length() < 2.0 * TOLERANCE) {
            return Err("it has no volume".into());
        }
        Ok((placed(frame, DVec3::Z * self.depth / 2.0)?, sides))
    }
}
