//! Fills a face between the nodes on its sides: with a grid of quadrangles where it can, and else with triangles.

use geo::{Contains, LineString, Point, Polygon};
use glam::{DVec2, DVec3};
use smallvec::smallvec;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::Nodes;
use super::wire::{Finder, Wire};
use crate::structural::system::{Panel, TOLERANCE};

/// A face in the coordinates of its plane.
pub(super) struct Flat {
    origin: DVec3,
    axes: [DVec3; 3],
    polygon: Polygon,
}

struct Vertex(usize, DVec2);

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.1.x, self.1.y)
    }
}

impl Flat {
    pub fn of(panel: &Panel) -> Self {
        let (origin, normal) = (panel.0[0][0], panel.normal());
        let x = (panel.0[0][1] - origin).reject_from_normalized(normal).normalize();
        let flat = Self { origin, axes: [x, normal.cross(x), normal], polygon: Polygon::empty() };
        let mut rings =
            panel.0.iter().map(|ring| LineString::from_iter(ring.iter().map(|&one| flat.project(one).to_array())));
        let polygon = rings.next().map_or(Polygon::empty(), |outline| Polygon::new(outline, rings.collect()));
        Self { polygon, ..flat }
    }

    /// On a grid of nanometres, so that points on a straight side make no slivers of rounding.
    fn project(&self, point: DVec3) -> DVec2 {
        (DVec2::from([0, 1].map(|at| (point - self.origin).dot(self.axes[at]))) * 1e9).round() / 1e9
    }

    pub fn holds(&self, point: DVec3) -> bool {
        (point - self.origin).dot(self.axes[2]).abs() < 10.0 * TOLERANCE
            && self.polygon.contains(&Point::from(self.project(point).to_array()))
    }
}

/// `sides` are the chains of the panel's sides, and `lines` finds the nodes of all lines. None if the outline crosses itself.
pub(super) fn fill(
    wire: &mut Wire,
    lines: &Finder,
    panel: &Panel,
    sides: &[Vec<usize>],
    divisions: usize,
) -> Option<Vec<Nodes>> {
    let (flat, on_sides) = (Flat::of(panel), rustc_hash::FxHashSet::from_iter(sides.iter().flatten().copied()));
    let mut inner = lines.near(&panel.0[0]);
    inner.retain(|node| !on_sides.contains(node) && flat.holds(wire.nodes[*node]));
    let turns_left = |at: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| panel.0[0][(at + step) % 4]);
        (b - a).normalize().cross((c - b).normalize()).dot(flat.axes[2]) > 0.1
    };
    let cells = match sides {
        [a, b, c, d] if inner.is_empty() && a.len() == c.len() && b.len() == d.len() && (0..4).all(turns_left) => {
            quadrangles(wire, [a, b, c, d])
        }
        _ => triangles(wire, &flat, sides, &inner, divisions)?,
    };
    let area: f64 = cells.iter().map(|cell| super::size(&wire.nodes, cell)).sum();
    ((area / panel.area() - 1.0).abs() < 0.01).then_some(cells)
}

/// Transfinite interpolation between four sides, which run round the face.
fn quadrangles(wire: &mut Wire, [bottom, right, top, left]: [&Vec<usize>; 4]) -> Vec<Nodes> {
    let (columns, rows) = (bottom.len() - 1, right.len() - 1);
    let mut node = |i: usize, j: usize| {
        let round = [bottom[i], top[columns - i], left[rows - j], right[j]];
        if let Some(side) = [j == 0, j == rows, i == 0, i == columns].iter().position(|&is_on_it| is_on_it) {
            return round[side];
        }
        let [below, above, before, after] = round.map(|node| wire.nodes[node]);
        let [a, b, c, d] = [bottom, right, top, left].map(|side| wire.nodes[side[0]]);
        let (u, v) = (i as f64 / columns as f64, j as f64 / rows as f64);
        wire.add(below.lerp(above, v) + before.lerp(after, u) - a.lerp(b, u).lerp(d.lerp(c, u), v))
    };
    let grid = Vec::from_iter((0..=rows).map(|j| Vec::from_iter((0..=columns).map(|i| node(i, j)))));
    let cell = |i: usize, j: usize| smallvec![grid[j][i], grid[j][i + 1], grid[j + 1][i + 1], grid[j + 1][i]];
    (0..rows).flat_map(|j| (0..columns).map(move |i| (i, j))).map(|(i, j)| cell(i, j)).collect()
}

fn triangles(
    wire: &mut Wire,
    flat: &Flat,
    sides: &[Vec<usize>],
    inner: &[usize],
    divisions: usize,
) -> Option<Vec<Nodes>> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Vertex>::new();
    let vertex = |wire: &Wire, node: usize| Vertex(node, flat.project(wire.nodes[node]));
    for pair in sides.iter().flat_map(|side| side.windows(2)) {
        let (from, to) = (mesh.insert(vertex(wire, pair[0])).ok()?, mesh.insert(vertex(wire, pair[1])).ok()?);
        mesh.can_add_constraint(from, to).then(|| mesh.add_constraint(from, to))?;
    }
    inner.iter().try_for_each(|&node| mesh.insert(vertex(wire, node)).ok().map(drop))?;

    let given = Finder::new(mesh.vertices().map(|one| (one.data().0, wire.nodes[one.data().0])));
    let places = mesh.vertices().map(|one| one.data().1);
    let (low, high) = places.fold((DVec2::MAX, DVec2::MIN), |(low, high), one| (low.min(one), high.max(one)));
    let step = (high - low) / divisions as f64;
    for (i, j) in (1..divisions).flat_map(|i| (1..divisions).map(move |j| (i, j))) {
        let at = low + step * DVec2::new(i as f64, j as f64);
        let place = flat.origin + flat.axes[0] * at.x + flat.axes[1] * at.y;
        let is_clear =
            given.nearest(place).is_none_or(|node| wire.nodes[node].distance(place) > 0.6 * step.min_element());
        if is_clear && flat.holds(place) {
            let node = wire.add(place);
            mesh.insert(vertex(wire, node)).ok()?;
        }
    }
    let cells = mesh.inner_faces().map(|face| Nodes::from_iter(face.vertices().map(|one| one.data().0)));
    let is_real = |cell: &Nodes| {
        let corners = [0, 1, 2].map(|at| wire.nodes[cell[at]]);
        let longest = (0..3).map(|at| corners[at].distance(corners[(at + 1) % 3])).fold(0.0, f64::max);
        super::size(&wire.nodes, cell) > longest * TOLERANCE && flat.holds(corners.iter().sum::<DVec3>() / 3.0)
    };
    Some(cells.filter(is_real).collect())
}
