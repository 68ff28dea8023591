//! Three-way merges. The result is our text with their changes, and is a whole model even where there are conflicts.
//!
//! Exporters share equal instances at will, so a change to an instance holds only for the objects that use it on the
//! side that made it. Where the sides disagree about who uses it, the result has a copy.

mod assignments;
mod bundles;
mod conflict;
mod copies;
mod cycles;
mod deletions;
mod instances;
mod members;
mod reach;
mod reinterpretation;
mod review;
mod union;
mod values;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use self::conflict::Conflicts;
pub(crate) use self::conflict::{Choices, Conflict, Side};
use self::copies::Copies;
use self::deletions::Deletions;
use self::review::{Draft, Withdrawal};
use self::union::Union;
use super::edit::{self, Edit};
use super::graph::{Graph, Node};
use super::soundness::Edited;
use super::term::Term;

pub(crate) struct Merged {
    pub text: Vec<u8>,
    /// Those that a choice settled too.
    pub conflicts: Vec<Conflict>,
    /// Whether the changes make no sense together, so that the text is just ours.
    pub is_refused: bool,
}

/// A class and its values, in the numbering of the union.
type Instance<'a> = (&'a str, Vec<Term>);

struct Merger<'a> {
    union: &'a Union<'a>,
    deletions: Deletions,
    conflicts: Conflicts<'a>,
    copies: Copies,
    /// The nodes that are merged so far. One that neither side touched needs no entry.
    instances: BTreeMap<Node, Instance<'a>>,
    /// For each node of the base, whether it is a relationship that needs no merging.
    settled: Vec<bool>,
    /// The tops that lost to a rival.
    withdrawn: FxHashSet<Node>,
}

/// The error says why the result cannot be read.
pub(crate) fn merge(
    base: &Graph<'_>,
    ours: &Graph<'_>,
    theirs: &Graph<'_>,
    choices: &Choices,
) -> Result<Merged, String> {
    let union = &Union::new(base, ours, theirs);
    let (mut conflicts, mut withdrawals) = (Conflicts::new(union, choices), Vec::new());
    loop {
        let mut merger = Merger::new(union, conflicts, &withdrawals);
        let alive = merger.reach();
        let (edit, inserted) = edit_of_ours(union, &merger.instances, &alive);
        let edited = Edited::new(ours, &edit)?;
        let mut complaints = Draft { merger: &merger, edited: &edited, inserted: &inserted }.complaints();
        if !withdrawals.is_empty() {
            complaints.iter_mut().for_each(review::Complaint::block);
        }
        match merger.settle(complaints) {
            Some(losers) if !losers.is_empty() => (conflicts, withdrawals) = (merger.conflicts, losers),
            settled => {
                let model = if settled.is_some() { &edited.model } else { ours.model };
                let (text, conflicts) = (model.file().bytes().to_vec(), merger.conflicts.finish());
                return Ok(Merged { text, conflicts, is_refused: settled.is_none() });
            }
        }
    }
}

impl<'a> Merger<'a> {
    /// Settles the relationships, which decide what else is reached.
    fn new(union: &'a Union<'a>, mut conflicts: Conflicts<'a>, withdrawals: &[Withdrawal]) -> Self {
        let (deletions, (copies, instances, withdrawn)) = (Deletions::new(union, &mut conflicts), <_>::default());
        let mut merger =
            Self { union, deletions, conflicts, copies, instances, settled: assignments::settled(union), withdrawn };
        merger.assign();
        merger.untangle_placements();
        withdrawals.iter().for_each(|&withdrawal| merger.withdraw(withdrawal));
        merger
    }
}

/// With the nodes that it inserts.
fn edit_of_ours(union: &Union<'_>, instances: &BTreeMap<Node, Instance<'_>>, alive: &[bool]) -> (Edit, Vec<Node>) {
    let (ours, mut edit) = (&union.sides[0], Edit::default());
    let living = || instances.iter().filter(|(node, _)| alive[**node as usize]);
    let inserted: Vec<_> = living().map(|(&node, _)| node).filter(|&node| ours.local(node).is_none()).collect();
    let number = |node| {
        ours.local(node).unwrap_or_else(|| (ours.graph.len() + inserted.partition_point(|&one| one < node)) as Node)
    };
    let whole = |class, terms: &[Term]| edit::instance(class, terms.to_vec()).map_links(&mut &number);
    edit.removed = ours.graph.nodes().filter(|&local| !alive[ours.shared(local) as usize]).collect();
    for (&node, (class, terms)) in living() {
        match ours.local(node).zip(ours.terms(node)) {
            None => edit.inserted.push(whole(*class, terms)),
            Some((local, own)) if (*class, terms.len()) == (ours.graph.class_name(local), own.len()) => {
                let differing = terms.iter().zip(&own).enumerate().filter(|(_, (merged, own))| merged != own);
                let values = differing.map(|(at, (merged, _))| (at, merged.clone().map_links(&mut &number)));
                edit.changed.insert(local, values.collect());
            }
            Some((local, _)) => drop(edit.replaced.insert(local, whole(*class, terms))),
        }
    }
    (edit, inserted)
}
