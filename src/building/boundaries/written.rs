//! The space boundaries that the exporter wrote.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::building::Kept;
use crate::ifc::{InstanceId, Model, Relationship};

#[derive(Default)]
pub(in crate::building) struct Written {
    of_element: FxHashMap<InstanceId, Vec<InstanceId>>,
    /// The spaces with a boundary that is no physical one.
    open: FxHashSet<InstanceId>,
    /// The elements that bound a room against the outside.
    external: FxHashSet<InstanceId>,
    pub(super) are_lacking: bool,
    /// The spaces that have none, in id order. A gross area needs none.
    pub(super) unbounded: Vec<InstanceId>,
}

impl Written {
    pub fn of(model: &Model) -> &Self {
        let cell = &Kept::of(model).written;
        cell.get().unwrap_or_else(|| {
            let written = Self::read(model);
            cell.get_or_init(|| written)
        })
    }

    fn read(model: &Model) -> Self {
        let (mut written, mut bounded) = (Self::default(), FxHashSet::default());
        for boundary in model.instances_of("IfcRelSpaceBoundary") {
            let Some(space) = model.reference(boundary, "RelatingSpace") else { continue };
            let item = |attribute| model.value(boundary, attribute).enumeration().unwrap_or_default();
            bounded.insert(space);
            written.open.extend((item("PhysicalOrVirtualBoundary") == "VIRTUAL").then_some(space));
            if let Some(element) = model.reference(boundary, "RelatedBuildingElement") {
                written.of_element.entry(element).or_default().push(space);
                written.external.extend(item("InternalOrExternalBoundary").starts_with("EXTERNAL").then_some(element));
            }
        }
        for spaces in written.of_element.values_mut() {
            spaces.sort_unstable();
            spaces.dedup();
        }
        let mut spaces = model.instances_of("IfcSpace");
        let is_wall_or_door = |&element: &InstanceId| model.is_a(element, "IfcWall") || model.is_a(element, "IfcDoor");
        // Boundaries that are there but damaged must show as that.
        written.are_lacking = !spaces.is_empty()
            && !written.of_element.keys().any(is_wall_or_door)
            && model.any_gap(Relationship::named(model.schema(), "IfcRelSpaceBoundary")).is_none();
        spaces.retain(|space| {
            !bounded.contains(space) && model.value(*space, "PredefinedType").enumeration() != Some("GFA")
        });
        Self { unbounded: spaces, ..written }
    }

    pub fn spaces_of(&self, element: InstanceId) -> &[InstanceId] {
        self.of_element.get(&element).map_or(&[], Vec::as_slice)
    }

    pub fn has_open_side(&self, space: InstanceId) -> bool {
        self.open.contains(&space)
    }

    pub fn is_external(&self, element: InstanceId) -> bool {
        self.external.contains(&element)
    }
}
