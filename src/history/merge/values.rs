//! Merges one value: an attribute, a member of a set, or what a relationship gives an object.

use rustc_hash::FxHashSet;

use super::Merger;
use super::conflict::ConflictSite;
use super::union::BASE;
use crate::history::graph::Node;
use crate::history::term::Term;

/// How far a value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The parts that it refers to belong to it.
    Deep,
    /// It only mentions them, as a style does its item.
    Shallow,
    /// It records the export, so either side's will do.
    Bookkeeping,
}

impl Merger<'_> {
    /// The merged value, with the side that it comes from if it is one side's. `Term::Null` is a value that is absent.
    pub(super) fn value(&mut self, place: &ConflictSite, terms: &[Term; 3], extent: Extent) -> (Term, Option<usize>) {
        let [base, ours, theirs] = terms;
        if base == ours && ours == theirs {
            return (ours.clone(), None);
        }
        let references = terms.each_ref().map(|term| FxHashSet::from_iter(term.references()));
        // What all three refer to is merged by itself.
        let is_shared = |node: Node| references.iter().all(|references| references.contains(&node));
        let is_own = |node| extent == Extent::Deep && !is_shared(node);
        let meanings = [0, 1, 2].map(|version| {
            terms[version]
                .to_step(&|node| if is_shared(node) { node.into() } else { self.union.mark_in(version, node) })
        });
        let are_alike = meanings[1] == meanings[2] || ours != theirs && ours.is_near(theirs);
        let sets = self.property_sets(terms);
        // So is a node that both sides came to refer to, unless it has a past of its own or is a set that they
        // may give to different objects.
        let has_past = |&node: &Node| is_own(node) && self.union.sides.iter().any(|side| side.reworked.contains(&node));
        if ours == theirs && (are_alike || !references[1].iter().any(has_past) && sets.is_none()) {
            return (ours.clone(), None);
        }
        let is_changed = |side: usize| match &terms[side + 1] {
            term if term == base => references[BASE].iter().any(|&node| is_own(node) && self.is_reworked(side, node)),
            term => !term.is_near(base) && meanings[side + 1] != meanings[BASE],
        };
        let either = usize::from(theirs > ours);
        let side = match [is_changed(0), is_changed(1)] {
            [true, false] => 0,
            [false, true] => 1,
            [false, false] if ours == base || theirs == base => usize::from(ours == base),
            [false, false] => either,
            _ if extent == Extent::Bookkeeping || are_alike => either,
            _ => match sets {
                Some(sets) => return (Term::Reference(self.blend(place, sets)), None),
                None => self.conflicts.choose_value(place, terms),
            },
        };
        let mut keep = |node| if is_own(node) { self.as_it_is(side, node) } else { node };
        (terms[side + 1].clone().map_links(&mut keep), Some(side))
    }

    /// Whether a side changed something in a part of the base, or gave it a style.
    pub(super) fn is_reworked(&self, side: usize, node: Node) -> bool {
        self.union.sides[side].reworked.contains(&node)
            || self.deletions.contested.contains(&node) && self.union.keeper(node) == Some(side)
    }

    /// The nodes, if both sides have a set of properties here.
    fn property_sets(&self, terms: &[Term; 3]) -> Option<[Option<Node>; 3]> {
        let sets = [0, 1, 2].map(|version| {
            let node = terms[version].reference()?;
            let (graph, local) = self.union.find(version, node)?;
            graph.model.is_a(graph.instance(local), "IfcPropertySetDefinition").then_some(node)
        });
        (sets[1].is_some() && sets[2].is_some()).then_some(sets)
    }
}
