//! Three-way merges. The result is our text with their changes, and is a whole model even where there are conflicts.
//!
//! Exporters share equal instances at will, so a change to an instance holds only for the objects that use it on the
//! side that made it. Where the sides disagree about who uses it, the result has a copy.

mod assignments;
mod conflict;
mod copies;
mod cycles;
mod deletions;
mod instances;
mod members;
mod reach;
mod union;
mod values;

use std::collections::BTreeMap;

use self::conflict::Conflicts;
pub(crate) use self::conflict::{Choices, Conflict, Side};
use self::copies::Copies;
use self::deletions::Deletions;
use self::union::Union;
use super::edit::{self, Edit};
use super::graph::{Graph, Node};
use super::term::Term;

pub(crate) struct Merged {
    pub text: Vec<u8>,
    /// Those that a choice settled too.
    pub conflicts: Vec<Conflict>,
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
}

pub(crate) fn merge(base: &Graph<'_>, ours: &Graph<'_>, theirs: &Graph<'_>, choices: &Choices) -> Merged {
    let union = Union::new(base, ours, theirs);
    let mut conflicts = Conflicts::new(&union, choices);
    let deletions = Deletions::new(&union, &mut conflicts);
    let mut merger =
        Merger { union: &union, deletions, conflicts, copies: Copies::default(), instances: BTreeMap::new() };
    merger.assign();
    merger.untangle_placements();
    let alive = merger.reach();
    Merged { text: edit_of_ours(&union, &merger.instances, &alive).write(ours), conflicts: merger.conflicts.finish() }
}

fn edit_of_ours(union: &Union<'_>, instances: &BTreeMap<Node, Instance<'_>>, alive: &[bool]) -> Edit {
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
    edit
}
