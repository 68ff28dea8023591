//! Merges the values of each node that a side touched.

use std::collections::{BTreeMap, BTreeSet};

use super::Instances;
use super::conflict::Conflicts;
use super::deletions::Deletions;
use super::union::Union;
use crate::history::delta::is_bookkeeping;
use crate::history::graph::Node;
use crate::history::hash;
use crate::history::matching::take_pairs;
use crate::history::term::{Term, minus};

/// Relationships of which an object may have only one, with what a conflict calls them.
const EXCLUSIVE: [(&str, &str); 5] = [
    ("IfcRelContainedInSpatialStructure", "Container"),
    ("IfcRelAggregates", "PartOf"),
    ("IfcRelDefinesByType", "Type"),
    ("IfcRelAssociatesMaterial", "Material"),
    ("IfcRelNests", "NestedIn"),
];

pub(super) fn merge<'a>(union: &Union<'a>, deletions: &Deletions, conflicts: &mut Conflicts<'_>) -> Instances<'a> {
    let touched = union.sides.iter().flat_map(|side| &side.touched).chain(&deletions.restored);
    let nodes: BTreeSet<Node> = touched.copied().collect();
    let mut merger = Merger { union, deletions, conflicts };
    let mut instances = nodes.into_iter().filter_map(|node| Some((node, merger.instance(node)?))).collect();
    merger.keep_one_relationship(&mut instances);
    instances
}

struct Merger<'m, 'a, 'c> {
    union: &'m Union<'a>,
    deletions: &'m Deletions,
    conflicts: &'m mut Conflicts<'c>,
}

