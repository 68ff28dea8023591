//! The floor of a room at one level, and walking straight across it.

use geo::orient::Direction;
use geo::{Area, BooleanOps, MultiPolygon, Orient, Simplify};
use glam::{DVec2, DVec3};
use rstar::primitives::Line;
use rstar::{AABB, RTree, SelectionFunction};

use crate::building::RoomId;
use crate::building::geometry::{edges, grown, nearest, rings, vector};

/// Lines of sight start this far inside the outline, so that none runs along an edge.
const INSET: f64 = 0.01;
/// How far the outline is straightened, which spares most corners of a round column.
const STRAIGHTNESS: f64 = 0.004;
/// Nobody gets through less.
const NECK: f64 = 0.3;
/// How far one is taken to get on a landing.
const LANDING: f64 = 10.0;
/// A separate part of a room that is smaller than this, in m², is a sliver that nobody stands in.
const LEAST_PART: f64 = 0.1;

/// A place on a floor, or just beside it as the middle of a door is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub floor: usize,
    /// From where distances count.
    pub at: DVec3,
    /// The nearest point that is well inside the outline.
    pub inside: DVec2,
}

pub(super) struct Floor {
    pub id: usize,
    pub room: RoomId,
    pub height: f64,
    /// False for a landing high in a room, of which the model does not say how far it reaches.
    pub is_real: bool,
    pub outline: MultiPolygon,
    inner: MultiPolygon,
    edges: RTree<Line<[f64; 2]>>,
}

impl Floor {
    pub fn new(id: usize, room: RoomId, height: f64, is_real: bool, plan: &MultiPolygon) -> Self {
        let largest = plan.iter().map(Area::unsigned_area).fold(0.0, f64::max);
        let parts = plan.iter().filter(|part| part.unsigned_area() >= LEAST_PART.min(largest));
        let outline = parts.cloned().collect::<MultiPolygon>().simplify(STRAIGHTNESS);
        let outline = without_necks(outline);
        let inner = grown(&outline, -INSET).orient(Direction::Default);
        Self {
            id,
            room,
            height,
            is_real,
            edges: RTree::bulk_load(edges(&outline).map(|[a, b]| Line::new(a.into(), b.into())).collect()),
            outline,
            inner,
        }
    }

    pub fn corner_count(&self) -> usize {
        self.edges.size()
    }

    pub fn spot(&self, at: DVec3) -> Option<Spot> {
        Some(Spot { floor: self.id, at, inside: nearest(&self.inner, at.truncate())? })
    }

    /// The corners that one walks round.
    pub fn turning_points(&self) -> impl Iterator<Item = Spot> {
        let of_ring = |ring: &geo::LineString| {
            let corners: Vec<DVec2> = ring.coords().skip(1).copied().map(vector).collect();
            let at = |position: usize| corners[position % corners.len()];
            let turns_right = |&position: &usize| {
                (at(position + 1) - at(position)).perp_dot(at(position + 2) - at(position + 1)) < 0.0
            };
            (0..corners.len()).filter(turns_right).map(|position| at(position + 1)).collect::<Vec<_>>()
        };
        rings(&self.inner).flat_map(of_ring).map(|inside| Spot {
            floor: self.id,
            at: inside.extend(self.height),
            inside,
        })
    }

    pub fn corners_to_start_from(&self) -> impl Iterator<Item = Spot> {
        edges(&self.outline).filter_map(|[corner, _]| self.spot(corner.extend(self.height)))
    }

    pub fn is_in_sight(&self, from: DVec2, to: DVec2) -> bool {
        let way = to - from;
        let crosses = |edge: &Line<[f64; 2]>| {
            let (a, b) = (DVec2::from(edge.from), DVec2::from(edge.to));
            (way.perp_dot(a - from) <= 0.0) != (way.perp_dot(b - from) <= 0.0)
                && ((b - a).perp_dot(from - a) <= 0.0) != ((b - a).perp_dot(to - a) <= 0.0)
        };
        (self.is_real || way.length() <= LANDING)
            && !self.edges.locate_with_selection_function(Sight { from, to }).any(crosses)
    }
}

/// Looks only into the boxes that a segment passes.
struct Sight {
    from: DVec2,
    to: DVec2,
}

impl SelectionFunction<Line<[f64; 2]>> for Sight {
    fn should_unpack_parent(&self, around: &AABB<[f64; 2]>) -> bool {
        let (low, high, way) = (DVec2::from(around.lower()), DVec2::from(around.upper()), self.to - self.from);
        self.from.max(self.to).cmpge(low).all()
            && self.from.min(self.to).cmple(high).all()
            && way.perp_dot(low.midpoint(high) - self.from).abs() <= way.perp().abs().dot(high - low) / 2.0 + 1e-6
    }
}

/// The outline in parts, where only a neck that nobody gets through joins them.
fn without_necks(outline: MultiPolygon) -> MultiPolygon {
    let large = |shape: &MultiPolygon| {
        shape.iter().filter(|part| part.unsigned_area() >= 1.0).cloned().collect::<MultiPolygon>()
    };
    let cores = large(&grown(&outline, -NECK / 2.0));
    if cores.0.len() > large(&outline).0.len() { grown(&cores, NECK / 2.0).intersection(&outline) } else { outline }
}
