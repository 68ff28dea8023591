//! Three-way merges. The result is our text with their changes, and is a whole model even where there are conflicts.

mod conflict;
mod deletions;
mod union;
mod values;

use std::collections::BTreeMap;

use self::conflict::Conflicts;
pub(crate) use self::conflict::{Choices, Conflict, Side};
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

/// The merged class and values of each node that a side changed, in the numbering of the union.
type Instances<'a> = BTreeMap<Node, (&'a str, Vec<Term>)>;

pub(crate) fn merge(base: &Graph<'_>, ours: &Graph<'_>, theirs: &Graph<'_>, choices: &Choices) -> Merged {
    let union = Union::new(base, ours, theirs);
    let mut conflicts = Conflicts::new(&union, choices);
    let deletions = Deletions::new(&union, &mut conflicts);
    let instances = values::merge(&union, &deletions, &mut conflicts);
    let alive = alive(&union, &deletions, &instances);
    Merged { text: edit_of_ours(&union, &instances, &alive).write(ours), conflicts: conflicts.finish() }
}

/// Objects and tops that stay, and all that they refer to. So nothing dangles, and nothing is left over.
fn alive(union: &Union<'_>, deletions: &Deletions, instances: &Instances<'_>) -> Vec<bool> {
    let lost_all_members = |node| {
        let is_emptied = |(at, term): (usize, &Term)| {
            let had_members =
                || union.sides.iter().filter_map(|side| side.terms(node)).any(|terms| terms.get(at) != Some(term));
            *term == Term::List(Vec::new()) && union.is_membership(node, at) && had_members()
        };
        instances.get(&node).is_some_and(|(_, terms)| terms.iter().enumerate().any(is_emptied))
    };
    let stays = |&node: &Node| union.stands_alone(node) && !deletions.is_gone(union, node) && !lost_all_members(node);
    let (mut alive, mut stack) = (vec![false; union.len()], union.nodes().filter(stays).collect::<Vec<_>>());
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut alive[node as usize], true) {
            match instances.get(&node) {
                Some((_, terms)) => stack.extend(terms.iter().flat_map(Term::links)),
                None => stack.extend(union.base.children(node)),
            }
        }
    }
    alive
}

fn edit_of_ours(union: &Union<'_>, instances: &Instances<'_>, alive: &[bool]) -> Edit {
    let (ours, mut edit) = (&union.sides[0], Edit::default());
    let inserted: Vec<_> = union.nodes().filter(|&node| alive[node as usize] && ours.local(node).is_none()).collect();
    let number = |node| {
        ours.local(node).unwrap_or_else(|| (ours.graph.len() + inserted.partition_point(|&one| one < node)) as Node)
    };
    let whole = |class, terms: &[Term]| edit::instance(class, terms.to_vec()).map_links(&mut &number);
    for &node in &inserted {
        edit.inserted.push(match instances.get(&node) {
            Some((class, terms)) => whole(*class, terms),
            None => whole(union.base.class_name(node), &union.base.terms(node)),
        });
    }
    edit.removed = ours.graph.nodes().filter(|&local| !alive[ours.shared(local) as usize]).collect();
    for (&node, (class, terms)) in instances.iter().filter(|(node, _)| alive[**node as usize]) {
        let Some((local, own)) = ours.local(node).zip(ours.terms(node)) else { continue };
        if (*class, terms.len()) == (ours.graph.class_name(local), own.len()) {
            let differing = terms.iter().zip(&own).enumerate().filter(|(_, (merged, own))| merged != own);
            edit.changed.insert(
                local,
                differing.map(|(at, (merged, _))| (at, merged.clone().map_links(&mut &number))).collect(),
            );
        } else {
            edit.replaced.insert(local, whole(*class, terms));
        }
    }
    edit
}
