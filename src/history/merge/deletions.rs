//! Finds what one side deleted and the other still needs, and keeps it with all that belongs to it.

use rustc_hash::FxHashSet;

use super::assignments::Ends;
use super::conflict::Conflicts;
use super::union::Union;
use crate::history::graph::{Holding, Node};

#[derive(Default)]
pub(super) struct Deletions {
    /// Deleted by one side, but kept.
    restored: FxHashSet<Node>,
    /// The tops among them that a choice kept.
    pub spared: FxHashSet<Node>,
    /// Parts that one side took from an instance, and in which the other changed or styled something.
    pub contested: FxHashSet<Node>,
    /// Relationships and layers that one side emptied and the other gave new members.
    refilled: FxHashSet<Node>,
}

impl Deletions {
    pub fn new(union: &Union<'_>, conflicts: &mut Conflicts<'_>) -> Self {
        let mut this = Self::default();
        for keeper in 0..2 {
            let sides = Sides { union, keeper };
            let (objects, mut tops): (Vec<_>, Vec<_>) =
                this.owners(sides, sides.needed()).into_iter().partition(|&node| union.base.is_primary(node));
            objects.iter().for_each(|&node| conflicts.block(node, keeper));
            tops.retain(|&top| conflicts.choose_existence(top, keeper) == keeper);
            this.spared.extend(&tops);
            this.restore(sides, [objects, tops].concat());
            let edges = union.sides[keeper].new_edges.iter();
            let refills = edges.filter(|&&(from, at, _)| sides.is_lost(from) && union.is_membership(from, at.into()));
            this.refilled.extend(refills.map(|&(from, ..)| from));
        }
        this
    }

    pub fn is_gone(&self, union: &Union<'_>, node: Node) -> bool {
        let is_deleted = union.is_in_base(node) && union.sides.iter().any(|side| side.local(node).is_none());
        is_deleted && !self.restored.contains(&node) && !self.refilled.contains(&node)
    }

    /// Climbs from needed nodes to the deleted objects or tops that they belong to, or to a part that was taken away.
    fn owners(&mut self, sides: Sides<'_>, mut stack: Vec<Node>) -> Vec<Node> {
        let (base, mut seen, mut owners) = (sides.union.base, FxHashSet::default(), Vec::new());
        while let Some(node) = stack.pop() {
            if !seen.insert(node) {
                continue;
            }
            if base.is_primary(node) {
                owners.push(node);
            } else if base.is_top(node) {
                let kept = sides.children(node);
                let edges = base.edges(node).iter().filter(|edge| sides.is_lost(edge.to) && kept.contains(&edge.to));
                let subjects =
                    edges.filter(|e| base.is_primary(e.to) || e.holding == Holding::Single && base.is_owned(e.to));
                let count = stack.len();
                stack.extend(subjects.map(|edge| edge.to));
                // What a relationship gives objects that still exist is merged for each of them.
                owners.extend((stack.len() == count && Ends::of(base, node).is_none()).then_some(node));
            } else {
                // A style or layer goes with the item that it mentions, and does not own it.
                for &parent in
                    base.referrers(node).iter().filter(|&&parent| base.is_owned(parent) || !base.is_owned(node))
                {
                    if sides.is_lost(parent) {
                        stack.push(parent);
                    } else {
                        self.contested.insert(node);
                    }
                }
            }
        }
        owners
    }

