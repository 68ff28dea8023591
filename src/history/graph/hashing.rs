//! What is derived for each node: its identity, the hashes of its subtree and its surroundings, and its owner.

use rustc_hash::FxHashMap;

use super::{Graph, Holding, Node};
use crate::history::hash::{self, mix};

impl Graph<'_> {
    /// With a key, objects that lack a unique one, such as storeys, go by class and name where those are unique.
    pub(super) fn identify(&self, key: Option<&str>) -> FxHashMap<Node, u64> {
        let mut identities: FxHashMap<_, _> =
            self.primaries().map(|node| (node, hash::text(&self.global_id(node).unwrap_or_default()))).collect();
        for attribute in key.into_iter().flat_map(|key| ["Name", key]) {
            let mut holders = FxHashMap::<u64, Vec<Node>>::default();
            for node in self.primaries() {
                if let Some(value) = self.model.text(self.instance(node), attribute) {
                    let class = mix(hash::text(self.class_name(node)), hash::text(attribute));
                    holders.entry(mix(class, hash::text(&value))).or_default().push(node);
                }
            }
            identities
                .extend(holders.iter().filter(|(_, nodes)| nodes.len() == 1).map(|(&key, nodes)| (nodes[0], key)));
        }
        identities
    }

    /// Returns the nodes that are not cyclic, children first.
    pub(super) fn hash_content(&mut self) -> Vec<Node> {
        let waits_for = |node| self.children(node).filter(|&child| !self.is_primary(child)).count() as u32;
        let mut waiting: Vec<u32> = self.nodes().map(waits_for).collect();
        let mut order: Vec<Node> = self.nodes().filter(|&node| waiting[node as usize] == 0).collect();
        self.content = self.own.iter().map(|own| own.loose).collect();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            self.content[node as usize] = self.fold(node, self.own(node).loose, |child| self.mark(child));
            for &parent in if self.is_primary(node) { &[] } else { self.referrers(node) } {
                waiting[parent as usize] -= 1;
                order.extend((waiting[parent as usize] == 0).then_some(parent));
            }
        }
        self.cyclic = waiting.iter().map(|&count| count > 0).collect();
        let cyclic: Vec<_> = self.nodes().filter(|&node| self.is_cyclic(node)).collect();
        for _ in 0..3 {
            let hashes: Vec<_> =
                cyclic.iter().map(|&node| self.fold(node, self.own(node).loose, |child| self.mark(child))).collect();
            cyclic.iter().zip(hashes).for_each(|(&node, hash)| self.content[node as usize] = hash);
        }
        order
    }

    pub(super) fn hash_context(&self, order: &[Node]) -> Vec<u64> {
        let mut colours: Vec<u64> = self.nodes().map(|node| self.mark(node)).collect();
        for node in self.nodes().filter(|&node| self.is_cyclic(node)).chain(order.iter().rev().copied()) {
            let is_fixed = self.is_primary(node) || self.is_cyclic(node);
            let context = if is_fixed { self.mark(node) } else { colours[node as usize] };
            for (child, place) in self.placed(node) {
                colours[child as usize] = colours[child as usize].wrapping_add(mix(context, place));
            }
        }
        for &node in order {
            let of_child = |child| if self.is_primary(child) { self.mark(child) } else { colours[child as usize] };
            colours[node as usize] = self.fold(node, mix(colours[node as usize], self.own(node).exact), of_child);
        }
        colours
    }

    /// Each child but the owner history, with a number for its place in which members of a set do not differ.
    fn placed(&self, node: Node) -> impl Iterator<Item = (Node, u64)> {
        let edges = self.edges(node).iter().filter(|edge| edge.holding != Holding::History).enumerate();
        edges.map(|(index, edge)| {
            (edge.to, u64::from(edge.attribute) << 32 | if edge.holding == Holding::Member { 0 } else { index as u64 })
        })
    }

    fn fold(&self, node: Node, start: u64, of_child: impl Fn(Node) -> u64) -> u64 {
        mix(start, self.placed(node).map(|(child, place)| mix(of_child(child), place)).fold(0, u64::wrapping_add))
    }

    pub(super) fn below_primaries(&self) -> Vec<bool> {
        let (mut owned, mut stack) = (vec![false; self.len()], self.primaries().collect::<Vec<_>>());
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut owned[node as usize], true) {
                stack.extend(self.placed(node).map(|(child, _)| child));
            }
        }
        owned
    }
}
