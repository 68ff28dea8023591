//! The exact difference between two versions, given their matching.

use rayon::prelude::*;

use super::graph::{Edge, Graph, Holding, Node};
use super::matching::Matching;

/// The pairs in which a value or an edge differs, in the order of the old version.
pub(super) fn changed_pairs(old: &Graph<'_>, new: &Graph<'_>, matching: &Matching) -> Vec<(Node, Node)> {
    let same_targets = |olds: &[Edge], news: &[Edge]| {
        let (olds_as_new, targets) = (olds.iter().map(|e| matching.new_of(e.to)), news.iter().map(|e| Some(e.to)));
        olds_as_new.clone().eq(targets.clone())
            || olds[0].holding == Holding::Member && sorted(olds_as_new) == sorted(targets)
    };
    let is_same = |a, b| {
        old.own(a).exact == new.own(b).exact
            && old.edge_groups(a).zip(new.edge_groups(b)).all(|(olds, news)| same_targets(olds, news))
    };
    let pairs = old.nodes().into_par_iter().filter_map(|a| Some((a, matching.new_of(a)?)));
    pairs.filter(|&(a, b)| !is_same(a, b)).collect()
}

fn sorted(nodes: impl Iterator<Item = Option<Node>>) -> Vec<Option<Node>> {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_unstable();
    nodes
}

/// Whether an attribute only records the export: a regenerated id, or owner history.
pub(super) fn is_bookkeeping(graph: &Graph<'_>, node: Node, position: usize) -> bool {
    let class = graph.class(node);
    class.is_clerical || class.is_rooted && position < 2
}
