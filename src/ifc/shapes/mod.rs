//! The meshes of a model's products: made on demand, and once for all who need them.

mod extract;
mod measure;
mod placement;
mod queue;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use parking_lot::{Mutex, RwLock};
use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::Fault;
use super::{InstanceId, Model, Read, Relationship, Unreadable, Way};
use crate::control::{Cancelled, Control};
use crate::mesh::{Mesh, Mesher, ShapeFault};
pub(crate) use measure::Measure;
use queue::Queue;

pub(super) struct Shapes {
    made: RwLock<FxHashMap<InstanceId, Read<Arc<Mesh>>>>,
    /// Whoever holds it is meshing.
    queue: Mutex<Queue>,
}

impl Default for Shapes {
    fn default() -> Self {
        Self { made: RwLock::default(), queue: Mutex::new(Queue::new(Box::new(crate::mesh::InProcess))) }
    }
}

/// Whether a model without space boundaries may get them from its shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Derivation {
    #[default]
    Allowed,
    Forbidden,
}

/// Why a model without space boundaries does not get them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Underived {
    Forbidden,
    /// No room touches a wall, so they are drawn apart.
    NoContact,
    OfItsClass(InstanceId),
}

impl Unreadable {
    /// Whether it says that a product has no shape, rather than one that cannot be read.
    pub fn is_absent_body(self) -> bool {
        matches!(self.0, Fault::Shape(_, ShapeFault::NoBody))
    }

    pub fn is_about_a_shape(self) -> bool {
        matches!(self.0, Fault::Shape(..))
    }

    pub fn is_flat_body(self) -> bool {
        matches!(self.0, Fault::Shape(_, ShapeFault::Flat))
    }
}

impl Model {
    pub fn with_mesher(mut self, mesher: Box<dyn Mesher>) -> Self {
        *self.shapes.queue.get_mut() = Queue::new(mesher);
        self
    }

    /// Meshes products and their parts together, which is far quicker than one by one.
    pub fn prepare_shapes(&self, products: &[InstanceId], control: &Control) -> Result<(), Cancelled> {
        let pieces = products.iter().flat_map(|&product| self.pieces(product).unwrap_or_default());
        self.make_meshes(pieces.collect(), control)
    }

    /// A product's body, or where it has none, that of its parts. A railing is no part of a stair's body.
    pub fn shape(&self, product: InstanceId) -> Read<Arc<Mesh>> {
        let pieces = self.pieces(product)?;
        if let [piece] = pieces[..] {
            return self.own_shape(piece);
        }
        Control::unwatched(|control| self.make_meshes(pieces.clone(), control));
        let meshes = pieces.into_iter().map(|piece| self.own_shape(piece)).collect::<Read<Vec<_>>>()?;
        let joined = Mesh::joined(meshes.iter().map(Arc::as_ref));
        joined.map(Arc::new).ok_or(Unreadable(Fault::Shape(product, ShapeFault::NoBody)))
    }

    /// The products whose bodies make up `shape`.
    pub fn pieces(&self, product: InstanceId) -> Read<Vec<InstanceId>> {
        Ok(self.leaves(product)?.into_iter().filter(|&leaf| self.has_body(leaf)).collect())
    }

    /// An error if a part is missing from `shape`, for want of a body.
    pub fn whole_shape(&self, product: InstanceId) -> Read<()> {
        let lost = self.leaves(product)?.into_iter().find(|&leaf| leaf != product && !self.has_body(leaf));
        lost.map_or(Ok(()), |_| Err(self.shape_fault(product, ShapeFault::PartWithoutBody)))
    }

    fn has_body(&self, product: InstanceId) -> bool {
        !self.bodies(product).is_ok_and(|bodies| bodies.is_empty())
    }

    /// The product or its parts, down to those that have a body or no parts.
    fn leaves(&self, product: InstanceId) -> Read<Vec<InstanceId>> {
        let aggregates = Relationship::named(self.schema(), "IfcRelAggregates");
        let (mut pending, mut seen, mut leaves) = (vec![product], FxHashSet::default(), Vec::new());
        while let Some(whole) = pending.pop() {
            let is_made_of_parts = !self.has_body(whole) && self.is_a(whole, "IfcElement");
            match if is_made_of_parts { self.related(whole, aggregates, Way::Down).whole()? } else { &[] } {
                [] => leaves.push(whole),
                parts => pending
                    .extend(parts.iter().rev().filter(|&&part| !self.is_a(part, "IfcRailing") && seen.insert(part))),
            }
        }
        Ok(leaves)
    }

    /// Notes that a product's shape does not give what was asked of it.
    pub fn shape_fault(&self, product: InstanceId, fault: ShapeFault) -> Unreadable {
        self.unreadable(Fault::Shape(product, fault))
    }

    pub fn without_boundaries(&self, why: Underived) -> Unreadable {
        Unreadable(Fault::NoBoundaries(why))
    }

    fn own_shape(&self, product: InstanceId) -> Read<Arc<Mesh>> {
        loop {
            if let Some(made) = self.shapes.made.read().get(&product) {
                return made.clone();
            }
            Control::unwatched(|control| self.make_meshes(vec![product], control));
        }
    }
}
