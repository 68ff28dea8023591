//! One numbering for the nodes of all three versions: the base's own, followed by those that the sides inserted.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::history::delta::changed_pairs;
use crate::history::graph::{Graph, Node};
use crate::history::matching::Matching;
use crate::history::term::Term;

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
    /// The edges that the base does not have: from, attribute, to.
    pub new_edges: Vec<(Node, u16, Node)>,
}

impl<'a> Union<'a> {
    pub fn new(base: &'a Graph<'a>, ours: &'a Graph<'a>, theirs: &'a Graph<'a>) -> Self {
        let ((mut to_ours, mut to_theirs), across) = rayon::join(
            || rayon::join(|| Matching::new(base, ours), || Matching::new(base, theirs)),
            || Matching::new(ours, theirs),
        );
        let (by_ours, by_theirs) = (borrowed_values(base, ours, &to_ours), borrowed_values(base, theirs, &to_theirs));
        separate_if_changed(base, ours, &mut to_ours, by_theirs);
        separate_if_changed(base, theirs, &mut to_theirs, by_ours);

        let mut count = base.len() as Node;
        let mut fresh = || {
            count += 1;
            count - 1
        };
        let of_ours: Vec<_> = ours.nodes().map(|node| to_ours.old_of(node).unwrap_or_else(&mut fresh)).collect();
        // What both sides inserted in one place is one node. Unequal plain values stay apart, as each may be shared.
        let twin = |node| {
            let our = across.old_of(node).filter(|&our| to_ours.old_of(our).is_none())?;
            (!ours.class(our).is_value || ours.content(our) == theirs.content(node)).then(|| of_ours[our as usize])
        };
        let of_theirs = theirs
            .nodes()
            .map(|node| to_theirs.old_of(node).or_else(|| twin(node)).unwrap_or_else(&mut fresh))
            .collect();
        let sides = [
            Version::new(base, ours, &to_ours, of_ours, count),
            Version::new(base, theirs, &to_theirs, of_theirs, count),
        ];
        Self { base, sides }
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

    /// The graphs that have a node, with its number there.
    fn places(&self, node: Node) -> impl Iterator<Item = (&'a Graph<'a>, Node)> {
        let sides = self.sides.iter().filter_map(move |side| Some((side.graph, side.local(node)?)));
        self.is_in_base(node).then_some((self.base, node)).into_iter().chain(sides)
    }

    /// The first graph that has a node, with its number there.
    pub fn place(&self, node: Node) -> (&'a Graph<'a>, Node) {
        self.places(node).next().expect("every node of the union comes from a version")
    }

    /// Whether it stays without being referred to.
    pub fn stands_alone(&self, node: Node) -> bool {
        let mut sides = self.sides.iter().filter_map(|side| Some((side.graph, side.local(node)?)));
        sides.any(|(graph, local)| graph.is_primary(local) || graph.is_top(local))
    }

    /// Whether the attribute is the set of things that a relationship or a layer applies to.
    pub fn is_membership(&self, node: Node, position: usize) -> bool {
        let (graph, local) = self.place(node);
        let name = graph.attribute_name(local, position);
        graph.is_set(local, position) && graph.is_top(local) && (name.starts_with("Related") || name == "AssignedItems")
    }
}

impl<'a> Version<'a> {
    fn new(base: &Graph<'_>, graph: &'a Graph<'a>, matching: &Matching, shared: Vec<Node>, count: Node) -> Self {
        let mut local = vec![None; count as usize];
        graph.nodes().for_each(|node| local[shared[node as usize] as usize] = Some(node));
        let (touched, edges) = novelties(base, graph, matching);
        let touched = touched.into_iter().map(|node| shared[node as usize]).collect();
        let new_edges =
            edges.into_iter().map(|(from, at, to)| (shared[from as usize], at, shared[to as usize])).collect();
        Self { graph, shared, local, touched, new_edges }
    }

    pub fn local(&self, node: Node) -> Option<Node> {
        self.local[node as usize]
    }

    pub fn shared(&self, local: Node) -> Node {
        self.shared[local as usize]
    }

    pub fn terms(&self, node: Node) -> Option<Vec<Term>> {
        Some(self.graph.terms_as(self.local(node)?, |local| self.shared(local)))
    }
}

/// The changed and inserted nodes of a side, and their new edges, in the side's own numbering.
fn novelties(base: &Graph<'_>, side: &Graph<'_>, matching: &Matching) -> (Vec<Node>, Vec<(Node, u16, Node)>) {
    let changed = changed_pairs(base, side, matching).into_iter().map(|(_, node)| node);
    let touched: Vec<_> = changed.chain(side.nodes().filter(|&node| matching.old_of(node).is_none())).collect();
    let mut edges = Vec::new();
    for &node in &touched {
        let before = matching.old_of(node).into_iter().flat_map(|old| base.children(old));
        let known: FxHashSet<_> = before.filter_map(|child| matching.new_of(child)).collect();
        edges.extend(
            side.edges(node)
                .iter()
                .filter(|edge| !known.contains(&edge.to))
                .map(|edge| (node, edge.attribute, edge.to)),
        );
    }
    (touched, edges)
}

/// The plain values of the base that a side has put to a new use, such as a point that a new wall starts at too.
fn borrowed_values(base: &Graph<'_>, side: &Graph<'_>, matching: &Matching) -> FxHashSet<Node> {
    let edges = novelties(base, side, matching).1.into_iter().filter(|&(from, ..)| !side.is_top(from));
    let (mut stack, mut found): (Vec<_>, _) =
        (edges.filter_map(|(.., to)| matching.old_of(to)).collect(), FxHashSet::default());
    while let Some(node) = stack.pop() {
        if base.class(node).is_value && found.insert(node) {
            stack.extend(base.children(node));
        }
    }
    found
}

/// A side that changed such a value gets a copy, so that its change does not reach the new use.
fn separate_if_changed(base: &Graph<'_>, side: &Graph<'_>, matching: &mut Matching, values: FxHashSet<Node>) {
    for node in values {
        if matching.new_of(node).is_some_and(|partner| side.content(partner) != base.content(node)) {
            matching.separate(node);
        }
    }
}
