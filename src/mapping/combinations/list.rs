//! Lists restricted structures one at a time, like an odometer whose wheels are the choices that a structure makes.

use super::sockets::{Socket, Via};
use super::{Descent, Limit};
use crate::mapping::catalog::Id;

/// Adds structures until there are `cap`, or no more.
pub(super) fn list(walk: Descent<'_>, root: Id, cap: usize, structures: &mut Vec<String>) -> Result<(), Limit> {
    let mut odometer = Odometer { walk, wheels: Vec::new(), next: 0 };
    while structures.len() < cap {
        structures.extend(odometer.entity(root, &Via::new())?);
        if !odometer.advance() {
            break;
        }
    }
    Ok(())
}

struct Odometer<'a> {
    walk: Descent<'a>,
    /// For each choice so far, the option that is taken and how many there are.
    wheels: Vec<(usize, usize)>,
    next: usize,
}

/// None where the choices lead to a socket that the rules neither let be filled nor be empty.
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

    fn entity(&mut self, entity: Id, way: &Via) -> Built {
        self.walk.spend(1)?;
        self.walk.path.push(entity);
        let mut parts = Vec::new();
        for group in self.walk.sockets.groups(entity, way).iter() {
            if group.iter().all(|socket| socket.may_be_empty(true)) && self.choose(2) == 0 {
                continue;
            }
            for socket in group {
                let Some(content) = self.filled(socket)? else { return Ok(None) };
                parts.push(format!("{}: {content}", socket.attribute.name));
            }
        }
        self.walk.path.pop();
        let name = self.walk.sockets.catalog.name_of(entity);
        Ok(Some(if parts.is_empty() { name } else { format!("{name}({})", parts.join(", ")) }))
    }

    fn filled(&mut self, socket: &Socket) -> Built {
        if socket.alternatives.is_empty() {
            return Ok(None);
        }
        let is_cycle = self.walk.path.contains(&socket.declared);
        let chosen =
            if is_cycle { socket.declared } else { socket.alternatives[self.choose(socket.alternatives.len())] };
        if self.walk.path.contains(&chosen) {
            return Ok(Some(format!("^{}", self.walk.sockets.catalog.name_of(chosen))));
        }
        self.walk.path.push(socket.declared);
        let built = self.entity(chosen, &socket.way);
        self.walk.path.pop();
        built
    }
}
