//! The shapes of products as flat faces, in metres and world coordinates: enough for footprints and boxes.

mod curves;
mod placement;
mod profiles;
mod solids;

use glam::{DAffine3, DVec3};

use super::{InstanceId, Model};
use crate::step::Value;
use crate::text::MAX_NESTING;

/// Mapped items can multiply a small file's faces without end.
const MOST_STEPS: usize = 2_000_000;

/// A flat face: its outline, then its holes.
pub(crate) type Face = Vec<Vec<DVec3>>;

#[derive(Debug, Default)]
pub(crate) struct Shape {
    pub faces: Vec<Face>,
    /// None where a cut or a profile was left out, so that the faces only enclose the shape.
    pub volume: Option<f64>,
}

/// A box along the world's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

/// Why a shape cannot be read, in words that follow its product's name.
pub(crate) type ShapeFault = String;

type ShapeResult<T> = Result<T, ShapeFault>;

impl Shape {
    pub fn bounds(&self) -> Option<Bounds> {
        self.faces.iter().flatten().flatten().map(|&point| Bounds { min: point, max: point }).reduce(Bounds::joined)
    }
}

impl Bounds {
    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

impl Model {
    /// The body of a product.
    pub fn shape(&self, product: InstanceId) -> Result<Shape, ShapeFault> {
        let mut reader =
            ShapeReader { model: self, shape: Shape { faces: Vec::new(), volume: Some(0.0) }, depth: 0, steps: 0 };
        let metres = self.unit_factor("LENGTHUNIT").ok_or("is in a unit of length that cannot be converted")?;
        let placed = DAffine3::from_scale(DVec3::splat(metres)) * reader.object_placement(product)?;
        reader.items(self.body(product).ok_or("has no body")?, placed)?;
        let is_finite = reader
            .shape
            .faces
            .iter()
            .flatten()
            .flatten()
            .all(|point| point.abs().max_element() < 1e12 && point.is_finite());
        if is_finite && reader.shape.bounds().is_some() {
            Ok(reader.shape)
        } else {
            Err("has a body without extent".into())
        }
    }

    /// The box round a product's body, or round those of its parts where it has none.
    pub fn bounds(&self, product: InstanceId) -> Option<Bounds> {
        let own = |product| self.shape(product).ok()?.bounds();
        let parts = || {
            self.related(product, super::Relationship::named(self.schema(), "IfcRelAggregates"), super::Way::Down).known
        };
        own(product).or_else(|| {
            parts()
                .iter()
                .filter(|&&part| !self.is_a(part, "IfcRailing"))
                .filter_map(|&part| own(part))
                .reduce(Bounds::joined)
        })
    }

    /// Old exporters name no representation `Body`, and then any that is not known to be something else will do.
    fn body(&self, product: InstanceId) -> Option<InstanceId> {
        let all = self.references(self.reference(product, "Representation")?, "Representations");
        let name =
            |one: InstanceId| self.text(one, "RepresentationIdentifier").unwrap_or_default().to_ascii_lowercase();
        let is_other =
            |one| ["axis", "footprint", "box", "annotation", "clearance", "plan", "cog"].contains(&&*name(one));
        all.iter().copied().find(|&one| name(one) == "body").or_else(|| all.iter().copied().find(|&one| !is_other(one)))
    }
}

struct ShapeReader<'m> {
    model: &'m Model,
    shape: Shape,
    depth: usize,
    steps: usize,
}

impl ShapeReader<'_> {
    /// Runs one step into the geometry, within the limits that end cycles.
    fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> ShapeResult<T>) -> ShapeResult<T> {
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        if self.depth > MAX_NESTING || self.steps + self.shape.faces.len() > MOST_STEPS {
            return Err("has a shape that refers to itself, or is too large".into());
        }
        let result = step(self);
        self.depth -= 1;
        result
    }

    fn unsupported(&self, instance: InstanceId) -> ShapeFault {
        format!("uses {} #{}, which cannot be read", self.model.class_name(instance), self.model.id(instance))
    }

    fn part(&self, owner: InstanceId, attribute: &str) -> ShapeResult<InstanceId> {
        self.model.reference(owner, attribute).ok_or_else(|| self.unsupported(owner))
    }

    fn number(&self, owner: InstanceId, attribute: &str) -> ShapeResult<f64> {
        self.model.value(owner, attribute).number().ok_or_else(|| self.unsupported(owner))
    }

    fn is_false(&self, owner: InstanceId, attribute: &str) -> bool {
        self.model.value(owner, attribute).enumeration() == Some("F")
    }

    /// A point or a direction, in two dimensions or three.
    fn vector(&self, instance: InstanceId) -> ShapeResult<DVec3> {
        coordinates(self.model.file.values(instance).next().unwrap_or(Value::Null))
            .ok_or_else(|| self.unsupported(instance))
    }

    /// The points of an `IfcCartesianPointList`.
    fn point_list(&self, list: InstanceId) -> ShapeResult<Vec<DVec3>> {
        members(self.model.file.values(list).next().unwrap_or(Value::Null))
            .map(coordinates)
            .collect::<Option<_>>()
            .ok_or_else(|| self.unsupported(list))
    }

    /// The points that a list of indexes, from 1, picks.
    fn picked<T: Copy>(&self, owner: InstanceId, indexes: Value<'_>, points: &[T]) -> ShapeResult<Vec<T>> {
        let point = |index: Value<'_>| points.get((index.number()? as usize).checked_sub(1)?).copied();
        members(indexes).map(point).collect::<Option<_>>().ok_or_else(|| self.unsupported(owner))
    }
}

/// The members of a list, also of one that has the name of its type.
fn members(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let untyped = if let Value::Typed(_, mut inner) = value { inner.next() } else { Some(value) };
    untyped.and_then(|list| if let Value::List(members) = list { Some(members) } else { None }).into_iter().flatten()
}

fn coordinates(list: Value<'_>) -> Option<DVec3> {
    let mut numbers = members(list).map(|number| number.number());
    Some(DVec3::new(numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?))
}
