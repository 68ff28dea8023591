//! Merges what stays and all that it refers to. So nothing dangles, and nothing is left over.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Merger;
use super::assignments::Ends;
use crate::history::graph::{Holding, Node};
use crate::history::term::Term;

impl Merger<'_> {
    /// For each node, whether the result has it.
    pub(super) fn reach(&mut self) -> Vec<bool> {
        let union = self.union;
        let (mut stack, mut alive): (Vec<_>, _) =
            (union.nodes().filter(|&node| self.stays(node)).collect(), Vec::new());
        while !stack.is_empty() {
            let mut revived = FxHashSet::default();
            while let Some(node) = stack.pop().or_else(|| self.copies.tops.pop()) {
                alive.resize(self.len(), false);
                if std::mem::replace(&mut alive[node as usize], true) {
                    continue;
                }
                if self.is_untouched(node) {
                    stack.extend(union.base.children(node));
                } else {
                    stack.extend(self.instance(node).1.iter().flat_map(Term::references));
                    revived.extend(union.keeper(node).map(|_| node));
                }
            }
            stack = self.describing(&revived);
        }
        alive.resize(self.len(), false);
        alive
    }

    fn is_untouched(&self, node: Node) -> bool {
        // Below it, the two sides may have changed things that it bundles.
        let is_reworked_twice = || self.union.sides.iter().all(|side| side.reworked.contains(&node));
        self.union.is_as_it_was(node) && !is_reworked_twice() && !self.instances.contains_key(&node)
    }

    /// Whether the relationship is one that `assign` merges.
    fn assigns(&self, node: Node) -> bool {
        (0..3).filter_map(|version| self.union.find(version, node)).any(|(graph, at)| Ends::of(graph, at).is_some())
    }

    fn stays(&mut self, node: Node) -> bool {
        let union = self.union;
        if self.withdrawn.contains(&node) {
            return false;
        }
        if self.settled.get(node as usize) == Some(&true) {
            return true;
        }
        if self.assigns(node) {
            return self.instances.contains_key(&node);
        }
        if !union.stands_alone(node) || self.deletions.is_gone(union, node) {
            return false;
        }
        let had_members = |at: usize| {
            (1..3)
                .filter_map(|side| union.find(side, node))
                .any(|(graph, local)| !graph.edges_at(local, at as u16).is_empty())
        };
        let is_emptied =
            |(at, term): (usize, &Term)| term.members().is_empty() && union.is_membership(node, at) && had_members(at);
        self.is_untouched(node) || !self.instance(node).1.iter().enumerate().any(is_emptied)
    }

    /// Gives the nodes that a side deleted, and that live on, their styles, layers and properties back.
    fn describing(&mut self, revived: &FxHashSet<Node>) -> Vec<Node> {
        let (union, mut found) = (self.union, Vec::new());
        for (index, side) in union.sides.iter().enumerate() {
            let (graph, kept) = (side.graph, revived.iter().filter_map(|&node| side.local(node)));
            let referrers =
                kept.filter(|&local| !graph.class(local).is_clerical).flat_map(|local| graph.referrers(local));
            for &top in BTreeSet::from_iter(referrers.filter(|&&top| graph.is_top(top))) {
                let node = side.shared(top);
                if self.assigns(node) || self.withdrawn.contains(&node) {
                    continue;
                }
                let is_deleted = union.keeper(node) == Some(index) && !graph.class(top).is_relationship;
                for edges in graph.edge_groups(top) {
                    let (at, targets) =
                        (usize::from(edges[0].attribute), edges.iter().map(|edge| side.shared(edge.to)));
                    let back: Vec<_> = targets.filter(|to| revived.contains(to)).map(Term::Reference).collect();
                    let is_membership = union.is_membership(node, at);
                    if back.is_empty() || !(is_membership || is_deleted && edges[0].holding == Holding::Single) {
                        continue;
                    }
                    found.push(node);
                    if let Some(Term::List(members)) = self.instance(node).1.get_mut(at).filter(|_| is_membership) {
                        members.extend(back);
                        members.sort();
                        members.dedup();
                    }
                }
            }
        }
        found
    }
}
