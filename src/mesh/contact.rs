//! Whether two meshes touch, and whether one holds a point.

use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec3Swizzles};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use super::{Bounds, Mesh, Triangle};

/// In metres. Faces that are meant to meet are this far apart after meshing.
const ROUNDING: f64 = 1e-4;
/// Takes a plumb line off the edges, which it would otherwise meet in two triangles at once.
const NUDGE: DVec3 = DVec3::new(1.414e-6, 2.718e-6, 0.0);

/// A mesh whose triangles are found by place. The index is made on first use.
pub(crate) struct IndexedMesh {
    mesh: Arc<Mesh>,
    pub bounds: Bounds,
    tree: OnceLock<RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>>,
}

impl IndexedMesh {
    /// None if a vertex is not finite.
    pub fn new(mesh: Arc<Mesh>) -> Option<Self> {
        let is_finite = mesh.vertices.iter().all(|vertex| vertex.length_squared().is_finite());
        is_finite.then(|| Self { bounds: mesh.bounds(), mesh, tree: OnceLock::new() })
    }

    /// Whether the surfaces come within `gap` of each other, or one body is inside the other.
    pub fn touches(&self, other: &Self, gap: f64) -> bool {
        let (few, many) =
            if self.mesh.corners.len() <= other.mesh.corners.len() { (self, other) } else { (other, self) };
        let reach = gap + ROUNDING;
        let meets = |(_, a): (usize, Triangle)| many.near(around(a), reach).any(|(_, b)| are_within(a, b, reach));
        // Where the surfaces are apart, each solid is wholly inside or wholly outside.
        let is_inside = |inner: &Self, outer: &Self| {
            inner.mesh.solids().filter_map(|mut solid| solid.next()).any(|[corner, ..]| outer.holds(corner))
        };
        few.near(many.bounds, reach).any(meets) || is_inside(few, many) || is_inside(many, few)
    }

    /// Whether an odd number of faces lie both over and under a point: of one solid, or of all, which may be closed only together.
    pub fn holds(&self, point: DVec3) -> bool {
        let (point, Bounds { min, max }) = (point + NUDGE, self.bounds);
        if point.cmplt(min).any() || point.cmpgt(max).any() {
            return false;
        }
        let (mut solids, mut all) = (FxHashMap::<usize, [bool; 2]>::default(), [false; 2]);
        for (at, triangle) in self.near(Bounds::between(point.with_z(min.z), point.with_z(max.z)), 0.0) {
            if let Some(height) = height_over(point, triangle) {
                let (solid, side) =
                    (self.mesh.ends.partition_point(|&end| end as usize <= at), usize::from(height > 0.0));
                solids.entry(solid).or_default()[side] ^= true;
                all[side] ^= true;
            }
        }
        solids.into_values().chain([all]).any(|odd| odd == [true; 2])
    }

    /// The middle of its box or, where a bent body does not hold that, a point at that height over its largest face.
    pub fn middle(&self) -> DVec3 {
        let centre = self.bounds.min.midpoint(self.bounds.max);
        let cover = |[a, b, c]: &Triangle| (*b - *a).cross(*c - *a).z.abs();
        let largest = self.mesh.triangles().max_by(|a, b| cover(a).total_cmp(&cover(b)));
        let aside = largest.map(|[a, b, c]| ((a + b + c) / 3.0).with_z(centre.z));
        [centre].into_iter().chain(aside).find(|&point| self.holds(point)).unwrap_or(centre)
    }

    /// The triangles whose boxes come within `reach` of a box, with their positions.
    fn near(&self, Bounds { min, max }: Bounds, reach: f64) -> impl Iterator<Item = (usize, Triangle)> {
        let tree = self.tree.get_or_init(|| {
            let boxes =
                self.mesh.triangles().map(around).map(|one| Rectangle::from_corners(one.min.into(), one.max.into()));
            RTree::bulk_load(boxes.zip(0..).map(|(corners, at)| GeomWithData::new(corners, at)).collect())
        });
        let found =
            tree.locate_in_envelope_intersecting(AABB::from_corners((min - reach).into(), (max + reach).into()));
        found.map(|entry| (entry.data, self.mesh.corners[entry.data].map(|corner| self.mesh.vertices[corner as usize])))
    }
}

