//! The net under patches and merges: the structure of the result is checked wherever the edit touched it.

mod rivals;
mod sense;

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::delta::is_bookkeeping;
use super::edit::Edit;
use super::graph::{Graph, Holding, Node};
use super::term::Term;
use crate::evaluation::{Population, Referrers, inspect_one};
use crate::ifc::{InstanceId, Model};

/// One way in which an instance makes no sense.
pub(super) struct Clash {
    pub subject: InstanceId,
    /// Tells the clashes of one subject apart, and is the same in every version that has this one.
    pub topic: String,
    /// What the subject does wrong: "has two ...".
    pub message: String,
    /// Where the subject may have only one of something: those that give it one.
    pub claimants: Vec<InstanceId>,
}

/// A model after an edit.
pub(super) struct Edited<'a> {
    before: &'a Graph<'a>,
    edit: &'a Edit,
    pub model: Model,
}

impl<'a> Edited<'a> {
    pub fn new(before: &'a Graph<'a>, edit: &'a Edit) -> Result<Self, String> {
        let model = before.model.read_like(edit.write(before));
        Ok(Self { before, edit, model: model.map_err(|error| format!("the result cannot be read: {error}"))? })
    }

    /// For a node as the edit numbers them.
    pub fn instance(&self, node: Node) -> Option<InstanceId> {
        self.model.file().find(Edit::id(self.before, node))
    }

    /// The other way round.
    pub fn node(&self, instance: InstanceId) -> Node {
        let id = self.model.id(instance);
        let inserted = || self.before.len() as u64 + id.wrapping_sub(self.before.highest_id).wrapping_sub(1);
        self.before.model.file().find(id).map_or_else(|| inserted() as Node, |old| old.index() as Node)
    }

    /// Those that the edit may have caused, whether or not it has.
    pub fn clashes(&self) -> Vec<Clash> {
        let (before, edit) = (self.before, self.edit);
        let is_old = |node: &Node| (*node as usize) < before.len();
        let referrers = |node: Node| if is_old(&node) { before.referrers(node) } else { &[] }.iter().copied();
        let says_something = |node: Node, at: &usize| !is_bookkeeping(before, node, *at);
        let changed = edit.changed.iter().filter(|(node, terms)| terms.keys().any(|at| says_something(**node, at)));
        let written: Vec<Node> = changed
            .map(|(node, _)| node)
            .chain(edit.replaced.keys())
            .copied()
            .chain(edit.inserted_nodes(before))
            .collect();

        // A set's name matters to the objects of its relationship, and so does a type's class.
        let above: BTreeSet<Node> = written.iter().flat_map(|&node| referrers(node)).collect();
        let relationships = above.iter().filter(|&&node| before.class(node).is_relationship);
        let former = written.iter().filter(|node| is_old(node)).chain(&edit.removed).chain(relationships);
        let edges = former.flat_map(|&node| before.edges(node)).filter(|edge| edge.holding != Holding::History);
        let values = edit.changed.values().flat_map(|terms| terms.values()).chain(edit.replaced.values());
        let targets = values.chain(&edit.inserted).flat_map(Term::references);
        let mut subjects = BTreeSet::from_iter(edges.map(|edge| edge.to).chain(targets));
        subjects.extend(written.iter().chain(&above));
        subjects.retain(|node| !is_old(node) || !before.class(*node).is_clerical);

        let users = subjects.iter().flat_map(|&node| referrers(node)).chain(written);
        let users = FxHashSet::from_iter(users).into_iter().filter_map(|node| self.instance(node)).collect();
        clashes(&self.model, &Vec::from_iter(subjects.into_iter().filter_map(|node| self.instance(node))), users)
    }
}

/// The clashes that some nodes of a version have, by their topics.
pub(super) fn topics(graph: &Graph<'_>, nodes: impl Iterator<Item = Node>) -> FxHashSet<(Node, String)> {
    let subjects = Vec::from_iter(nodes.map(InstanceId::at));
    let users = subjects.iter().flat_map(|one| graph.referrers(one.index() as Node)).copied().map(InstanceId::at);
    let found = clashes(graph.model, &subjects, users.collect());
    found.into_iter().map(|clash| (clash.subject.index() as Node, clash.topic)).collect()
}

/// `users` has at least all that refer to the subjects.
fn clashes(model: &Model, subjects: &[InstanceId], mut users: Vec<InstanceId>) -> Vec<Clash> {
    if subjects.is_empty() {
        return Vec::new();
    }
    users.sort_unstable();
    users.dedup();
    let referrers = Referrers::among(model.file(), &users);
    let population = Population::new(model.schema().dictionary(), model.file(), &referrers);
    let of_subject = |&subject: &InstanceId| {
        let mut found = rivals::of(model, &referrers, subject);
        found.extend(sense::of(model, &referrers, subject));
        for (topic, message, claimants) in inspect_one(&population, subject) {
            if claimants.is_empty() || found.iter().all(|known| known.claimants != claimants) {
                found.push(Clash { subject, topic, message, claimants });
            }
        }
        found
    };
    subjects.par_iter().with_min_len(64).flat_map_iter(of_subject).collect()
}