impl<'a> Merger<'_, 'a, '_> {
    fn instance(&mut self, node: Node) -> Option<(&'a str, Vec<Term>)> {
        let union = self.union;
        let base =
            union.is_in_base(node).then(|| (union.base.class_name(node), union.base.terms_as(node, |node| node)));
        let [ours, theirs] =
            union.sides.each_ref().map(|side| Some((side.graph.class_name(side.local(node)?), side.terms(node)?)));
        let (ours, theirs) = match (ours, theirs) {
            (Some(ours), Some(theirs)) => (ours, theirs),
            (ours, theirs) => return ours.or(theirs).map(|only| self.without_dropped_members(node, base, only)),
        };
        let kind = |(class, terms): &(&'a str, Vec<Term>)| (*class, terms.len());
        if kind(&ours) != kind(&theirs) || base.as_ref().is_some_and(|base| kind(base) != kind(&ours)) {
            let is_base = |side: &(&str, Vec<Term>)| base.as_ref().is_some_and(|base| base == side);
            let class = |class: &str| Term::Text(class.to_owned());
            let classes = [&base.as_ref().map_or(Term::Null, |base| class(base.0)), &class(ours.0), &class(theirs.0)];
            let takes_theirs = is_base(&ours)
                || !is_base(&theirs) && ours != theirs && self.conflicts.choose(node, "Class", classes) == 1;
            return Some(if takes_theirs { theirs } else { ours });
        }
        let terms = ours.1.into_iter().zip(theirs.1).enumerate();
        let merged =
            terms.map(|(at, (our, their))| self.value(node, at, base.as_ref().map(|base| &base.1[at]), [our, their]));
        Some((ours.0, merged.collect()))
    }

    /// A side that deleted a relationship dropped all the members that it had.
    fn without_dropped_members(
        &self,
        node: Node,
        base: Option<(&str, Vec<Term>)>,
        mut only: (&'a str, Vec<Term>),
    ) -> (&'a str, Vec<Term>) {
        for (at, (old, term)) in base.iter().flat_map(|base| &base.1).zip(&mut only.1).enumerate() {
            if self.union.is_membership(node, at) && !self.is_restored_whole(node, old) {
                *term = Term::List(minus(term.members(), &self.dropped(old.members(), &[])));
            }
        }
        only
    }

    /// Whether a relationship is kept for its own sake, and so with those of its members that still exist.
    fn is_restored_whole(&self, node: Node, members: &Term) -> bool {
        let is_there = |member: Node| self.union.sides.iter().all(|side| side.local(member).is_some());
        self.deletions.restored.contains(&node) && members.links().into_iter().all(is_there)
    }

    fn dropped(&self, base: &[Term], side: &[Term]) -> Vec<Term> {
        let mut dropped = minus(base, side);
        dropped.retain(|member| !matches!(member, Term::Link(node) if self.deletions.restored.contains(node)));
        dropped
    }

    fn value(&mut self, node: Node, at: usize, base: Option<&Term>, [ours, theirs]: [Term; 2]) -> Term {
        let (graph, local) = self.union.place(node);
        let is_contested = self.deletions.contested.contains(&(node, at));
        let is_base = |term: &Term| base.is_some_and(|base| base.is_near(term));
        if ours == theirs {
            return ours;
        }
        if !is_contested {
            let merged =
                graph.is_set(local, at).then(|| self.members(node, at, base, [ours.members(), theirs.members()]));
            if let Some(members) = merged.flatten() {
                if !members.is_empty() || self.union.is_membership(node, at) {
                    return Term::List(members);
                }
                if graph.model.declared(graph.instance(local))[at].optional && !is_base(&ours) && !is_base(&theirs) {
                    return Term::Null;
                }
            }
            match (base == Some(&ours), base == Some(&theirs), is_base(&ours), is_base(&theirs)) {
                (true, ..) | (_, false, true, false) => return theirs,
                (_, true, ..) | (.., false, true) => return ours,
                _ if is_bookkeeping(graph, local, at)
                    || ours.is_near(&theirs)
                    || self.lead_to_equals(&ours, &theirs) =>
                {
                    return ours.max(theirs);
                }
                _ => {}
            }
        }
        let side = self.conflicts.choose(
            node,
            &graph.attribute_name(local, at),
            [base.unwrap_or(&Term::Null), &ours, &theirs],
        );
        if side == 0 { ours } else { theirs }
    }

    /// None where both sides put something else in the place of the same members.
    fn members(
        &mut self,
        node: Node,
        at: usize,
        base: Option<&Term>,
        [ours, theirs]: [&[Term]; 2],
    ) -> Option<Vec<Term>> {
        let (union, old) = (self.union, base.map_or(&[][..], Term::members));
        let (by_us, by_them) = (self.dropped(old, ours), self.dropped(old, theirs));
        let by_them_alone = minus(&by_them, &by_us);
        let (added, their_added) = (minus(ours, old), minus(theirs, old));
        let (mut our_new, mut their_new) = (minus(&added, &their_added), minus(&their_added, &added));
        let mut members = [minus(&minus(old, &by_us), &by_them_alone), minus(&added, &our_new)].concat();
        if !union.is_membership(node, at) {
            let place = |side: usize, term: &Term| {
                let Term::Link(node) = *term else { return None };
                let side = &union.sides[side];
                Some((side.graph, side.local(node)?)).filter(|(graph, local)| !graph.is_primary(*local))
            };
            let content = |side, term: &Term| place(side, term).map(|(graph, local)| graph.content(local));
            let name = |side, term: &Term| place(side, term).and_then(|(graph, local)| graph.name(local));
            let key = |side, term: &Term| name(side, term).map(|name| hash::text(&name));
            let equal = take_pairs((&mut our_new, &mut their_new), |x| content(0, x), |y| content(1, y));
            members.extend(equal.into_iter().map(|(our, _)| our));
            let namesakes = take_pairs((&mut our_new, &mut their_new), |x| key(0, x), |y| key(1, y));
            let has_nameless = |side, terms: &[Term]| {
                terms.iter().any(|term| place(side, term).is_some() && name(side, term).is_none())
            };
            let is_replaced_twice = base.is_none() || by_them_alone.len() < by_them.len();
            if is_replaced_twice && has_nameless(0, &our_new) && has_nameless(1, &their_new) {
                return None;
            }
            for (our, their) in namesakes {
                let name = name(0, &our).unwrap_or_default();
                let is_namesake =
                    |term: &&Term| matches!(**term, Term::Link(old) if union.base.name(old).as_ref() == Some(&name));
                let before = by_us.iter().find(is_namesake).unwrap_or(&Term::Null);
                let side = self.conflicts.choose(node, &name, [before, &our, &their]);
                members.push(if side == 0 { our } else { their });
            }
        }
        members.extend(our_new.into_iter().chain(their_new));
        members.sort();
        Some(members)
    }

    fn lead_to_equals(&self, ours: &Term, theirs: &Term) -> bool {
        let marked = |term: &Term, side: usize| {
            let side = &self.union.sides[side];
            term.to_step(&|node| side.local(node).map_or(0, |local| side.graph.mark(local)))
        };
        marked(ours, 0) == marked(theirs, 1)
    }

    /// Both sides may have moved an object, each to another storey or type.
    fn keep_one_relationship(&mut self, instances: &mut Instances<'a>) {
        let union = self.union;
        let [ours, theirs] = union.sides.each_ref().map(|side| {
            let moves = side.new_edges.iter().filter_map(|&(from, at, to)| {
                let (graph, local) = union.place(from);
                let &(_, role) = EXCLUSIVE.iter().find(|(class, _)| *class == graph.class_name(local))?;
                graph
                    .attribute_name(local, at.into())
                    .starts_with("Related")
                    .then_some(((to, role), (from, usize::from(at))))
            });
            moves.collect::<BTreeMap<_, _>>()
        });
        for (&(object, role), &our) in &ours {
            let Some(&their) = theirs.get(&(object, role)).filter(|&&their| their != our) else { continue };
            // These relationships all end in their two ends, in either order.
            let relating = |(node, at): (Node, usize)| {
                instances
                    .get(&node)
                    .and_then(|(_, terms)| terms.get(if at == 4 { 5 } else { 4 }))
                    .cloned()
                    .unwrap_or(Term::Null)
            };
            let (a, b) = (relating(our), relating(their));
            let side = if self.lead_to_equals(&a, &b) {
                0
            } else {
                self.conflicts.choose(object, role, [&Term::Null, &a, &b])
            };
            let (node, at) = if side == 0 { their } else { our };
            if let Some(Term::List(members)) = instances.get_mut(&node).and_then(|(_, terms)| terms.get_mut(at)) {
                members.retain(|member| *member != Term::Link(object));
            }
        }
    }
}
