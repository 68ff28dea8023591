//! Where a product stands, whether or not it has a shape.

use glam::{DAffine3, DVec3};

use crate::ifc::{InstanceId, Model};
use crate::step::Value;
use crate::text::MAX_NESTING;

impl Model {
    /// The origin of a product's local placement, in metres and world coordinates.
    pub fn origin(&self, product: InstanceId) -> Option<DVec3> {
        Some(self.frame(self.reference(product, "ObjectPlacement")?)?.translation)
    }

    /// The axes of a local placement in world coordinates, with its origin in metres.
    pub fn frame(&self, mut placement: InstanceId) -> Option<DAffine3> {
        let mut frame = DAffine3::IDENTITY;
        for _ in 0..MAX_NESTING {
            frame = self.axes(self.reference(placement, "RelativePlacement")?)? * frame;
            let Some(outer) = self.reference(placement, "PlacementRelTo") else {
                frame.translation *= self.unit_factor("LENGTHUNIT")?;
                return frame.is_finite().then_some(frame);
            };
            placement = outer;
        }
        None
    }

    /// An IfcAxis2Placement, in the model's unit.
    pub fn axes(&self, axes: InstanceId) -> Option<DAffine3> {
        let vector = |attribute| self.vector(self.reference(axes, attribute)?);
        let z = vector("Axis").and_then(DVec3::try_normalize).unwrap_or(DVec3::Z);
        let across = |wanted: DVec3| wanted.reject_from_normalized(z).try_normalize();
        let x = vector("RefDirection").and_then(across).or_else(|| across(DVec3::X)).unwrap_or(DVec3::Y);
        Some(DAffine3::from_cols(x, z.cross(x), z, vector("Location")?))
    }

    /// A point or a direction, in two dimensions or three.
    pub fn vector(&self, instance: InstanceId) -> Option<DVec3> {
        let Value::List(members) = self.file.values(instance).next()? else { return None };
        let mut numbers = members.map(|number| number.number());
        Some(DVec3::new(numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?))
    }
}
