//! One numbering for the nodes of all three versions: the base's own, followed by those that the sides inserted.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::history::delta::{changed_pairs, is_bookkeeping};
use crate::history::graph::{Graph, Node};
use crate::history::matching::Matching;
use crate::history::term::Term;

/// Three things of a kind come in the order base, ours, theirs. A `version` is such a position, a `side` is 0 or 1.
pub(super) const BASE: usize = 0;

pub(super) struct Union<'a> {
    pub base: &'a Graph<'a>,
    /// Ours, then theirs.
    pub sides: [Version<'a>; 2],
}

pub(super) struct Version<'a> {
    pub graph: &'a Graph<'a>,
    /// For each node of the graph, its number in the union.
    shared: Vec<Node>,
    /// The other way round.
    local: Vec<Option<Node>>,
    /// The nodes of the union that this side changed or inserted.
    pub touched: BTreeSet<Node>,
    /// The nodes of the base in which it changed more than ids, noise and members.
    pub edited: Vec<Node>,
    /// The edited parts, and the parts above them. To change one is to change whatever refers to it.
    pub reworked: FxHashSet<Node>,
    /// The edges that the base does not have: from, attribute, to.
    pub new_edges: Vec<(Node, u16, Node)>,
}

impl<'a> Union<'a> {
    pub fn new(base: &'a Graph<'a>, ours: &'a Graph<'a>, theirs: &'a Graph<'a>) -> Self {
        let (to_ours, to_theirs) = rayon::join(|| Matching::new(base, ours), || Matching::new(base, theirs));
        let inserts =
            |graph: &Graph<'_>, matching: &Matching| graph.nodes().any(|node| matching.old_of(node).is_none());
        let across = (inserts(ours, &to_ours) && inserts(theirs, &to_theirs)).then(|| Matching::new(ours, theirs));
        let mut count = base.len() as Node;
        let mut fresh = || {
            count += 1;
            count - 1
        };
        let of_ours: Vec<_> = ours.nodes().map(|node| to_ours.old_of(node).unwrap_or_else(&mut fresh)).collect();
        // What both sides inserted in one place is one node. Unequal plain values stay apart, as each may be shared.
        let twin = |node| {
            let our = across.as_ref()?.old_of(node).filter(|&our| to_ours.old_of(our).is_none())?;
            (!ours.class(our).is_value || ours.content(our) == theirs.content(node)).then(|| of_ours[our as usize])
        };
        let of_theirs = theirs
            .nodes()
            .map(|node| to_theirs.old_of(node).or_else(|| twin(node)).unwrap_or_else(&mut fresh))
            .collect();
        let sides = rayon::join(
            || Version::new(base, ours, &to_ours, of_ours, count),
            || Version::new(base, theirs, &to_theirs, of_theirs, count),
        );
        let mut union = Self { base, sides: sides.into() };
        for side in 0..2 {
            let touched = union.sides[side].touched.iter().copied();
            union.sides[side].edited = touched.filter(|&node| union.is_edited(side, node)).collect();
            union.sides[side].reworked = union.reworked(side);
        }
        union
    }

