//! A scene as the results view reads it. `view/scene.js` is the other end.

use std::collections::BTreeMap;
use std::io::Write;

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use glam::DVec3;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Scene;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct EncodedScene {
    /// In whole metres. Heights and vertices count from here, since a graphics card has few digits.
    origin: [f64; 3],
    /// For each solid its id, whether it is a void, its storey counted from 1, and its numbers of vertices and of triangles.
    solids: Vec<[u64; 5]>,
    /// Packed. For each solid its vertices in millimetres, and then its triangles' corners. Each number is the step from
    /// the last of its kind, as a zigzag varint.
    meshes: String,
    stand_ins: BTreeMap<u64, Vec<u64>>,
    storeys: Vec<(String, f64)>,
    notes: Vec<String>,
    is_thinned: bool,
}

/// Deflated, and in base 64.
pub(in crate::report) fn packed(bytes: &[u8]) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    let deflated = encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
    base64::engine::general_purpose::STANDARD.encode(deflated)
}

fn push_step(bytes: &mut Vec<u8>, last: &mut i64, next: i64) {
    let step = next - std::mem::replace(last, next);
    let mut rest = (step << 1 ^ step >> 63) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

impl Scene {
    pub fn encoded(&self) -> EncodedScene {
        // The middle one of all, since a stray element may lie far from the building.
        let median = |axis: usize| {
            let mut places: Vec<_> = self.solids.iter().map(|solid| solid.bounds.min[axis]).collect();
            places.sort_by(f64::total_cmp);
            places.get(places.len() / 2).map_or(0.0, |place| place.round())
        };
        let (origin, mut bytes, mut last) = (DVec3::from([0, 1, 2].map(median)), Vec::new(), [0; 3]);
        for solid in &self.solids {
            for &vertex in solid.mesh.vertices() {
                let millimetres = ((vertex - origin) * 1e3).round().to_array();
                last.iter_mut().zip(millimetres).for_each(|(last, next)| push_step(&mut bytes, last, next as i64));
            }
            let mut corner = 0;
            solid.mesh.corners().iter().flatten().for_each(|&next| push_step(&mut bytes, &mut corner, next.into()));
        }
        let numbers: FxHashMap<_, _> = self.storeys.iter().map(|floor| floor.storey).zip(1..).collect();
        let describe = |solid: &super::Solid| {
            let storey = solid.storey.and_then(|storey| numbers.get(&storey)).copied().unwrap_or(0);
            [
                solid.id,
                solid.is_void.into(),
                storey,
                solid.mesh.vertices().len() as u64,
                solid.mesh.corners().len() as u64,
            ]
        };
        EncodedScene {
            origin: origin.into(),
            solids: self.solids.iter().map(describe).collect(),
            meshes: packed(&bytes),
            stand_ins: self.stand_ins.clone(),
            storeys: self.storeys.iter().map(|floor| (floor.name.clone(), floor.height - origin.z)).collect(),
            notes: self.notes.clone(),
            is_thinned: self.is_thinned,
        }
    }
}
