//! A model's shapes as a report shows them: in the 3D view, and in pictures.

mod camera;
mod encoding;
mod picture;
mod raster;
#[cfg(test)]
mod tests;
mod versions;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use camera::Camera;
pub(crate) use encoding::EncodedScene;
pub(super) use encoding::packed;
pub(super) use picture::Motif;

use crate::building::whereabouts::name_or_id;
use crate::control::{Cancelled, Control};
use crate::ifc::{InstanceId, Model, Relationship, Way};
use crate::mesh::{Bounds, Mesh};
use crate::text::words;

/// How many triangles a scene has at most.
#[derive(Clone, Copy)]
struct Budget {
    /// Past this, no more context is added.
    with_context: usize,
    /// Past this, a failing element is drawn as its box.
    failing: usize,
}

const BUDGET: Budget = Budget { with_context: 1_500_000, failing: 3_000_000 };
/// So many products are meshed at a time, so that a check that needs shapes gets its turn.
const TURN: usize = 2_048;
/// A room is drawn as its floor, since its whole body would hide its walls, its doors and the routes in it.
const ROOM_HEIGHT: f64 = 0.15;
/// The context that says most about a building, and so comes first.
const FABRIC: [&str; 8] =
    ["IfcSlab", "IfcWall", "IfcRoof", "IfcSpace", "IfcStair", "IfcColumn", "IfcDoor", "IfcWindow"];

#[derive(Default)]
pub(crate) struct Scene {
    /// The failing ones first, and then the context from the most telling.
    solids: Vec<Solid>,
    positions: FxHashMap<u64, usize>,
    /// What is drawn for an object that has no body: its parts, a group's members, or a type's occurrences.
    stand_ins: BTreeMap<u64, Vec<u64>>,
    /// From the lowest.
    storeys: Vec<Floor>,
    /// What is not drawn.
    notes: Vec<String>,
    /// Whether other failures would bring other solids.
    is_thinned: bool,
}

struct Solid {
    id: u64,
    /// A space or an opening, which is drawn only where a result is about it.
    is_void: bool,
    storey: Option<u64>,
    mesh: Arc<Mesh>,
    bounds: Bounds,
}

struct Floor {
    storey: u64,
    name: String,
    height: f64,
}

impl Scene {
    pub fn new(model: &Model, failing: &[InstanceId], control: &Control) -> Result<Self, Cancelled> {
        Self::within(BUDGET, model, failing, control)
    }

    /// Whether a scene that is not thinned has the object even if it does not fail.
    pub fn is_context(model: &Model, object: InstanceId) -> bool {
        (model.is_a(object, "IfcElement") || model.is_a(object, "IfcSpace")) && !model.is_a(object, "IfcFeatureElement")
    }

    fn within(budget: Budget, model: &Model, failing: &[InstanceId], control: &Control) -> Result<Self, Cancelled> {
        Self::gathered(budget, model, [failing, &Self::context(model)], ["failure", "failing element"], control)
    }

    fn context(model: &Model) -> Vec<InstanceId> {
        let context = FABRIC.iter().chain(&["IfcElement"]).flat_map(|class| model.instances_of(class));
        context.filter(|&product| Self::is_context(model, product)).collect()
    }

    /// The notes call what the first objects have a `mark`, and one of them a `noun`.
    fn gathered(
        budget: Budget,
        model: &Model,
        first_and_context: [&[InstanceId]; 2],
        [mark, noun]: [&str; 2],
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let (mut scene, mut seen) = (Self::default(), FxHashSet::default());
        let [first, rest] = first_and_context.map(|objects| {
            let bodies = objects.iter().flat_map(|&object| scene.bodies_for(model, object));
            bodies.filter(|&body| seen.insert(body)).collect::<Vec<_>>()
        });
        let (mut triangles, mut lost, mut boxed, mut left_out) = (0, Vec::new(), 0, 0);
        let turns = first.chunks(TURN).map(|turn| (turn, true)).chain(rest.chunks(TURN).map(|turn| (turn, false)));
        for (turn, is_failing) in turns {
            if is_failing || triangles < budget.with_context {
                model.prepare_shapes(turn, control)?;
            }
            for &product in turn {
                if !is_failing && triangles >= budget.with_context {
                    left_out += 1;
                    continue;
                }
                let Ok(mut mesh) = model.shape(product).inspect_err(|_| lost.push(product)) else { continue };
                if is_failing && triangles + mesh.corners().len() > budget.failing {
                    (mesh, boxed) = (Arc::new(Mesh::cuboid(mesh.bounds())), boxed + 1);
                }
                triangles += mesh.corners().len();
                scene.add(model, product, mesh);
            }
        }
        let label = |&product: &InstanceId| crate::building::boundaries::label(model, product);
        scene.is_thinned = left_out + boxed > 0;
        scene.notes.extend((!lost.is_empty()).then(|| {
            format!("Not drawn, since the shape cannot be read: {}.", words::list(lost.iter().map(label), "and", 5))
        }));
        scene.notes.extend((left_out > 0).then(|| {
            format!(
                "The model is large, so the view leaves out {} without a {mark}.",
                words::count(left_out, "element")
            )
        }));
        scene.notes.extend(
            (boxed > 0)
                .then(|| format!("The model is large, so the view has only a box for {}.", words::count(boxed, noun))),
        );
        scene.storeys = scene.floors(model);
        Ok(scene)
    }

