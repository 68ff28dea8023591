//! The members of an analysis model.

use glam::{DMat3, DVec3};

use super::{Attempt, Interpreter};
use crate::ifc::InstanceId;
use crate::structural::account::Ledger;
use crate::structural::system::{Build, TOLERANCE};

impl Interpreter<'_> {
    pub(super) fn analysed(self, member: InstanceId, ledger: &mut Ledger<'_>) -> Attempt<Build> {
        let (model, kind) = (self.model, self.item(member, "PredefinedType"));
        if model.class_name(member).ends_with("Varying") {
            return Err("its section varies".into());
        }
        if model.is_a(member, "IfcStructuralSurfaceMember") {
            let thickness = Some(self.number(member, "Thickness")?).filter(|&thickness| thickness > 0.0);
            if ["BENDING_ELEMENT", "MEMBRANE_ELEMENT"].contains(&&*kind) {
                ledger.remark(Some(member), "it becomes a shell, which takes both bending and forces in its plane");
            }
            return Ok(Build::Shell(self.face(member)?, thickness.ok_or("it has no thickness")?));
        }
        let (ends, (section, axes)) = (self.line(member)?, self.section(self.profile_of(member, ledger)?)?);
        if axes.translation.length() > TOLERANCE {
            ledger.remark(Some(member), "its section is centred on its line, without the offset");
        }
        if ["CABLE", "TENSION_MEMBER", "COMPRESSION_MEMBER"].contains(&&*kind) {
            ledger.assume(Some(member), "it takes both tension and compression");
        } else if kind != "PIN_JOINED_MEMBER" {
            // The profile's X and Y are the member's y and z.
            let (local, height) = (self.local_axes(member, ends), axes.matrix3.y_axis);
            if self.direction(member, "Axis").is_err() {
                ledger.assume(Some(member), "it has no Axis, so its section stands upright");
            }
            return Ok(Build::Beam(ends, local.y_axis * height.x + local.z_axis * height.y, section));
        }
        Ok(Build::Rod(ends, section))
    }

    /// Of a curve member, a connection or a load along `ends`: x runs along it, and z is nearest to its `Axis`.
    pub(super) fn local_axes(self, item: InstanceId, [start, end]: [DVec3; 2]) -> DMat3 {
        let x = (end - start).normalize();
        let given = self.direction(item, "Axis").or_else(|_| self.direction(item, "AxisDirection"));
        let given = given.ok().zip(self.placement(item).ok()).map(|(axis, frame)| frame.transform_vector3(axis));
        let across = |wanted: DVec3| Some(wanted.reject_from_normalized(x)).filter(|rest| rest.length() > TOLERANCE);
        let z = given.and_then(across).or_else(|| across(DVec3::Z)).unwrap_or(DVec3::X).normalize();
        DMat3::from_cols(x, z.cross(x), z)
    }

    fn profile_of(self, member: InstanceId, ledger: &mut Ledger<'_>) -> Attempt<InstanceId> {
        let model = self.model;
        let old = self.related(member, "IfcRelAssociatesProfileProperties", crate::ifc::Way::Up);
        if let Some(profile) = old.first().and_then(|&properties| model.reference(properties, "ProfileDefinition")) {
            return Ok(profile);
        }
        let usage = *model.materials(member).known.first().ok_or("it has no profile")?;
        if model.is_a(usage, "IfcMaterialProfileSetUsageTapering") {
            return Err("its section varies".into());
        }
        // Those two are the centre and the centroid.
        if model.value(usage, "CardinalPoint").number().is_some_and(|point| point != 5.0 && point != 10.0) {
            ledger.remark(Some(member), "its section is centred on its line, without the offset");
        }
        let set = model.reference(usage, "ForProfileSet").unwrap_or(usage);
        match self.listed(set, "MaterialProfiles").unwrap_or(vec![set])[..] {
            [only] => model.reference(only, "Profile").ok_or("it has no profile".into()),
            _ => Err("its section is of several profiles".into()),
        }
    }
}
