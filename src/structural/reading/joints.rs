//! Connections and their supports.

use glam::{DMat3, DVec3};

use super::{Attempt, Interpreter};
use crate::ifc::{InstanceId, Way};
use crate::step::Value;
use crate::structural::account::Ledger;
use crate::structural::system::{Joint, TOLERANCE};

#[derive(Clone, Copy, PartialEq)]
enum Stiffness {
    Free,
    Spring,
    Fixed,
}

impl Interpreter<'_> {
    pub(super) fn joints(self, ledger: &mut Ledger<'_>) -> Vec<Joint> {
        let (model, mut joints) = (self.model, Vec::new());
        for connection in model.instances_of("IfcStructuralConnection") {
            match self.joint(connection, ledger) {
                Ok(joint) => joints.push(joint),
                Err(cause) => ledger.leave_out(connection, cause),
            }
        }
        for link in model.instances_of("IfcRelConnectsStructuralMember") {
            let member = model.reference(link, "RelatingStructuralMember");
            let is_released = |condition| self.stiffnesses(condition) != Ok([Stiffness::Fixed; 6]);
            if model.reference(link, "AppliedCondition").is_some_and(is_released) {
                ledger.assume(member, "it is joined rigidly, although the model releases it");
            }
            if model.is_a(link, "IfcRelConnectsWithEccentricity") {
                ledger.assume(member, "it is joined only where it touches, although the model joins it at an offset");
            }
        }
        joints
    }

    fn joint(self, source: InstanceId, ledger: &mut Ledger<'_>) -> Attempt<Joint> {
        if self.model.is_a(source, "IfcStructuralSurfaceConnection") {
            return Err("a connection over a face is not converted".into());
        }
        let (item, frame) = self.only_item(source)?;
        let (points, mut fixed) = (self.ends(item, frame)?, [false; 6]);
        let members = self.related(source, "IfcRelConnectsStructuralMember", Way::Up);
        if matches!(self.model.value(source, "AppliedCondition"), Value::Null) {
            return Ok(Joint { source, points, members, fixed });
        }
        let stiffnesses = self.stiffnesses(self.required(source, "AppliedCondition")?)?;
        let axes = match points[..] {
            [_, _] => self.local_axes(source, self.line(source)?),
            _ => frame.matrix3 * self.axes_at(source, "ConditionCoordinateSystem")?.matrix3,
        };
        for (local, global) in stiffnesses.chunks(3).zip(fixed.chunks_mut(3)) {
            let held = in_world(axes, [0, 1, 2].map(|at| local[at] != Stiffness::Free));
            global.copy_from_slice(&held.ok_or("it holds a direction that is askew to the world's axes")?);
        }
        if stiffnesses.contains(&Stiffness::Spring) {
            ledger.assume(Some(source), "its springs are taken as rigid");
        }
        Ok(Joint { source, points, members, fixed })
    }

    /// IFC2X3 writes -1 for a rigid one, and IFC4 true.
    fn stiffnesses(self, condition: InstanceId) -> Attempt<[Stiffness; 6]> {
        let stiffness =
            |value: Value<'_>| match if let Value::Typed(_, mut inner) = value { inner.next()? } else { value } {
                Value::Enumeration("T" | "t") => Some(Stiffness::Fixed),
                Value::Enumeration("F" | "f") | Value::Null => Some(Stiffness::Free),
                number => Some(match number.number()? {
                    0.0 => Stiffness::Free,
                    ..0.0 => Stiffness::Fixed,
                    _ => Stiffness::Spring,
                }),
            };
        let all: Option<Vec<_>> = self.model.file().values(condition).skip(1).take(6).map(stiffness).collect();
        all.and_then(|all| all.try_into().ok()).ok_or_else(|| self.lack(condition, "stiffness"))
    }
}

/// The world's axes that span the same space as the held ones, if any do.
fn in_world(axes: DMat3, held: [bool; 3]) -> Option<[bool; 3]> {
    let shares: DVec3 = (0..3).filter(|&at| held[at]).map(|at| axes.col(at) * axes.col(at)).sum();
    shares.abs_diff_eq(shares.round(), TOLERANCE).then(|| shares.cmpgt(DVec3::splat(0.5)).into())
}