fn around([a, b, c]: Triangle) -> Bounds {
    Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }
}

fn edges([a, b, c]: Triangle) -> [[DVec3; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// How far over a point its plumb line meets a triangle, if it does.
fn height_over(point: DVec3, triangle: Triangle) -> Option<f64> {
    let [a, b, c] = triangle.map(|corner| corner - point);
    let weights = DVec3::new(b.xy().perp_dot(c.xy()), c.xy().perp_dot(a.xy()), a.xy().perp_dot(b.xy()));
    let is_met = weights.min_element() > 0.0 || weights.max_element() < 0.0;
    is_met.then(|| weights.dot(DVec3::new(a.z, b.z, c.z)) / weights.element_sum())
}

/// Two triangles are nearest at two edges or at a corner and a face, unless an edge of one runs through the other.
fn are_within(a: Triangle, b: Triangle, reach: f64) -> bool {
    let reaches_face = |one: Triangle, face: Triangle| {
        let Some(normal) = (face[1] - face[0]).cross(face[2] - face[0]).try_normalize() else { return false };
        let is_over = |point: DVec3| edges(face).iter().all(|&[p, q]| (q - p).cross(point - p).dot(normal) >= 0.0);
        edges(one).into_iter().any(|[p, q]| {
            let (from, to) = ((p - face[0]).dot(normal), (q - face[0]).dot(normal));
            from.abs() <= reach && is_over(p) || from * to < 0.0 && is_over(p.lerp(q, from / (from - to)))
        })
    };
    reaches_face(a, b)
        || reaches_face(b, a)
        || edges(a).into_iter().any(|one| edges(b).into_iter().any(|other| distance(one, other) <= reach))
}

/// Between two segments, which may be parallel or have no length.
fn distance([p, p_end]: [DVec3; 2], [q, q_end]: [DVec3; 2]) -> f64 {
    let (u, v, w) = (p_end - p, q_end - q, p - q);
    let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 0.0 };
    let first = share(u.dot(v) * v.dot(w) - v.dot(v) * u.dot(w), u.cross(v).length_squared());
    let on_other = share(v.dot(w + u * first), v.dot(v));
    let on_own = share(u.dot(v * on_other - w), u.dot(u));
    (w + u * on_own - v * on_other).length()
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn boxes() -> impl Strategy<Value = Bounds> {
        let metres = |tenths: [u8; 3]| DVec3::from(tenths.map(|tenths| f64::from(tenths) / 10.0));
        let (corner, size) = (prop::array::uniform3(0..8_u8), prop::array::uniform3(1..14_u8));
        (corner, size).prop_map(move |(min, size)| Bounds { min: metres(min), max: metres(min) + metres(size) })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        /// The distance of two boxes is known, and stays as both are turned and moved far away.
        #[test]
        fn turned_boxes_touch_as_their_distance_says(a in boxes(), b in boxes(), turn in prop::array::uniform3(0.0..2.0), gap in 0..3_u8) {
            let gap = f64::from(gap) * 0.125;
            let apart = (a.min - b.max).max(b.min - a.max).max(DVec3::ZERO).length();
            let [a, b] = [a, b].map(|bounds| {
                let mut mesh = Mesh::cuboid(bounds);
                mesh.vertices.iter_mut().for_each(|vertex| *vertex = DQuat::from_scaled_axis(turn.into()) * *vertex + 2.6e6);
                IndexedMesh::new(Arc::new(mesh)).unwrap()
            });
            prop_assert_eq!([a.touches(&b, gap), b.touches(&a, gap)], [apart <= gap + ROUNDING; 2]);
            prop_assert!(a.holds(a.middle()));
        }
    }
}
