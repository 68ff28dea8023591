//! Where an object is, in the terms of those who know the building: its storey and its rooms.

use super::Kept;
use crate::ifc::{InstanceId, Model, Relationship, Way};
use crate::text::words;

/// A slab may bound hundreds.
const MOST_ROOMS: usize = 16;
const ROOMS_NAMED: usize = 3;

/// It follows relations, and reads no shape. Derived space boundaries count once something has asked for them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Whereabouts {
    pub storey: Option<String>,
    pub rooms: Vec<String>,
    /// The name of its type object.
    pub type_name: Option<String>,
}

impl Whereabouts {
    pub fn of(model: &Model, object: InstanceId) -> Self {
        let holders: Vec<_> = model.holders(object).collect();
        let spaces = spaces(model, &holders);
        let own = holders.iter().copied().find(|&holder| model.is_a(holder, "IfcBuildingStorey"));
        let room = |space: InstanceId| {
            let (number, name) = (name_or_id(model, space), model.text(space, "LongName"));
            name.filter(|name| *name != number).map_or(number.clone(), |name| format!("{number} {name}"))
        };
        Self {
            storey: own.or_else(|| model.storey_of(*spaces.first()?)).map(|storey| name_or_id(model, storey)),
            rooms: spaces.into_iter().map(room).collect(),
            type_name: model.type_of(object).map(|owner| name_or_id(model, owner)),
        }
    }

    pub fn words(&self) -> String {
        in_words(self.storey.as_deref(), &self.rooms, self.type_name.as_deref())
    }
}

/// "Ground floor; 0.01 Hall and 0.02 Bath; type T30", as far as they are known.
pub(crate) fn in_words(storey: Option<&str>, rooms: &[String], type_name: Option<&str>) -> String {
    let rooms = (!rooms.is_empty()).then(|| words::list(rooms, "and", ROOMS_NAMED));
    let parts = [storey.map(str::to_owned), rooms, type_name.map(|name| format!("type {name}"))];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

pub(crate) fn name_or_id(model: &Model, object: InstanceId) -> String {
    model.name(object).map_or_else(|| format!("#{}", model.id(object)), Into::into)
}

/// The spaces that an object bounds, or else the one that it is or lies in.
fn spaces(model: &Model, holders: &[InstanceId]) -> Vec<InstanceId> {
    let (written, derived) =
        (Relationship::named(model.schema(), "IfcRelSpaceBoundary"), Kept::of(model).derived.get());
    let bounded = |&element: &InstanceId| {
        let found = derived
            .map_or_else(|| model.related(element, written, Way::Up), |all| all.related(model, element, Way::Up));
        let spaces = found.known.iter().copied().filter(|&space| model.is_a(space, "IfcSpace"));
        Some(spaces.take(MOST_ROOMS).collect::<Vec<_>>()).filter(|spaces| !spaces.is_empty())
    };
    // A part is where its whole is. But a door is not in all the rooms along its wall, or a pane in those of a facade.
    let is_near = |&&holder: &&InstanceId| !["IfcWall", "IfcCurtainWall"].iter().any(|class| model.is_a(holder, class));
    // Nor is a hole in all the rooms that its slab bounds.
    let holders_near =
        holders.iter().position(|&one| model.is_a(one, "IfcFeatureElement")).map_or(holders.len(), |at| at + 1);
    let elements = holders[..1].iter().chain(holders[1..holders_near].iter().take_while(is_near));
    let containing = || Vec::from_iter(holders.iter().copied().find(|&holder| model.is_a(holder, "IfcSpace")));
    elements.take_while(|&&holder| model.is_a(holder, "IfcElement")).find_map(bounded).unwrap_or_else(containing)
}
