//! Nodes that only the result has. They are numbered after those of the union, and merged when they are reached.

use rustc_hash::{FxHashMap, FxHashSet};

use super::conflict::ConflictSite;
use super::{Instance, Merger};
use crate::history::graph::Node;
use crate::history::hash::{self, mix};
use crate::history::term::Term;

const ID_DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/// The node of each version that a copy is merged from.
type Sources = [Option<Node>; 3];

#[derive(Default)]
pub(super) struct Copies {
    /// For each copy, with the place that its conflicts are at.
    sources: Vec<(Sources, ConflictSite)>,
    known: FxHashMap<Sources, Node>,
    /// The GlobalIds that are taken. Filled when the first new one is needed.
    ids: FxHashSet<String>,
    /// Copies that nothing refers to, and that have not been reached yet.
    pub tops: Vec<Node>,
}

impl<'a> Merger<'a> {
    /// How many nodes there are with the copies.
    pub(super) fn len(&self) -> usize {
        self.union.len() + self.copies.sources.len()
    }

    /// A node that holds what a side has there: a copy, if the other side changed it for those that it gives it to.
    pub(super) fn as_it_is(&mut self, side: usize, node: Node) -> Node {
        let union = self.union;
        let Some(((own, here), (other, there))) = union.find(side + 1, node).zip(union.find(2 - side, node)) else {
            return node;
        };
        let is_changed = match union.is_in_base(node) {
            true => union.sides[1 - side].reworked.contains(&node),
            false => !own.is_primary(here) && !own.class(here).is_common,
        };
        if !is_changed || own.content(here) == other.content(there) {
            return node;
        }
        self.blend(&ConflictSite::of(node), std::array::from_fn(|version| (version == side + 1).then_some(node)))
    }

    /// The node that is merged from these, which need not be one node of the union.
    pub(super) fn blend(&mut self, place: &ConflictSite, sources: Sources) -> Node {
        let next = self.len() as Node;
        *self.copies.known.entry(sources).or_insert_with(|| {
            self.copies.sources.push((sources, place.clone()));
            next
        })
    }

    /// What a node, which may be a copy, is in each version.
    pub(super) fn sources(&self, node: Node) -> Sources {
        (node as usize).checked_sub(self.union.len()).map_or([Some(node); 3], |copy| self.copies.sources[copy].0)
    }

    /// Adds an instance that nothing refers to, and that is like `original`.
    pub(super) fn add_top(&mut self, instance: Instance<'a>, original: Node) {
        let node = self.len() as Node;
        self.copies.sources.push(([Some(original); 3], ConflictSite::of(original)));
        self.copies.tops.push(node);
        self.instances.insert(node, instance);
    }

    /// Merges a copy. None for a node of the union.
    pub(super) fn copy(&mut self, copy: Node) -> Option<Instance<'a>> {
        let union = self.union;
        let (sources, place) = self.copies.sources[(copy as usize).checked_sub(union.len())?].clone();
        let mut instance = self.combine(&place, sources, &[]);
        let (version, node) = (1..3).find_map(|version| Some((version, sources[version]?)))?;
        let (graph, local) = union.find(version, node)?;
        if graph.class(local).is_rooted {
            self.renew_id(&mut instance, graph.content(local));
        }
        for &style in graph.referrers(local).iter().filter(|&&top| graph.class_name(top) == "IfcStyledItem") {
            let terms = graph.terms_as(style, |to| if to == local { copy } else { union.shared(version, to) });
            self.add_top((graph.class_name(style), terms), union.shared(version, style));
        }
        Some(instance)
    }

    /// Gives a copy a GlobalId that no version has, and that is the same whenever this merge is made.
    pub(super) fn renew_id(&mut self, (_, terms): &mut Instance<'_>, seed: u64) {
        let (union, ids) = (self.union, &mut self.copies.ids);
        if ids.is_empty() {
            let graphs = (0..3).map(|version| union.graph(version));
            ids.extend(
                graphs.flat_map(|graph| graph.nodes().filter_map(|node| graph.global_id(node))).map(String::from),
            );
        }
        let Some(term) = terms.first_mut() else { return };
        let seed = mix(seed, hash::text(&term.to_step(&u64::from)));
        let id = |attempt: u64| -> String {
            let bits = u128::from(mix(seed, 2 * attempt)) << 64 | u128::from(mix(seed, 2 * attempt + 1));
            (0..22).rev().map(|digit| char::from(ID_DIGITS[(bits >> (6 * digit)) as usize % 64])).collect()
        };
        *term = (0..u64::MAX).map(id).find(|id| ids.insert(id.clone())).map_or(Term::Null, Term::Text);
    }
}
