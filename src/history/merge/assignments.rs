//! Merges what relationships give each object, and then groups the objects into relationships again.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Merger;
use super::conflict::ConflictSite;
use super::cycles::Tie;
use super::union::{BASE, Union};
use super::values::Extent;
use crate::history::diff::role;
use crate::history::graph::{Graph, Holding, Node};
use crate::history::term::Term;

/// The relationships that put an object into a whole. It may have one of each.
const WHOLES: [&str; 3] = ["IfcRelContainedInSpatialStructure", "IfcRelAggregates", "IfcRelNests"];
/// The others of which it may have only one.
const SINGLE: [&str; 2] = ["IfcRelDefinesByType", "IfcRelAssociatesMaterial"];

/// The positions of a relationship's many objects, and of the one thing that it gives them.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub related: u16,
    pub relating: u16,
}

impl Ends {
    /// None for a node that is no such relationship.
    pub fn of(graph: &Graph<'_>, node: Node) -> Option<Self> {
        graph.class(node).is_relationship.then_some(())?;
        let end = |prefix| {
            graph
                .edge_groups(node)
                .find(|edges| graph.attribute_name(node, edges[0].attribute.into()).starts_with(prefix))
        };
        let (related, relating) = (end("Related")?, end("Relating")?);
        let has_objects = related.iter().all(|edge| edge.holding != Holding::Single && graph.is_primary(edge.to));
        has_objects.then(|| Self { related: related[0].attribute, relating: relating[0].attribute })
    }
}

/// What an object has one of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Aspect<'a> {
    /// A relationship of this class.
    Class(&'a str),
    /// A property set of this name.
    Set(Cow<'a, str>),
    /// This very relationship.
    Relationship(Node),
}

/// The relationships that each version gives an object on a topic.
type Holders = [SmallVec<[Node; 1]>; 3];

/// The relationships of all versions.
#[derive(Default)]
struct Survey<'a> {
    /// The object's mark comes first, for an order that is the same with the sides swapped.
    by_object: BTreeMap<(u64, Node, Aspect<'a>), Holders>,
    /// What a relationship gives in a version.
    given: FxHashMap<(usize, Node), Term>,
    ends: FxHashMap<Node, Ends>,
}

impl<'a> Survey<'a> {
    fn add(&mut self, union: &Union<'a>, version: usize, local: Node, ends: Ends) {
        let (graph, node) = (union.graph(version), union.shared(version, local));
        let given = graph.terms(local).swap_remove(ends.relating.into()).map_links(&mut |to| union.shared(version, to));
        let class = graph.class_name(local);
        // A set goes by its first name, so that it stays the same set when a side renames it.
        let set = given.reference().filter(|_| class == "IfcRelDefinesByProperties").map(|set| union.place(set));
        let topic = match set.and_then(|(graph, set)| graph.name(set)) {
            Some(name) => Aspect::Set(name),
            None if WHOLES.contains(&class) || SINGLE.contains(&class) => Aspect::Class(class),
            None => Aspect::Relationship(node),
        };
        for edge in graph.edges_at(local, ends.related) {
            let key = (graph.mark(edge.to), union.shared(version, edge.to), topic.clone());
            let known = &mut self.by_object.entry(key).or_default()[version];
            known.extend((known.last() != Some(&node)).then_some(node));
        }
        self.given.insert((version, node), given);
        self.ends.insert(node, ends);
    }
}

/// What an object is given, and the relationship that gives it in each version.
struct Assignment {
    tie: Tie,
    relationships: [Option<Node>; 3],
    is_whole: bool,
}

impl Assignment {
    /// The relationship that the object is in afterwards.
    fn relationship(&self) -> Option<Node> {
        let [base, ours, theirs] = self.relationships;
        let first = self.tie.side.unwrap_or(usize::from(ours == base));
        [ours, theirs][first].or(ours).or(theirs).or(base).filter(|_| self.tie.taken != Term::Null)
    }
}

impl<'a> Merger<'a> {
    /// Merges every relationship that has `Ends`. One that gets no instance here is left with no object.
    pub(super) fn assign(&mut self) {
        let (union, mut survey) = (self.union, Survey::default());
        for version in 0..3 {
            let graph = union.graph(version);
            let is_open = |&local: &Node| self.settled.get(union.shared(version, local) as usize) != Some(&true);
            let found = graph.nodes().filter(is_open).filter_map(|local| Some((local, Ends::of(graph, local)?)));
            found.for_each(|(local, ends)| survey.add(union, version, local, ends));
        }
        let mut assignments = Vec::new();
        for ((_, object, topic), lists) in &survey.by_object {
            if !self.deletions.is_gone(union, *object) {
                assignments.extend(rows(lists).into_iter().map(|row| self.assignment(&survey, *object, topic, row)));
            }
        }
        self.untangle(assignments.iter_mut().filter(|one| one.is_whole).map(|one| &mut one.tie).collect());
        let mut groups = BTreeMap::<Node, BTreeMap<Term, Vec<Node>>>::new();
        for assignment in assignments {
            if let Some(node) = assignment.relationship() {
                groups
                    .entry(node)
                    .or_default()
                    .entry(assignment.tie.taken)
                    .or_default()
                    .push(assignment.tie.place.node);
            }
        }
        groups.into_iter().for_each(|(node, groups)| self.regroup(node, survey.ends[&node], groups));
    }

    fn assignment(
        &mut self,
        survey: &Survey<'_>,
        object: Node,
        topic: &Aspect<'_>,
        row: [Option<Node>; 3],
    ) -> Assignment {
        let union = self.union;
        let mut terms = [0, 1, 2].map(|at| row[at].map_or(Term::Null, |node| survey.given[&(at, node)].clone()));
        let path = match topic {
            Aspect::Class(class) => role(class).to_owned(),
            Aspect::Set(name) => name.to_string(),
            Aspect::Relationship(node) => {
                let (graph, local) = union.place(*node);
                let given = terms.iter().find_map(Term::reference).map(|given| union.place(given));
                let name = given.and_then(|(graph, given)| graph.name(given));
                role(graph.class_name(local)).to_owned() + &name.map(|name| format!(".{name}")).unwrap_or_default()
            }
        };
        let place = ConflictSite { node: object, path };
        let (taken, side) = match (0..2).find(|&side| union.sides[1 - side].local(object).is_none()) {
            Some(side) => {
                terms[2 - side] = terms[side + 1].clone();
                (terms[side + 1].clone().map_links(&mut |node| self.as_it_is(side, node)), Some(side))
            }
            None => {
                // A storey or a type whose deletion is blocked keeps the objects that were left without one.
                let is_kept = |&given: &Node| union.base.is_primary(given) && !self.deletions.is_gone(union, given);
                let keeper = terms[BASE].reference().filter(is_kept).and_then(|given| union.keeper(given));
                if let Some(keeper) = keeper.filter(|keeper| terms[2 - keeper] == Term::Null) {
                    terms[2 - keeper] = terms[BASE].clone();
                }
                self.value(&place, &terms, Extent::Deep)
            }
        };
        let is_whole = matches!(topic, Aspect::Class(class) if WHOLES.contains(class));
        Assignment { tie: Tie { place, terms, taken, side }, relationships: row, is_whole }
    }

    /// The largest group keeps the relationship, and each other one gets a copy.
    fn regroup(&mut self, node: Node, ends: Ends, groups: BTreeMap<Term, Vec<Node>>) {
        let (graph, local) = self.union.place(node);
        let [related, relating] = [ends.related, ends.relating].map(usize::from);
        let is_set = graph.is_set(local, related);
        // Only the order of a list is still to be merged.
        let left_alone = if is_set { &[relating, related][..] } else { &[relating] };
        let merged = self.combine(&ConflictSite::of(node), [Some(node); 3], left_alone);
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(_, objects)| std::cmp::Reverse(objects.len()));
        for (index, (given, objects)) in groups.into_iter().enumerate() {
            let mut instance = merged.clone();
            let order = instance.1.get(related).map(Term::references).unwrap_or_default();
            let (wanted, listed) = (FxHashSet::from_iter(&objects), FxHashSet::from_iter(&order));
            let (kept, added) =
                (order.iter().filter(|one| wanted.contains(one)), objects.iter().filter(|one| !listed.contains(one)));
            let members = Term::List(kept.chain(added).copied().map(Term::Reference).collect()).sorted_if(is_set);
            instance.1.resize(instance.1.len().max(related.max(relating) + 1), Term::Null);
            (instance.1[related], instance.1[relating]) = (members, given);
            if index == 0 {
                self.instances.insert(node, instance);
            } else {
                self.renew_id(&mut instance, self.union.mark(objects[0]));
                self.add_top(instance, node);
            }
        }
    }
}

