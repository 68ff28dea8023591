//! Finds the cycles that neither side has, as when each makes another of two objects part of the other.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Merger;
use super::conflict::ConflictSite;
use super::reinterpretation::placements;
use super::union::BASE;
use crate::history::graph::Node;
use crate::history::term::Term;

/// What the node of a place hangs on.
pub(super) struct Tie {
    pub place: ConflictSite,
    /// In each version.
    pub terms: [Term; 3],
    /// In the result.
    pub taken: Term,
    /// The side that this comes from.
    pub side: Option<usize>,
}

struct Web<'t> {
    ties: Vec<&'t mut Tie>,
    by_node: FxHashMap<Node, Vec<usize>>,
    /// The ties that lead to no new cycle.
    cleared: FxHashSet<usize>,
}

impl Web<'_> {
    fn cycle_above(&mut self, start: usize) -> Option<Vec<usize>> {
        let (mut path, mut depths) = (vec![start], FxHashMap::from_iter([(start, 0)]));
        while let Some(&last) = path.last() {
            let above = self.ties[last].taken.reference().and_then(|node| self.by_node.get(&node));
            match above.into_iter().flatten().copied().find(|tie| !self.cleared.contains(tie)) {
                None => self.cleared.extend(path.pop()),
                Some(tie) => match depths.insert(tie, path.len()) {
                    Some(depth) => return Some(path.split_off(depth)),
                    None => path.push(tie),
                },
            }
        }
        None
    }
}

impl Merger<'_> {
    /// Each new cycle is a conflict, and all its nodes hang on what the chosen side has.
    pub(super) fn untangle(&mut self, ties: Vec<&mut Tie>) {
        let mut by_node = FxHashMap::<Node, Vec<usize>>::default();
        ties.iter().enumerate().for_each(|(index, tie)| by_node.entry(tie.place.node).or_default().push(index));
        let starts: Vec<_> = (0..ties.len()).filter(|&at| ties[at].taken != ties[at].terms[BASE]).collect();
        let (mut web, mut settled) = (Web { ties, by_node, cleared: FxHashSet::default() }, FxHashSet::default());
        for start in starts {
            while let Some(cycle) = web.cycle_above(start) {
                let is_had_by =
                    |version: usize| cycle.iter().all(|&at| web.ties[at].taken == web.ties[at].terms[version]);
                let disputed = cycle.iter().copied().filter(|&at| web.ties[at].terms[1] != web.ties[at].terms[2]);
                let first = disputed.min_by_key(|&at| self.union.mark(web.ties[at].place.node));
                let Some(first) = first.filter(|_| !is_had_by(1) && !is_had_by(2)) else {
                    web.cleared.extend(cycle);
                    continue;
                };
                let Tie { place, terms, .. } = &*web.ties[first];
                let shown = [0, 1, 2].map(|version| self.conflicts.show(version, &terms[version]));
                let side = self.conflicts.choose(place, shown, Some("the two sides together make a cycle".into()));
                let nodes: Vec<_> =
                    cycle.iter().map(|&at| web.ties[at].place.node).filter(|&node| settled.insert(node)).collect();
                if nodes.is_empty() {
                    // Earlier choices for different sides made this one.
                    web.ties[first].taken = Term::Null;
                }
                for &at in nodes.iter().flat_map(|node| &web.by_node[node]) {
                    let tie = &mut *web.ties[at];
                    (tie.taken, tie.side) = (tie.terms[side + 1].clone(), Some(side));
                    web.cleared.remove(&at);
                }
            }
        }
    }

    pub(super) fn untangle_placements(&mut self) {
        let union = self.union;
        let parent = |version, node| {
            let (graph, local) = union.find(version, node)?;
            Some(
                graph
                    .edges_at(local, 0)
                    .first()
                    .map_or(Term::Null, |edge| Term::Reference(union.shared(version, edge.to))),
            )
        };
        let tie = |node| {
            let (ours, theirs) =
                (parent(1, node).or_else(|| parent(2, node))?, parent(2, node).or_else(|| parent(1, node))?);
            let terms = [parent(BASE, node).unwrap_or(Term::Null), ours, theirs];
            let taken = if terms[1] == terms[2] { terms[1].clone() } else { self.instance(node).1.first()?.clone() };
            Some(Tie { place: ConflictSite::of(node).below("PlacementRelTo"), terms, taken, side: None })
        };
        let of_version = |version| placements(union.graph(version)).map(move |local| union.shared(version, local));
        let mut ties: Vec<_> = BTreeSet::from_iter((1..3).flat_map(of_version)).into_iter().filter_map(tie).collect();
        self.untangle(ties.iter_mut().collect());
        for Tie { place, taken, side, .. } in ties.into_iter().filter(|tie| tie.terms[1] != tie.terms[2]) {
            // Its coordinates go with the parent that a choice gave it.
            if let Some((side, terms)) = side.and_then(|side| Some((side, union.sides[side].terms(place.node)?))) {
                let own = terms.into_iter().map(|term| term.map_links(&mut |node| self.as_it_is(side, node))).collect();
                self.instance(place.node).1 = own;
            }
            self.instance(place.node).1[0] = taken;
        }
    }
}