    /// Whether a node of the base has other content on a side.
    fn differs(&self, side: usize, node: Node) -> bool {
        let differs = |(graph, local): (&Graph<'_>, Node)| graph.content(local) != self.base.content(node);
        self.is_in_base(node) && self.find(side + 1, node).is_some_and(differs)
    }

    fn is_edited(&self, side: usize, node: Node) -> bool {
        self.differs(side, node) && {
            let (old, new) = (self.base.terms_as(node, |node| node), self.sides[side].terms(node).unwrap_or_default());
            let is_edit = |(at, (old, new)): (usize, (&Term, &Term))| {
                !old.is_near(new) && !is_bookkeeping(self.base, node, at) && !self.is_membership(node, at)
            };
            let is_recast = |(graph, local): (&Graph<'_>, Node)| graph.kind(local) != self.base.kind(node);
            self.find(side + 1, node).is_some_and(is_recast) || old.iter().zip(&new).enumerate().any(is_edit)
        }
    }

    fn reworked(&self, side: usize) -> FxHashSet<Node> {
        let (own, other) = (&self.sides[side], &self.sides[1 - side]);
        let is_part =
            |node| !self.base.is_primary(node) && (!self.base.class(node).is_common || other.local(node).is_none());
        let (mut stack, mut found) = (own.edited.clone(), FxHashSet::default());
        while let Some(node) = stack.pop() {
            if self.differs(side, node) && is_part(node) && found.insert(node) {
                let parents = own.local(node).into_iter().flat_map(|local| own.graph.referrers(local));
                stack.extend(parents.map(|&parent| own.shared(parent)));
            }
        }
        found
    }

    pub fn len(&self) -> usize {
        self.sides[0].local.len()
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.len() as Node
    }

    pub fn is_in_base(&self, node: Node) -> bool {
        (node as usize) < self.base.len()
    }

    /// Whether both sides have a node as the base has it.
    pub fn is_as_it_was(&self, node: Node) -> bool {
        self.sides.iter().all(|side| side.local(node).is_some() && !side.touched.contains(&node))
    }

    /// The side that still has a node which the other one deleted.
    pub fn keeper(&self, node: Node) -> Option<usize> {
        let [ours, theirs] = self.sides.each_ref().map(|side| side.local(node).is_some());
        (self.is_in_base(node) && ours != theirs).then_some(usize::from(theirs))
    }

    pub fn graph(&self, version: usize) -> &'a Graph<'a> {
        if version == BASE { self.base } else { self.sides[version - 1].graph }
    }

    /// The number in the union of a version's node.
    pub fn shared(&self, version: usize, local: Node) -> Node {
        if version == BASE { local } else { self.sides[version - 1].shared(local) }
    }

    /// The graph of a version, with a node's number there.
    pub fn find(&self, version: usize, node: Node) -> Option<(&'a Graph<'a>, Node)> {
        let local = match version {
            BASE => self.is_in_base(node).then_some(node),
            _ => self.sides[version - 1].local(node),
        };
        Some((self.graph(version), local?))
    }

    /// The first graph that has a node, with its number there.
    pub fn place(&self, node: Node) -> (&'a Graph<'a>, Node) {
        (0..3).find_map(|version| self.find(version, node)).expect("every node of the union comes from a version")
    }

    /// The identity of an object, the content of any other node.
    pub fn mark(&self, node: Node) -> u64 {
        let (graph, local) = self.place(node);
        graph.mark(local)
    }

    /// The same as a version has it.
    pub fn mark_in(&self, version: usize, node: Node) -> u64 {
        self.find(version, node).map_or_else(|| self.mark(node), |(graph, local)| graph.mark(local))
    }

    /// Whether it stays without being referred to.
    pub fn stands_alone(&self, node: Node) -> bool {
        (1..3)
            .filter_map(|version| self.find(version, node))
            .any(|(graph, at)| graph.is_primary(at) || graph.is_top(at))
    }

    /// Whether the attribute is the set of things that a relationship or a layer applies to.
    pub fn is_membership(&self, node: Node, position: usize) -> bool {
        let (graph, local) = self.place(node);
        let is_named_so = |name: &str| name.starts_with("Related") || name == "AssignedItems";
        graph.is_set(local, position) && graph.is_top(local) && is_named_so(&graph.attribute_name(local, position))
    }
}

impl<'a> Version<'a> {
    fn new(base: &Graph<'_>, graph: &'a Graph<'a>, matching: &Matching, shared: Vec<Node>, count: Node) -> Self {
        let mut local = vec![None; count as usize];
        graph.nodes().for_each(|node| local[shared[node as usize] as usize] = Some(node));
        let changed = changed_pairs(base, graph, matching).into_iter().map(|(_, node)| node);
        let (mut touched, mut new_edges) = (BTreeSet::new(), Vec::new());
        for node in changed.chain(graph.nodes().filter(|&node| matching.old_of(node).is_none())) {
            let known: FxHashSet<_> = matching.old_of(node).into_iter().flat_map(|old| base.children(old)).collect();
            let from = shared[node as usize];
            let edges = graph.edges(node).iter().map(|edge| (from, edge.attribute, shared[edge.to as usize]));
            new_edges.extend(edges.filter(|(.., to)| !known.contains(to)));
            touched.insert(from);
        }
        Self { graph, shared, local, touched, edited: Vec::new(), reworked: FxHashSet::default(), new_edges }
    }

    pub fn local(&self, node: Node) -> Option<Node> {
        *self.local.get(node as usize)?
    }

    pub fn shared(&self, local: Node) -> Node {
        self.shared[local as usize]
    }

    pub fn terms(&self, node: Node) -> Option<Vec<Term>> {
        Some(self.graph.terms_as(self.local(node)?, |local| self.shared(local)))
    }
}
