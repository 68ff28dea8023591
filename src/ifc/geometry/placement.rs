//! Placements and transformations.

use glam::{DAffine3, DVec3};

use super::{ShapeReader, ShapeResult};
use crate::ifc::InstanceId;

impl ShapeReader<'_> {
    pub(super) fn object_placement(&mut self, product: InstanceId) -> ShapeResult<DAffine3> {
        self.model
            .reference(product, "ObjectPlacement")
            .map_or(Ok(DAffine3::IDENTITY), |placement| self.local_placement(placement))
    }

    fn local_placement(&mut self, placement: InstanceId) -> ShapeResult<DAffine3> {
        if !self.model.is_a(placement, "IfcLocalPlacement") {
            return Err(self.unsupported(placement));
        }
        let outer = self.model.reference(placement, "PlacementRelTo");
        let outer =
            outer.map_or(Ok(DAffine3::IDENTITY), |outer| self.nested(|reader| reader.local_placement(outer)))?;
        Ok(outer * self.position(placement, "RelativePlacement")?)
    }

    /// The axis placement in an attribute; none means no change.
    pub(super) fn position(&self, owner: InstanceId, attribute: &str) -> ShapeResult<DAffine3> {
        let Some(axes) = self.model.reference(owner, attribute) else { return Ok(DAffine3::IDENTITY) };
        let (x, z) = self.axes(axes, "RefDirection", "Axis")?;
        Ok(DAffine3::from_cols(x, z.cross(x), z, self.vector(self.part(axes, "Location")?)?))
    }

    /// An `IfcCartesianTransformationOperator`, which may also scale and mirror.
    pub(super) fn operator(&self, operator: InstanceId) -> ShapeResult<DAffine3> {
        let (x, z) = self.axes(operator, "Axis1", "Axis3")?;
        let mirrors = self.direction(operator, "Axis2")?.is_some_and(|y| y.dot(z.cross(x)) < 0.0);
        let scale = self.number(operator, "Scale").unwrap_or(1.0);
        let [scale_y, scale_z] = ["Scale2", "Scale3"].map(|name| self.number(operator, name).unwrap_or(scale));
        let y = z.cross(x) * if mirrors { -scale_y } else { scale_y };
        Ok(DAffine3::from_cols(x * scale, y, z * scale_z, self.vector(self.part(operator, "LocalOrigin")?)?))
    }

    /// The x and z axes, at right angles.
    fn axes(&self, owner: InstanceId, x: &str, z: &str) -> ShapeResult<(DVec3, DVec3)> {
        let z = self.direction(owner, z)?.unwrap_or(DVec3::Z);
        let across = |wanted: DVec3| wanted.reject_from_normalized(z).try_normalize();
        Ok((self.direction(owner, x)?.and_then(across).or_else(|| across(DVec3::X)).unwrap_or(DVec3::Y), z))
    }

    pub(super) fn direction(&self, owner: InstanceId, attribute: &str) -> ShapeResult<Option<DVec3>> {
        let direction = self.model.reference(owner, attribute).map(|direction| self.vector(direction));
        Ok(direction.transpose()?.and_then(DVec3::try_normalize))
    }
}
