//! Space boundaries: the exporter's, or where it wrote none, those that follow from the shapes.

mod derived;
mod written;

use std::sync::Arc;

pub(crate) use derived::Derived;
pub(super) use written::Written;

use super::{Kept, keep};
use crate::control::{Cancelled, Control};
use crate::ifc::{Derivation, InstanceId, Model, Underived, Unreadable};
use crate::text::words;

/// How many objects a note names.
const NAMED: usize = 5;

/// Where a model's space boundaries come from.
#[derive(Clone, Copy)]
pub(crate) enum Boundaries<'m> {
    /// An exporter's are never added to.
    Written,
    Derived(&'m Derived),
    /// The model has none, and they cannot or may not be derived.
    Unknown(Unreadable),
}

impl<'m> Boundaries<'m> {
    pub fn of(model: &'m Model, derivation: Derivation, control: &Control) -> Result<Self, Cancelled> {
        if !are_lacking(model) {
            return Ok(Self::Written);
        }
        if derivation == Derivation::Forbidden {
            return Ok(Self::Unknown(model.without_boundaries(Underived::Forbidden)));
        }
        let derived = keep(&Kept::of(model).derived, || Derived::new(model, control).map(Arc::new))?;
        Ok(derived.failure.map_or(Self::Derived(derived), Self::Unknown))
    }

    /// What someone should know whose result rests on them.
    pub fn notes(self, model: &Model) -> Vec<String> {
        match self {
            Self::Written => Vec::from_iter(unbounded_note(model)),
            Self::Derived(derived) => {
                let unplaced = derived.unplaced();
                let lost = (!unplaced.is_empty()).then(|| {
                    let objects = words::list(unplaced.iter().map(|&(object, _)| label(model, object)), "and", NAMED);
                    format!("no space boundaries could be derived for {objects}, for want of a shape that can be read")
                });
                let bare = (!derived.bare.is_empty()).then(|| {
                    format!(
                        "no wall touches {}",
                        words::list(derived.bare.iter().map(|&room| label(model, room)), "or", NAMED)
                    )
                });
                std::iter::once(DERIVED.to_owned()).chain(lost).chain(bare).collect()
            }
            Self::Unknown(cause) => vec![format!("space boundaries are not known, because {}", model.because(cause))],
        }
    }
}

pub(crate) const DERIVED: &str = "the model has no space boundaries, so they were derived from its shapes";

/// Whether the model has rooms, and no boundary on any wall or door.
pub(crate) fn are_lacking(model: &Model) -> bool {
    Written::of(model).are_lacking
}

/// `IfcDoor "D1"`, or else with its id.
pub(crate) fn label(model: &Model, object: InstanceId) -> String {
    let name = model.name(object).map(|name| format!(" {}", words::quoted(&name))).unwrap_or_default();
    format!("#{} {}{name}", model.id(object), model.class_name(object))
}

fn unbounded_note(model: &Model) -> Option<String> {
    let rooms = Some(&Written::of(model).unbounded).filter(|rooms| !rooms.is_empty())?;
    let name = |&room: &InstanceId| model.name(room).map_or_else(|| format!("#{}", model.id(room)), String::from);
    let names = words::list(rooms.iter().map(name), "and", 2 * NAMED);
    Some(format!("the exporter left {} without any space boundary: {names}", words::count(rooms.len(), "room")))
}