    /// The products whose own bodies show an object.
    fn bodies_for(&mut self, model: &Model, object: InstanceId) -> Vec<InstanceId> {
        let below = |class| model.related(object, Relationship::named(model.schema(), class), Way::Down).known;
        let shown = match object {
            _ if model.is_a(object, "IfcProduct") => &[object],
            _ if model.is_a(object, "IfcGroup") => below("IfcRelAssignsToGroup"),
            _ => below("IfcRelDefinesByType"),
        };
        let products = shown.iter().filter(|&&one| model.is_a(one, "IfcProduct"));
        let bodies: Vec<_> = products.flat_map(|&product| model.pieces(product).unwrap_or_default()).collect();
        if !bodies.is_empty() && bodies != [object] {
            self.stand_ins.insert(model.id(object), bodies.iter().map(|&body| model.id(body)).collect());
        }
        bodies
    }

    fn add(&mut self, model: &Model, product: InstanceId, mesh: Arc<Mesh>) {
        let is_void = ["IfcSpace", "IfcSpatialZone", "IfcFeatureElement", "IfcSite"]
            .iter()
            .any(|class| model.is_a(product, class));
        let mesh = if model.is_a(product, "IfcSpace") {
            Arc::new(mesh.pressed(mesh.bounds().min.z + ROOM_HEIGHT))
        } else {
            mesh
        };
        self.positions.insert(model.id(product), self.solids.len());
        self.solids.push(Solid {
            id: model.id(product),
            is_void,
            storey: model.storey_of(product).map(|storey| model.id(storey)),
            bounds: mesh.bounds(),
            mesh,
        });
    }

    /// A storey's placement may be anywhere, so its floor is where the lower of its things stand.
    fn floors(&self, model: &Model) -> Vec<Floor> {
        let mut bottoms = BTreeMap::<u64, Vec<f64>>::new();
        for (storey, solid) in self.solids.iter().filter_map(|solid| Some((solid.storey?, solid))) {
            bottoms.entry(storey).or_default().push(solid.bounds.min.z);
        }
        let floor = |(storey, mut heights): (u64, Vec<f64>)| {
            heights.sort_by(f64::total_cmp);
            Some(Floor {
                storey,
                name: name_or_id(model, model.file().find(storey)?),
                height: heights[heights.len() / 4],
            })
        };
        let mut floors: Vec<_> = bottoms.into_iter().filter_map(floor).collect();
        floors.sort_by(|a, b| a.height.total_cmp(&b.height));
        floors
    }

    /// The ids of all that can be shown.
    pub fn objects(&self) -> impl Iterator<Item = u64> {
        self.solids.iter().map(|solid| solid.id).chain(self.stand_ins.keys().copied())
    }

    /// The positions of the solids that show some objects.
    fn showing(&self, objects: &[u64]) -> Vec<usize> {
        let bodies =
            objects.iter().flat_map(|id| self.stand_ins.get(id).map_or(std::slice::from_ref(id), Vec::as_slice));
        bodies.filter_map(|id| self.positions.get(id).copied()).collect()
    }

    pub fn shows_any(&self, objects: &[u64]) -> bool {
        !self.showing(objects).is_empty()
    }

    fn bounds(&self, solids: impl IntoIterator<Item = usize>) -> Option<Bounds> {
        solids.into_iter().map(|at| self.solids[at].bounds).reduce(Bounds::joined)
    }
}
