//! One scene of two versions of a model.

use rustc_hash::FxHashMap;

use super::{BUDGET, Budget, Floor, Scene, Solid};
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model};

impl Scene {
    /// The whole new version, with what is `touched` first, and what is `removed` from the old one. The old version's
    /// ids are raised by `shift`, which must be above those of the new one.
    pub fn of_versions(
        (old, removed): (&Model, &[InstanceId]),
        (new, touched): (&Model, &[InstanceId]),
        shift: u64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let budget = Budget { failing: BUDGET.failing / 2, ..BUDGET };
        let mut scene = Self::gathered(budget, new, [touched, &Self::context(new)], ["change", "element"], control)?;
        let past = Self::gathered(budget, old, [removed, &[]], ["change", "removed element"], control)?;
        let raised = |id: u64| id.saturating_add(shift);
        let by_name: FxHashMap<_, _> = scene.storeys.iter().map(|floor| (floor.name.clone(), floor.storey)).collect();
        let mut storeys = FxHashMap::default();
        for floor in past.storeys {
            let kept = by_name.get(&floor.name).copied();
            storeys.insert(floor.storey, kept.unwrap_or(raised(floor.storey)));
            scene.storeys.extend(kept.is_none().then(|| Floor { storey: raised(floor.storey), ..floor }));
        }
        scene.storeys.sort_by(|a, b| a.height.total_cmp(&b.height));
        for solid in past.solids {
            let storey = solid.storey.and_then(|storey| storeys.get(&storey).copied());
            scene.positions.insert(raised(solid.id), scene.solids.len());
            // As a void it is never context, which it no longer is.
            scene.solids.push(Solid { id: raised(solid.id), is_void: true, storey, ..solid });
        }
        let stand_ins = past.stand_ins.into_iter();
        scene
            .stand_ins
            .extend(stand_ins.map(|(whole, parts)| (raised(whole), parts.into_iter().map(raised).collect())));
        scene.notes.extend(past.notes.iter().map(|note| format!("In the earlier version: {note}")));
        Ok(scene)
    }
}
