//! Lists restricted structures one at a time, like an odometer whose wheels are the choices that a structure makes.

use super::slots::{Slot, Way};
use super::{Limit, Walk};
use crate::mapping::catalog::Id;

/// Adds structures until there are `cap`, or no more.
pub(super) fn list(walk: Walk<'_>, root: Id, cap: usize, structures: &mut Vec<String>) -> Result<(), Limit> {
    let mut odometer = Odometer { walk, wheels: Vec::new(), next: 0 };
    while structures.len() < cap {
        structures.extend(odometer.entity(root, &Way::new())?);
        if !odometer.advance() {
            break;
        }
    }
    Ok(())
}

struct Odometer<'a> {
    walk: Walk<'a>,
    /// For each choice so far, the option that is taken and how many there are.
    wheels: Vec<(usize, usize)>,
    next: usize,
}

/// None where the choices lead to a slot that the rules neither let be filled nor be empty.
type Built = Result<Option<String>, Limit>;

impl Odometer<'_> {
    fn choose(&mut self, options: usize) -> usize {
        if self.next == self.wheels.len() {
            self.wheels.push((0, options));
        }
        self.next += 1;
        self.wheels[self.next - 1].0
    }

    fn advance(&mut self) -> bool {
        self.next = 0;
        self.walk.path.clear();
        while let Some((taken, options)) = self.wheels.pop() {
            if taken + 1 < options {
                self.wheels.push((taken + 1, options));
                return true;
            }
        }
        false
    }

    fn entity(&mut self, entity: Id, way: &Way) -> Built {
        self.walk.spend(1)?;
        self.walk.path.push(entity);
        let mut parts = Vec::new();
        for group in self.walk.slots.groups(entity, way).iter() {
            if group.iter().all(|slot| slot.may_be_empty(true)) && self.choose(2) == 0 {
                continue;
            }
            for slot in group {
                let Some(content) = self.filled(slot)? else { return Ok(None) };
                parts.push(format!("{}: {content}", slot.attribute.name));
            }
        }
        self.walk.path.pop();
        let name = self.walk.slots.catalog.name_of(entity);
        Ok(Some(if parts.is_empty() { name } else { format!("{name}({})", parts.join(", ")) }))
    }

    fn filled(&mut self, slot: &Slot) -> Built {
        if slot.alternatives.is_empty() {
            return Ok(None);
        }
        let is_cycle = self.walk.path.contains(&slot.declared);
        let chosen = if is_cycle { slot.declared } else { slot.alternatives[self.choose(slot.alternatives.len())] };
        if self.walk.path.contains(&chosen) {
            return Ok(Some(format!("^{}", self.walk.slots.catalog.name_of(chosen))));
        }
        self.walk.path.push(slot.declared);
        let built = self.entity(chosen, &slot.way);
        self.walk.path.pop();
        built
    }
}