/// For each node of the base, whether it is a relationship that no side touched, between objects whose other
/// relationships none touched either. Wholes are never among them, since a cycle may run through any.
pub(super) fn settled(union: &Union<'_>) -> Vec<bool> {
    let (base, mut is_disturbed) = (union.base, vec![false; union.len()]);
    for version in 0..3 {
        let graph = union.graph(version);
        let relationships = graph.model.instances_of("IfcRelationship").into_iter().map(|one| one.index() as Node);
        for local in relationships.filter(|&local| !union.is_as_it_was(union.shared(version, local))) {
            let objects = graph.children(local).filter(|&child| graph.is_primary(child));
            objects.for_each(|object| is_disturbed[union.shared(version, object) as usize] = true);
        }
    }
    let is_settled = |node| {
        base.class(node).is_relationship
            && union.is_as_it_was(node)
            && !WHOLES.contains(&base.class_name(node))
            && base.children(node).all(|child| !is_disturbed[child as usize])
    };
    base.nodes().map(is_settled).collect()
}

/// One row of relationships, unless a version has several on the topic. Then each is a topic of its own.
fn rows(lists: &Holders) -> Vec<[Option<Node>; 3]> {
    if lists.iter().all(|list| list.len() <= 1) {
        return vec![lists.each_ref().map(|list| list.first().copied())];
    }
    let mut rows = BTreeMap::<Node, [Option<Node>; 3]>::new();
    for (version, list) in lists.iter().enumerate() {
        list.iter().for_each(|&node| rows.entry(node).or_default()[version] = Some(node));
    }
    rows.into_values().collect()
}
