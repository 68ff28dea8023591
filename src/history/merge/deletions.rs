//! Finds what one side deleted and the other still needs, and keeps it with all that belongs to it.

use rustc_hash::FxHashSet;

use super::conflict::Conflicts;
use super::union::{Union, Version};
use crate::history::delta::is_bookkeeping;
use crate::history::graph::{Node, Slot};

#[derive(Default)]
pub(super) struct Deletions {
    /// Deleted by one side, but kept.
    pub restored: FxHashSet<Node>,
    /// Attributes in which one side replaced what the other changed further down.
    pub contested: FxHashSet<(Node, usize)>,
    /// Relationships that one side emptied and the other gave new members.
    refilled: FxHashSet<Node>,
}

impl Deletions {
    pub fn new(union: &Union<'_>, conflicts: &mut Conflicts<'_>) -> Self {
        let mut this = Self::default();
        for deleter in 0..2 {
            let sides = Sides { union, deleter: &union.sides[deleter], keeper: &union.sides[1 - deleter] };
            let blocked = this.owners(&sides, sides.needed());
            blocked.iter().for_each(|&node| conflicts.block(node, deleter));
            this.restore(&sides, blocked);
            let refills = sides
                .keeper
                .new_edges
                .iter()
                .filter(|&&(from, at, _)| sides.is_lost(from) && union.is_membership(from, at.into()));
            this.refilled.extend(refills.map(|&(from, ..)| from));
        }
        this
    }

    pub fn is_gone(&self, union: &Union<'_>, node: Node) -> bool {
        let is_deleted = union.is_in_base(node) && union.sides.iter().any(|side| side.local(node).is_none());
        is_deleted && !self.restored.contains(&node) && !self.refilled.contains(&node)
    }

    /// Climbs from needed nodes to the deleted objects that they belong to, or to an attribute that was replaced.
    fn owners(&mut self, sides: &Sides<'_>, mut stack: Vec<Node>) -> Vec<Node> {
        let (base, mut seen, mut owners) = (sides.union.base, FxHashSet::default(), Vec::new());
        while let Some(node) = stack.pop() {
            if !seen.insert(node) {
                continue;
            }
            if base.is_primary(node) {
                owners.push(node);
            } else if base.is_top(node) {
                let objects: Vec<_> =
                    base.children(node).filter(|&child| base.is_primary(child) && sides.is_lost(child)).collect();
                owners.extend(objects.is_empty().then_some(node));
                stack.extend(objects);
            } else {
                // A style or layer goes with the item that it mentions, and does not own it.
                for &parent in
                    base.referrers(node).iter().filter(|&&parent| base.is_owned(parent) || !base.is_owned(node))
                {
                    if sides.is_lost(parent) {
                        stack.push(parent);
                    } else if sides.deleter.local(parent).is_some() {
                        let edges = base.edges(parent).iter().filter(|edge| edge.to == node);
                        self.contested.extend(edges.map(|edge| (parent, usize::from(edge.attribute))));
                    }
                }
            }
        }
        owners
    }

    fn restore(&mut self, sides: &Sides<'_>, mut stack: Vec<Node>) {
        let base = sides.union.base;
        while let Some(node) = stack.pop() {
            if sides.is_lost(node) && self.restored.insert(node) {
                let groups =
                    base.edge_groups(node).filter(|edges| !sides.union.is_membership(node, edges[0].attribute.into()));
                stack.extend(groups.flatten().map(|edge| edge.to));
                let belongs =
                    |&&top: &&Node| base.is_top(top) && (base.is_primary(node) || !base.class(top).is_relationship);
                stack.extend(base.referrers(node).iter().filter(belongs).filter(|_| !base.class(node).is_clerical));
            }
        }
    }
}

struct Sides<'a> {
    union: &'a Union<'a>,
    deleter: &'a Version<'a>,
    keeper: &'a Version<'a>,
}

impl Sides<'_> {
    fn is_lost(&self, node: Node) -> bool {
        self.union.is_in_base(node) && self.deleter.local(node).is_none() && self.keeper.local(node).is_some()
    }

    /// The deleted nodes that the keeper changed, and the deleted objects and styled items that it newly refers to.
    fn needed(&self) -> Vec<Node> {
        let (base, keeper) = (self.union.base, self.keeper);
        let is_style = |from: Node, at| {
            let (graph, local) = self.union.place(from);
            graph.is_top(local)
                && !graph.class(local).is_relationship
                && graph.edges_at(local, at).first().is_some_and(|edge| edge.slot == Slot::Single)
        };
        let used = keeper.new_edges.iter().filter(|&&(from, at, to)| {
            self.is_lost(to) && (base.is_primary(to) || base.is_owned(to) && is_style(from, at))
        });
        let changed =
            keeper.touched.iter().copied().filter(|&node| self.is_lost(node) && self.is_changed_in_earnest(node));
        changed.chain(used.map(|&(.., to)| to)).collect()
    }

    fn is_changed_in_earnest(&self, node: Node) -> bool {
        let (base, keeper) = (self.union.base, self.keeper);
        if keeper.local(node).is_some_and(|local| keeper.graph.content(local) == base.content(node)) {
            return false;
        }
        let terms = base.terms_as(node, |node| node).into_iter().zip(keeper.terms(node).unwrap_or_default());
        terms.enumerate().any(|(at, (old, new))| {
            !old.is_near(&new) && !is_bookkeeping(base, node, at) && !self.union.is_membership(node, at)
        })
    }
}