    fn restore(&mut self, sides: Sides<'_>, mut stack: Vec<Node>) {
        let base = sides.union.base;
        while let Some(node) = stack.pop() {
            if sides.is_lost(node) && self.restored.insert(node) {
                let groups =
                    base.edge_groups(node).filter(|edges| !sides.union.is_membership(node, edges[0].attribute.into()));
                stack.extend(groups.flatten().map(|edge| edge.to));
                let referrers = if base.is_primary(node) { base.referrers(node) } else { &[] };
                stack.extend(referrers.iter().filter(|&&top| base.is_top(top)));
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Sides<'a> {
    union: &'a Union<'a>,
    /// The side that is not the deleting one.
    keeper: usize,
}

impl Sides<'_> {
    fn is_lost(self, node: Node) -> bool {
        self.union.keeper(node) == Some(self.keeper)
    }

    /// What a node refers to in the keeper's version.
    fn children(self, node: Node) -> FxHashSet<Node> {
        let keeper = &self.union.sides[self.keeper];
        keeper
            .local(node)
            .into_iter()
            .flat_map(|local| keeper.graph.children(local))
            .map(|to| keeper.shared(to))
            .collect()
    }

    /// The deleted nodes that the keeper changed, and the deleted objects and styled items that it puts to a new use.
    fn needed(self) -> Vec<Node> {
        let (base, keeper) = (self.union.base, &self.union.sides[self.keeper]);
        let (graph, mut needed) = (keeper.graph, keeper.edited.clone());
        for edges in keeper.new_edges.chunk_by(|a, b| a.0 == b.0) {
            let Some(local) = keeper.local(edges[0].0) else { continue };
            if let Some(ends) = Ends::of(graph, local) {
                needed.extend(self.newly_related(local, ends));
                continue;
            }
            let is_style = |at| {
                graph.is_top(local)
                    && !graph.class(local).is_relationship
                    && graph.edges_at(local, at).first().is_some_and(|edge| edge.holding == Holding::Single)
            };
            let is_used =
                |&&(_, at, to): &&_| self.is_lost(to) && (base.is_primary(to) || base.is_owned(to) && is_style(at));
            needed.extend(edges.iter().filter(is_used).map(|&(.., to)| to));
        }
        needed.extend(self.sharing_a_change());
        needed.retain(|&node| self.is_lost(node));
        needed
    }

    /// The objects that have other values because the keeper changed a part of them, whoever else has that part.
    fn sharing_a_change(self) -> Vec<Node> {
        let (base, keeper) = (self.union.base, &self.union.sides[self.keeper]);
        let (graph, mut objects) = (keeper.graph, Vec::new());
        for part in keeper.reworked.iter().filter_map(|&node| keeper.local(node)) {
            if let Some(ends) = Ends::of(graph, part) {
                objects
                    .extend(self.newly_related(part, ends).into_iter().filter(|_| self.gives_properties(part, ends)));
            }
            let owners = graph.referrers(part).iter().filter(|&&owner| graph.is_primary(owner));
            let is_new_to = |&owner: &Node| base.children(owner).all(|old| base.mark(old) != graph.mark(part));
            objects.extend(
                owners.map(|&owner| keeper.shared(owner)).filter(|&owner| self.is_lost(owner)).filter(is_new_to),
            );
        }
        objects
    }

    fn gives_properties(self, local: Node, ends: Ends) -> bool {
        let graph = self.union.sides[self.keeper].graph;
        graph.edges_at(local, ends.relating).iter().all(|edge| !graph.is_primary(edge.to))
    }

    /// The objects at both ends of a relationship of the keeper, as far as the base does not relate them so.
    fn newly_related(self, local: Node, ends: Ends) -> Vec<Node> {
        let (base, keeper) = (self.union.base, &self.union.sides[self.keeper]);
        let end = |at| keeper.graph.edges_at(local, at).iter().map(|edge| edge.to);
        let marks = || end(ends.relating).map(|given| keeper.graph.mark(given));
        let says_the_same = |&old: &Node| {
            base.class_name(old) == keeper.graph.class_name(local)
                && base.edges_at(old, ends.relating).iter().map(|edge| base.mark(edge.to)).eq(marks())
        };
        let is_new =
            |&object: &Node| !self.union.is_in_base(object) || !base.referrers(object).iter().any(says_the_same);
        let mut objects: Vec<_> = end(ends.related).map(|object| keeper.shared(object)).filter(is_new).collect();
        let given =
            end(ends.relating).filter(|&given| keeper.graph.is_primary(given)).map(|given| keeper.shared(given));
        if !objects.is_empty() {
            objects.extend(given);
        }
        objects
    }
}
