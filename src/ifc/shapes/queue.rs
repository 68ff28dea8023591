//! Hands products to the mesher in batches, and finds the culprit where a batch fails.

use std::sync::Arc;
use std::time::Duration;

use super::extract::Extractor;
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Read};
use crate::mesh::{Interruption, Mesh, Mesher, ShapeFault};

/// Products of one batch share the meshes of their types.
const BATCH: usize = 128;
/// After so many batches or products that ran out of time, no more of a model is meshed.
const MOST_TIMEOUTS: usize = 6;
const LOOK_FOR_CANCELLATION: Duration = Duration::from_millis(50);

pub(super) struct Queue {
    mesher: Box<dyn Mesher>,
    timeouts: usize,
}

impl Queue {
    pub fn new(mesher: Box<dyn Mesher>) -> Self {
        Self { mesher, timeouts: 0 }
    }

    fn run(&mut self, model: &Model, batch: &[InstanceId], control: &Control) -> Result<(), Cancelled> {
        control.go_on()?;
        let (mut extractor, mut taken) = (Extractor::new(model), Vec::new());
        for &product in batch {
            match extractor.add(product) {
                Ok(is_whole) => taken.push((product, is_whole)),
                Err(cause) => model.keep(product, Err(cause)),
            }
        }
        if taken.is_empty() {
            return Ok(());
        }
        let fault = match (self.timeouts < MOST_TIMEOUTS).then(|| self.mesher.mesh(extractor.finish(), control)) {
            Some(Ok(results)) if results.len() == taken.len() => {
                for ((product, is_whole), mut result) in taken.into_iter().zip(results) {
                    result.iter_mut().for_each(|mesh| mesh.is_exact &= is_whole);
                    model.keep(product, result.map(Arc::new).map_err(|fault| model.shape_fault(product, fault)));
                }
                return Ok(());
            }
            Some(Err(Interruption::Cancelled)) => return Err(Cancelled),
            Some(Err(Interruption::TooSlow)) => ShapeFault::TooSlow,
            Some(_) => ShapeFault::Crashed,
            None => ShapeFault::NotTried,
        };
        self.timeouts += usize::from(fault == ShapeFault::TooSlow);
        if let [(product, _)] = taken[..] {
            model.keep(product, Err(model.shape_fault(product, fault)));
            return Ok(());
        }
        taken.into_iter().try_for_each(|(product, _)| self.run(model, &[product], control))
    }
}

impl Model {
    /// Afterwards each product has a mesh of its own body, or a cause.
    pub(super) fn make_meshes(&self, mut products: Vec<InstanceId>, control: &Control) -> Result<(), Cancelled> {
        let drop_made = |products: &mut Vec<InstanceId>| {
            let made = self.shapes.made.read();
            products.retain(|product| !made.contains_key(product));
        };
        drop_made(&mut products);
        if products.is_empty() {
            return Ok(());
        }
        let mut queue = loop {
            control.go_on()?;
            if let Some(queue) = self.shapes.queue.try_lock_for(LOOK_FOR_CANCELLATION) {
                break queue;
            }
        };
        drop_made(&mut products);
        products.sort_unstable();
        products.dedup();
        let ended = products.chunks(BATCH).enumerate().try_for_each(|(index, batch)| {
            control.set_shapes_left(products.len() - index * BATCH);
            queue.run(self, batch, control)
        });
        control.set_shapes_left(0);
        queue.mesher.rest();
        ended
    }

    fn keep(&self, product: InstanceId, result: Read<Arc<Mesh>>) {
        self.shapes.made.write().insert(product, result);
    }
}
