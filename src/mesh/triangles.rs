//! A mesh, and what can be asked of one.

use glam::{BVec3, DMat3, DVec3};

pub(crate) type Triangle = [DVec3; 3];

/// In metres and world coordinates. It has at least one triangle.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mesh {
    pub(super) vertices: Vec<DVec3>,
    pub(super) corners: Vec<[u32; 3]>,
    /// Where the triangles of each solid end.
    pub(super) ends: Vec<u32>,
    /// False where an opening or a cut was left out or approximated.
    pub is_exact: bool,
}

/// A box along the world's axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::joined)
    }

    pub fn between(a: DVec3, b: DVec3) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn height(self) -> f64 {
        self.max.z - self.min.z
    }

    /// How much height the two have in common. It is negative where they are apart.
    pub fn common_height(self, other: Self) -> f64 {
        self.max.z.min(other.max.z) - self.min.z.max(other.min.z)
    }
}

impl Mesh {
    /// The solids of several meshes as one.
    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let mut all = Self { vertices: Vec::new(), corners: Vec::new(), ends: Vec::new(), is_exact: true };
        for part in parts {
            let (vertices, triangles) = (all.vertices.len() as u32, all.corners.len() as u32);
            all.vertices.extend(&part.vertices);
            all.corners.extend(part.corners.iter().map(|corners| corners.map(|corner| corner + vertices)));
            all.ends.extend(part.ends.iter().map(|end| end + triangles));
            all.is_exact &= part.is_exact;
        }
        (!all.corners.is_empty()).then_some(all)
    }

    pub fn cuboid(Bounds { min, max }: Bounds) -> Self {
        let corner = |at: u32| DVec3::select(BVec3::new(at & 1 > 0, at & 2 > 0, at & 4 > 0), max, min);
        let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let corners = faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
        Self { vertices: (0..8).map(corner).collect(), corners, ends: vec![12], is_exact: false }
    }

    /// With all that is higher pressed down to a height.
    pub fn pressed(&self, top: f64) -> Self {
        let vertices = self.vertices.iter().map(|vertex| vertex.with_z(vertex.z.min(top))).collect();
        Self { vertices, corners: self.corners.clone(), ends: self.ends.clone(), is_exact: false }
    }

    pub fn vertices(&self) -> &[DVec3] {
        &self.vertices
    }

    /// For each triangle, the positions of its corners in `vertices`.
    pub fn corners(&self) -> &[[u32; 3]] {
        &self.corners
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().copied()).unwrap_or_default()
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> + Clone {
        self.placed(&self.corners)
    }

    /// The triangles of each solid.
    pub fn solids(&self) -> impl Iterator<Item = impl Iterator<Item = Triangle> + Clone> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| self.placed(&self.corners[start as usize..end as usize]))
    }

    fn placed<'a>(&'a self, corners: &'a [[u32; 3]]) -> impl Iterator<Item = Triangle> + Clone {
        corners.iter().map(|corners| corners.map(|corner| self.vertices[corner as usize]))
    }

    /// None unless it is closed. Exporters split one surface into several items, so those may be closed only together.
    pub fn volume(&self) -> Option<f64> {
        self.solids().map(enclosed).sum::<Option<f64>>().or_else(|| enclosed(self.triangles()))
    }

    /// Where the segment between two points meets the surface, as shares of its length.
    pub fn hits(&self, from: DVec3, to: DVec3) -> impl Iterator<Item = f64> {
        let (way, span) = (to - from, Bounds::between(from, to));
        self.triangles().filter_map(move |[a, b, c]| {
            if a.max(b).max(c).cmplt(span.min).any() || a.min(b).min(c).cmpgt(span.max).any() {
                return None;
            }
            let (ab, ac, start) = (b - a, c - a, from - a);
            let (across, up) = (way.cross(ac), start.cross(ab));
            let scale = Some(ab.dot(across)).filter(|scale| scale.abs() > 1e-12)?;
            let (u, v, share) = (start.dot(across) / scale, way.dot(up) / scale, ac.dot(up) / scale);
            (u >= -1e-9 && v >= -1e-9 && u + v <= 1.0 + 1e-9 && (0.0..=1.0).contains(&share)).then_some(share)
        })
    }

    /// The lines in which a level plane cuts the surface.
    pub fn section(&self, height: f64) -> impl Iterator<Item = [DVec3; 2]> {
        self.triangles().filter_map(move |corners| section_of(corners, height))
    }
}

pub(crate) fn section_of([a, b, c]: Triangle, height: f64) -> Option<[DVec3; 2]> {
    let crossing = [(a, b), (b, c), (c, a)].into_iter().filter(|(p, q)| (p.z <= height) != (q.z <= height));
    let mut points = crossing.map(|(p, q)| p.lerp(q, (height - p.z) / (q.z - p.z)));
    Some([points.next()?, points.next()?])
}

/// The volume inside a surface, if it is closed.
///
/// Counting edges would fail where one edge meets two. But by the divergence theorem, the faces of a closed surface
/// cancel out, and each axis gives the same volume.
fn enclosed(triangles: impl Iterator<Item = Triangle> + Clone) -> Option<f64> {
    const TOLERANCE: f64 = 2e-3;
    let around = Bounds::of(triangles.clone().flatten())?;
    let (mut flux, mut sum, mut surface) = (DMat3::ZERO, DVec3::ZERO, 0.0);
    for [a, b, c] in triangles {
        let (area, centre) = ((b - a).cross(c - a) / 2.0, (a + b + c) / 3.0 - around.min.midpoint(around.max));
        flux += DMat3::from_cols(centre * area.x, centre * area.y, centre * area.z);
        (sum, surface) = (sum + area, surface + area.length());
    }
    let volume = (flux.x_axis.x + flux.y_axis.y + flux.z_axis.z) / 3.0;
    let is_even = flux.abs_diff_eq(DMat3::IDENTITY * volume, volume.abs() * 5.0 * TOLERANCE);
    (is_even && volume.abs() > 1e-9 && sum.length() <= surface * TOLERANCE).then_some(volume.abs())
}
