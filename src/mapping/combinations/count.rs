//! Counts structures without building them.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sockets::{Socket, Via};
use super::{Descent, Limit};
use crate::mapping::catalog::Id;

/// In free and in restricted mode.
type Pair = [BigUint; 2];

pub(super) fn count(walk: Descent<'_>, root: Id) -> Result<Pair, Limit> {
    Counter { walk, known: FxHashMap::default(), below: FxHashMap::default() }.entity(root, &Via::new())
}

struct Counter<'a> {
    walk: Descent<'a>,
    /// A count depends only on the part of the path that can come up again below it, which is sorted here.
    known: FxHashMap<(Id, Via, Vec<Id>), Pair>,
    below: FxHashMap<Id, FxHashSet<Id>>,
}

fn both(number: u8) -> Pair {
    [number.into(), number.into()]
}

impl Counter<'_> {
    fn entity(&mut self, entity: Id, way: &Via) -> Result<Pair, Limit> {
        let groups = self.walk.sockets.groups(entity, way);
        if groups.is_empty() {
            return Ok(both(1));
        }
        let key = (entity, way.clone(), self.relevant_path(entity)?);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        self.walk.path.push(entity);
        let mut product = both(1);
        for group in groups.iter() {
            let mut states = both(1);
            for socket in group {
                let filled = self.filled(socket)?;
                self.multiply(&mut states, filled)?;
            }
            for (count, restricted) in states.iter_mut().zip([false, true]) {
                *count += u8::from(group.iter().all(|socket| socket.may_be_empty(restricted)));
            }
            self.multiply(&mut product, states)?;
        }
        self.walk.path.pop();
        self.known.insert(key, product.clone());
        Ok(product)
    }

    /// The sum over a socket's alternatives.
    fn filled(&mut self, socket: &Socket) -> Result<Pair, Limit> {
        if self.walk.path.contains(&socket.declared) {
            return Ok(both(u8::from(!socket.alternatives.is_empty())));
        }
        let (mut sum, above) = (both(0), self.walk.path.len());
        self.walk.path.push(socket.declared);
        for &alternative in socket.alternatives.iter() {
            let is_repeated = self.walk.path[..above].contains(&alternative);
            let count = if is_repeated { both(1) } else { self.entity(alternative, &socket.way)? };
            self.walk.spend(1 + count[0].bits() / 1024)?;
            sum.iter_mut().zip(count).for_each(|(sum, count)| *sum += count);
        }
        self.walk.path.pop();
        Ok(sum)
    }

    /// Large numbers cost more, since each level of a schema can double their length.
    fn multiply(&mut self, product: &mut Pair, factor: Pair) -> Result<(), Limit> {
        self.walk.spend(1 + (product[0].bits() / 512).saturating_mul(factor[0].bits() / 512))?;
        product.iter_mut().zip(factor).for_each(|(product, factor)| *product *= factor);
        Ok(())
    }

    fn relevant_path(&mut self, entity: Id) -> Result<Vec<Id>, Limit> {
        if !self.below.contains_key(&entity) {
            let below = self.reach(entity)?;
            self.below.insert(entity, below);
        }
        self.walk.spend(self.walk.path.len() as u64 / 4)?;
        let below = &self.below[&entity];
        let mut path: Vec<Id> = self.walk.path.iter().copied().filter(|id| below.contains(id)).collect();
        path.sort_unstable();
        path.dedup();
        Ok(path)
    }

    /// The entities and declared types that can come up below an entity.
    fn reach(&mut self, entity: Id) -> Result<FxHashSet<Id>, Limit> {
        let catalog = self.walk.sockets.catalog;
        let (mut entities, mut types, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![entity]);
        while let Some(current) = pending.pop() {
            self.walk.spend(1)?;
            for declared in catalog.explicit(current).filter_map(|attribute| attribute.declared) {
                if types.insert(declared) {
                    pending.extend(self.walk.sockets.alternatives(declared).iter().filter(|&&id| entities.insert(id)));
                }
            }
        }
        entities.extend(types);
        Ok(entities)
    }
}
