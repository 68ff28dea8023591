//! The one place that calls `ifc-lite-processing`.

use std::sync::Arc;

use glam::DVec3;
use ifc_lite_processing::{
    Features, MeshData, MeshFrame, ProcessingRequest, ProcessingSink, ProductGeometryAudit, process,
    run_on_geometry_pool,
};
use rustc_hash::FxHashMap;

use super::{Extract, Interruption, Mesh, Meshed, Mesher, ShapeFault};
use crate::control::Control;

/// Vertices are rounded to a tenth of a millimetre, which takes out the noise of single precision and joins triangles.
const STEPS_IN_A_METRE: f64 = 1e4;
/// No building is this many metres from the origin.
const FARTHEST: f64 = 1e9;
const MOST_TRIANGLES: usize = 2_000_000;

/// Meshes in this process, without a limit on time.
pub(crate) struct InProcess;

impl Mesher for InProcess {
    fn mesh(&mut self, extract: Extract, _: &Control) -> Result<Vec<Meshed>, Interruption> {
        // A thread of its own catches a panic, and keeps a caller from our pool from taking other jobs while it waits.
        let thread = std::thread::Builder::new().spawn(move || run_on_geometry_pool(|| mesh(&extract)).ok());
        thread.ok().and_then(|thread| thread.join().ok()?).ok_or(Interruption::Crashed)
    }
}

struct Audited(ProductGeometryAudit);

impl ProcessingSink for Audited {
    fn product_geometry_audit(&self) -> Option<ProductGeometryAudit> {
        Some(self.0.clone())
    }
}

fn mesh(Extract { text, products }: &Extract) -> Vec<Meshed> {
    let features = Features::default().properties(false).presentation_layers(false);
    let request =
        ProcessingRequest::full_pass().features(features).ids(Some(Arc::new(products.iter().copied().collect())));
    let mut audited = Audited(ProductGeometryAudit::default());
    let result = process(text, &request, &mut audited);
    let mut solids = FxHashMap::<u32, Vec<&MeshData>>::default();
    // The classes 1 and 2 are the shapes of types.
    for solid in result.meshes.iter().filter(|solid| !matches!(solid.geometry_class, 1 | 2)) {
        solids.entry(solid.express_id).or_default().push(solid);
    }
    let of_product = |id: &u32| {
        // The receipt is only a sentence. The version is pinned, and tests hold each of these cases.
        let remarks = audited.0.require_complete(*id).err().unwrap_or_default();
        if ["dropped representation items", "refused", "no completed"].iter().any(|loss| remarks.contains(loss)) {
            return Err(ShapeFault::Unsupported);
        }
        welded(solids.get(id).ok_or(ShapeFault::Empty)?, result.frame, !remarks.contains("CSG"))
    };
    products.iter().map(of_product).collect()
}

fn welded(solids: &[&MeshData], frame: MeshFrame, is_exact: bool) -> Meshed {
    if solids.iter().map(|solid| solid.indices.len() / 3).sum::<usize>() > MOST_TRIANGLES {
        return Err(ShapeFault::TooLarge);
    }
    let mut mesh = Mesh { vertices: Vec::new(), corners: Vec::new(), ends: Vec::new(), is_exact };
    let mut known = FxHashMap::<[i64; 3], u32>::default();
    for solid in solids {
        let world = |local: &[f32; 3]| {
            let point =
                DVec3::from(frame.to_world(std::array::from_fn(|axis| solid.origin[axis] + f64::from(local[axis]))));
            (point.is_finite() && point.abs().max_element() < FARTHEST).then(|| (point * STEPS_IN_A_METRE).round())
        };
        let steps: Option<Vec<DVec3>> = solid.positions.as_chunks().0.iter().map(world).collect();
        let steps = steps.ok_or(ShapeFault::TooLarge)?;
        for corners in solid.indices.as_chunks::<3>().0 {
            let [Some(&a), Some(&b), Some(&c)] = corners.map(|corner| steps.get(corner as usize)) else {
                return Err(ShapeFault::Unsupported);
            };
            if a != b && b != c && c != a {
                let corners = [a, b, c].map(|point| {
                    *known.entry(point.to_array().map(|steps| steps as i64)).or_insert_with(|| {
                        mesh.vertices.push(point / STEPS_IN_A_METRE);
                        mesh.vertices.len() as u32 - 1
                    })
                });
                mesh.corners.push(corners);
            }
        }
        mesh.ends.push(mesh.corners.len() as u32);
    }
    mesh.ends.dedup();
    mesh.ends.retain(|&end| end > 0);
    if mesh.corners.is_empty() { Err(ShapeFault::Empty) } else { Ok(mesh) }
}
