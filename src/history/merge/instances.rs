//! Merges the class and the attributes of an instance.

use std::collections::BTreeMap;

use serde_json::json;

use super::bundles::{bundle, is_whole};
use super::conflict::ConflictSite;
use super::union::{BASE, Union};
use super::values::Extent;
use super::{Instance, Merger};
use crate::history::delta::is_bookkeeping;
use crate::history::graph::{Graph, Node};
use crate::history::term::Term;

/// An instance as one version has it, with its values in the numbering of the union.
struct Original<'a> {
    graph: &'a Graph<'a>,
    local: Node,
    node: Node,
    terms: Vec<Term>,
}

impl<'a> Original<'a> {
    fn new(union: &Union<'a>, version: usize, node: Node) -> Option<Self> {
        let (graph, local) = union.find(version, node)?;
        Some(Self { graph, local, node, terms: graph.terms_as(local, |local| union.shared(version, local)) })
    }

    fn kind(&self) -> (&'a str, u16) {
        self.graph.kind(self.local)
    }

    /// Its value for what `other` has at a position: in another class, the attribute of that name and type.
    fn like(&self, other: &Self, at: usize) -> Option<&Term> {
        if self.kind() == other.kind() {
            return self.terms.get(at);
        }
        let [own, others] = [self, other].map(|one| one.graph.model.declared(one.graph.instance(one.local)));
        let wanted = others.get(at)?;
        self.terms
            .get(own.iter().position(|one| one.name == wanted.name && one.ty.to_string() == wanted.ty.to_string())?)
    }

    fn extent(&self, at: usize) -> Extent {
        let Self { graph, local, .. } = *self;
        let describes = graph.is_top(local) && !graph.class(local).is_relationship && !graph.is_set(local, at);
        match is_bookkeeping(graph, local, at) {
            true => Extent::Bookkeeping,
            false if describes => Extent::Shallow,
            false => Extent::Deep,
        }
    }
}

