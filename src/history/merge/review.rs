//! Looks at a merged model as a whole. What is wrong in it, and was right on both sides, is a conflict.

use rustc_hash::FxHashSet;
use serde_json::json;

use super::conflict::ConflictSite;
use super::{Merger, reinterpretation};
use crate::history::graph::{Edge, Node};
use crate::history::soundness::{self, Clash, Edited};
use crate::history::term::Term;
use crate::ifc::InstanceId;

/// A merged model that has not been looked at yet.
pub(super) struct Draft<'a> {
    pub merger: &'a Merger<'a>,
    pub edited: &'a Edited<'a>,
    /// The nodes that ours lacks, in the order of the edit.
    pub inserted: &'a [Node],
}

/// A relationship, a style or the like, and the subject that it is to be about no longer.
pub(super) type Withdrawal = (Node, Node);

/// What is wrong with a draft.
pub(super) struct Complaint {
    site: ConflictSite,
    note: String,
    /// For each side, what is to be withdrawn if it loses. None if that would not settle it.
    claims: Option<[Vec<Withdrawal>; 2]>,
}

impl Complaint {
    /// For one that is left after the choices.
    pub fn block(&mut self) {
        self.claims = None;
    }
}

impl Draft<'_> {
    pub fn instance(&self, node: Node) -> Option<InstanceId> {
        let ours = &self.merger.union.sides[0];
        let inserted = || Some((ours.graph.len() + self.inserted.binary_search(&node).ok()?) as Node);
        self.edited.instance(ours.local(node).or_else(inserted)?)
    }

    fn node(&self, instance: InstanceId) -> Node {
        let (ours, local) = (&self.merger.union.sides[0], self.edited.node(instance));
        (local as usize).checked_sub(ours.graph.len()).map_or_else(|| ours.shared(local), |at| self.inserted[at])
    }

    pub fn complaints(&self) -> Vec<Complaint> {
        let reinterpreted = reinterpretation::by_units(self).into_iter().chain(reinterpretation::by_frames(self));
        let blocked = reinterpreted.map(|(site, note)| Complaint { site, note, claims: None });
        blocked.chain(self.new_clashes().iter().filter_map(|clash| self.complaint(clash))).collect()
    }

    fn new_clashes(&self) -> Vec<Clash> {
        let mut clashes = self.edited.clashes();
        for (index, side) in self.merger.union.sides.iter().enumerate() {
            let local = |clash: &Clash| side.local(self.merger.sources(self.node(clash.subject))[index + 1]?);
            let known =
                soundness::topics(side.graph, FxHashSet::from_iter(clashes.iter().filter_map(local)).into_iter());
            clashes.retain(|clash| local(clash).is_none_or(|node| !known.contains(&(node, clash.topic.clone()))));
        }
        clashes
    }

    fn complaint(&self, clash: &Clash) -> Option<Complaint> {
        let (model, subject) = (&self.edited.model, self.node(clash.subject));
        let site = ConflictSite::of(self.merger.sources(subject).into_iter().flatten().next()?).below(&clash.topic);
        let note = format!("with both changes, the {} {}", model.class_name(clash.subject), clash.message);
        let claims = [0, 1].map(|side| {
            let claimants = clash.claimants.iter().map(|&claimant| (self.node(claimant), subject));
            Vec::from_iter(claimants.filter(|&claim| self.is_made_by(side, claim) && !self.is_made_by(1 - side, claim)))
        });
        let can_go = |own: &Vec<Withdrawal>| !own.is_empty() && own.iter().all(|&claim| self.leaves_no_orphan(claim));
        Some(Complaint { site, note, claims: claims.iter().all(can_go).then_some(claims) })
    }

    fn is_made_by(&self, side: usize, (claimant, subject): Withdrawal) -> bool {
        let side = &self.merger.union.sides[side];
        let both = side.local(claimant).zip(side.local(subject));
        both.is_some_and(|(claimant, subject)| side.graph.referrers(subject).contains(&claimant))
    }

    /// A new door that loses its opening would still stand in it.
    fn leaves_no_orphan(&self, (claimant, _): Withdrawal) -> bool {
        let (graph, local) = self.merger.union.place(claimant);
        graph.is_top(local) && graph.class_name(local) != "IfcRelFillsElement"
    }
}

impl Merger<'_> {
    /// Records the conflicts. Gives what the losing sides withdraw, or none if no choice settles one of them.
    pub(super) fn settle(&mut self, complaints: Vec<Complaint>) -> Option<Vec<Withdrawal>> {
        let mut withdrawn = Some(Vec::new());
        for Complaint { site, note, claims } in complaints {
            let Some(mut claims) = claims else {
                self.conflicts.refuse(&site, note);
                withdrawn = None;
                continue;
            };
            let [ours, theirs] = [0, 1].map(|side| self.conflicts.show(side + 1, &self.claimed(side, claims[side][0])));
            let winner = self.conflicts.choose(&site, [json!(null), ours, theirs], Some(note));
            withdrawn.iter_mut().for_each(|all| all.append(&mut claims[1 - winner]));
        }
        withdrawn
    }

    /// What a claim gives its subject.
    fn claimed(&self, side: usize, (claimant, subject): Withdrawal) -> Term {
        let Some((graph, local)) = self.union.find(side + 1, claimant) else { return Term::Null };
        let is_given = |&to: &Node| !graph.class(to).is_clerical && self.union.shared(side + 1, to) != subject;
        let is_relating = |edge: &&Edge| graph.attribute_name(local, edge.attribute.into()).starts_with("Relating");
        let relating = graph.edges(local).iter().filter(is_relating).map(|edge| edge.to);
        let given = graph
            .children(local)
            .chain(relating)
            .filter(is_given)
            .last()
            .filter(|_| !graph.class_name(local).contains("Layer"));
        Term::Reference(given.map_or(claimant, |given| self.union.shared(side + 1, given)))
    }

    pub(super) fn withdraw(&mut self, (claimant, subject): Withdrawal) {
        let mut is_left_over = false;
        for term in self.instance(claimant).1.iter_mut().filter(|term| term.references().contains(&subject)) {
            if let Term::List(members) = term {
                members.retain(|member| member.reference() != Some(subject));
            }
            is_left_over |= term.members().is_empty();
        }
        self.withdrawn.extend(is_left_over.then_some(claimant));
    }
}