impl<'a> Merger<'a> {
    /// Merges a node, unless that is done.
    pub(super) fn instance(&mut self, node: Node) -> &mut Instance<'a> {
        let instance = match self.instances.remove(&node) {
            Some(instance) => instance,
            None => self.copy(node).unwrap_or_else(|| self.combine(&ConflictSite::of(node), [Some(node); 3], &[])),
        };
        self.instances.entry(node).or_insert(instance)
    }

    /// Merges a node of each version. The attributes in `left_alone` stay as one side has them.
    pub(super) fn combine(
        &mut self,
        place: &ConflictSite,
        nodes: [Option<Node>; 3],
        left_alone: &[usize],
    ) -> Instance<'a> {
        let [base, ours, theirs] = [0, 1, 2].map(|version| Original::new(self.union, version, nodes[version]?));
        let sides = match (ours, theirs) {
            (Some(ours), Some(theirs)) => [ours, theirs],
            (Some(only), None) => return self.alone(0, base.as_ref(), &only),
            (None, Some(only)) => return self.alone(1, base.as_ref(), &only),
            (None, None) => return base.map_or(("", Vec::new()), |base| (base.kind().0, base.terms)),
        };
        let side = self.class(place, base.as_ref(), &sides);
        let (lead, mut bundled) = (&sides[side], self.bundled(place, base.as_ref(), &sides));
        let terms = lead.terms.iter().enumerate().map(|(at, own)| {
            if let Some(chosen) = bundled.remove(&at) {
                return chosen;
            }
            let old = base.as_ref().and_then(|base| base.like(lead, at)).unwrap_or(&Term::Null);
            match sides.each_ref().map(|one| one.like(lead, at)) {
                [Some(ours), Some(theirs)] if left_alone.contains(&at) || old == ours && ours == theirs => own.clone(),
                [Some(ours), Some(theirs)] => self.attribute(place, lead, at, &[old, ours, theirs].map(Term::clone)),
                _ => own.clone().map_links(&mut |node| self.as_it_is(side, node)),
            }
        });
        (lead.kind().0, terms.collect())
    }

    /// One side's values for a bundle, if merging its attributes one by one could mix the two sides'.
    fn bundled(
        &mut self,
        place: &ConflictSite,
        base: Option<&Original<'a>>,
        sides: &[Original<'a>; 2],
    ) -> BTreeMap<usize, Term> {
        let (union, [ours, theirs]) = (self.union, sides);
        let versions = |at: usize| {
            let old = base.and_then(|base| base.like(ours, at)).unwrap_or(&Term::Null);
            Some([old, ours.terms.get(at)?, theirs.terms.get(at)?].map(Term::clone))
        };
        // What is common to many, such as a parent placement, is merged by itself.
        let meaning = |version: usize, terms: &[Term; 3]| {
            let is_common = |node| matches!(union.place(node), (graph, local) if graph.class(local).is_common);
            let spell = |term: &Term| {
                term.to_step(&|node| if is_common(node) { node.into() } else { union.mark_in(version, node) })
            };
            let mut members = Vec::from_iter(terms[version].members().iter().map(spell));
            // The faces of a shell are in no order.
            members.sort();
            let is_set = members.len() > 1 && ours.graph.class(ours.local).sets == [true];
            if is_set { members.concat() } else { spell(&terms[version]) }
        };
        let differ = |terms: &[Term; 3], a: usize, b: usize| match terms[a].references().is_empty() {
            true => !terms[a].is_near(&terms[b]),
            false => meaning(a, terms) != meaning(b, terms),
        };
        let members = if ours.kind() == theirs.kind() { bundle(ours.graph, ours.local) } else { Vec::new() };
        let members = members.into_iter().filter_map(|(at, is_anchor)| Some((at, is_anchor, versions(at)?)));
        let disputed = Vec::from_iter(members.filter(|(.., terms)| differ(terms, 1, 2)));
        let is_changed_by = |version| base.is_none() || disputed.iter().any(|(.., terms)| differ(terms, BASE, version));
        let least = if base.is_none() || is_whole(ours.graph, ours.local) { 1 } else { 2 };
        if disputed.len() < least || !disputed.iter().any(|one| one.1) || !is_changed_by(1) || !is_changed_by(2) {
            return BTreeMap::new();
        }
        let all = [0, 1, 2].map(|at| Term::List(disputed.iter().map(|(.., terms)| terms[at].clone()).collect()));
        let side = self.conflicts.choose_value(place, &all);
        let chosen = |(at, _, terms): (usize, bool, [Term; 3])| {
            (at, terms[side + 1].clone().map_links(&mut |node| self.as_it_is(side, node)))
        };
        disputed.into_iter().map(chosen).collect()
    }

    /// An instance that only one side has. If the other deleted it, that side dropped all the members that it had.
    fn alone(&mut self, side: usize, base: Option<&Original<'a>>, only: &Original<'a>) -> Instance<'a> {
        let terms = only.terms.iter().enumerate().map(|(at, term)| {
            if self.union.is_membership(only.node, at) {
                let old =
                    base.filter(|_| !self.deletions.spared.contains(&only.node)).and_then(|old| old.like(only, at));
                return Term::List(self.membership([old.map_or(&[], Term::members), term.members(), &[]]));
            }
            let is_deep = only.extent(at) == Extent::Deep;
            term.clone().map_links(&mut |node| if is_deep { self.as_it_is(side, node) } else { node })
        });
        (only.kind().0, terms.collect())
    }

    /// The side whose class is taken.
    fn class(&mut self, place: &ConflictSite, base: Option<&Original<'a>>, sides: &[Original<'a>; 2]) -> usize {
        if sides[0].kind() == sides[1].kind() {
            return 0;
        }
        let mut note = None;
        if let Some((base, idle)) =
            base.and_then(|old| Some((old, sides.iter().position(|one| one.kind() == old.kind())?)))
        {
            let is_reworked = |term: &Term| term.references().into_iter().any(|node| self.is_reworked(idle, node));
            let is_lost = |&at: &usize| {
                let term = &sides[idle].terms[at];
                (!term.is_near(&base.terms[at]) || is_reworked(term)) && sides[1 - idle].like(base, at).is_none()
            };
            let Some(at) = (0..base.terms.len()).find(is_lost) else { return 1 - idle };
            let (name, class) = (base.graph.attribute_name(base.local, at), sides[1 - idle].kind().0);
            note = Some(format!("{class} cannot hold the changed {name}"));
        }
        let classes = [base, Some(&sides[0]), Some(&sides[1])].map(|one| json!(one.map(|one| one.kind().0)));
        self.conflicts.choose(&place.below("Class"), classes, note)
    }

    fn attribute(&mut self, owner: &ConflictSite, lead: &Original<'a>, at: usize, terms: &[Term; 3]) -> Term {
        let Original { graph, local, node, .. } = *lead;
        if self.union.is_membership(node, at) {
            return Term::List(self.membership(terms.each_ref().map(Term::members)));
        }
        let (name, extent) = (graph.attribute_name(local, at), lead.extent(at));
        let is_set = graph.is_set(local, at) && extent != Extent::Bookkeeping;
        match is_set.then(|| self.members(owner, &name, terms)).flatten() {
            Some(members) if !members.is_empty() => return Term::List(members),
            Some(_) => {
                let is_optional = graph.model.declared(graph.instance(local))[at].optional;
                let empty = terms[BASE + 1..].iter().filter(|term| term.members().is_empty()).min();
                if let Some(empty) = empty.cloned().or(is_optional.then_some(Term::Null)) {
                    return empty;
                }
            }
            None => {}
        }
        self.value(&owner.below(&name), terms, extent).0
    }
}
