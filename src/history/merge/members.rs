//! Merges sets member by member.

use std::borrow::Cow;

use super::Merger;
use super::conflict::ConflictSite;
use super::union::{BASE, Union};
use super::values::Extent;
use crate::history::hash;
use crate::history::matching::take_pairs;
use crate::history::term::{Term, minus};

type Sign = fn(&Union<'_>, usize, &Term) -> Option<u64>;

/// What makes members of two versions the same one, from the surest sign to the weakest.
const SIGNS: [Sign; 3] = [
    |_, _, member| Some(member.reference().map_or_else(|| hash::text(&member.to_step(&u64::from)), u64::from)),
    |union, version, member| Some(hash::text(&member.to_step(&|node| union.mark_in(version, node)))),
    |union, version, member| name(union, version, member).map(|name| hash::text(&name)),
];

impl Merger<'_> {
    /// None where the members cannot be told apart, so that the set is one value. `owner` is the place of its instance.
    pub(super) fn members(&mut self, owner: &ConflictSite, attribute: &str, sets: &[Term; 3]) -> Option<Vec<Term>> {
        let union = self.union;
        let rows = rows(union, sets);
        let is_nameless = |version, member: &Term| is_part(union, member) && name(union, version, member).is_none();
        let adds = [1, 2].map(|version| {
            let is_own = |row: &&[Term; 3]| row[BASE] == Term::Null && row[3 - version] == Term::Null;
            rows.iter().filter(is_own).any(|row| is_nameless(version, &row[version]))
        });
        // A nameless member that a side adds may stand in for one that it drops.
        let is_replaced = |row: &[Term; 3], side: usize| adds[side] && row[side + 1] == Term::Null;
        let is_changed = |row: &[Term; 3], side| {
            is_replaced(row, side) || row[side + 1].reference().is_some_and(|node| self.is_reworked(side, node))
        };
        let is_changed_twice = |row: &[Term; 3]| {
            is_nameless(BASE, &row[BASE]) && (0..2).any(|side| is_replaced(row, side) && is_changed(row, 1 - side))
        };
        if sets[BASE].members().is_empty() && adds == [true; 2] || rows.iter().any(is_changed_twice) {
            return None;
        }
        let merged = rows.iter().map(|row| {
            let named = || (0..3).find_map(|version| name(union, version, &row[version]));
            match row {
                [base, ours, theirs] if base == ours && ours == theirs => base.clone(),
                _ => self.value(&owner.below(&named().unwrap_or(attribute.into())), row, Extent::Deep).0,
            }
        });
        let mut members: Vec<_> = merged.filter(|member| *member != Term::Null).collect();
        members.sort();
        Some(members)
    }

    /// What a layer or the like applies to. A deleted item is left out here, and comes back if it lives on.
    pub(super) fn membership(&self, [old, ours, theirs]: [&[Term]; 3]) -> Vec<Term> {
        let (kept, added) = (minus(&minus(old, &minus(old, ours)), &minus(old, theirs)), minus(ours, old));
        let mut members = [kept, minus(&minus(theirs, old), &added), added].concat();
        let is_deleted_item = |node| self.union.keeper(node).is_some() && self.union.base.is_owned(node);
        members.retain(|member| !member.reference().is_some_and(is_deleted_item));
        members.sort();
        members
    }
}

/// Each member as the three versions have it, with `Term::Null` where one does not.
fn rows(union: &Union<'_>, sets: &[Term; 3]) -> Vec<[Term; 3]> {
    let present = |version: usize| sets[version].members().iter().filter(|member| **member != Term::Null);
    let mut rows: Vec<_> = present(BASE).map(|member| [member.clone(), Term::Null, Term::Null]).collect();
    let known = rows.len();
    for version in 1..3 {
        let members: Vec<_> = present(version).collect();
        let mut left: Vec<_> = (0..members.len()).collect();
        // With the members of the base first, then with those that we added.
        for (earlier, range) in [(BASE, 0..known), (1, known..rows.len())] {
            let mut open: Vec<_> = range.collect();
            for sign in SIGNS {
                let pairs = take_pairs(
                    (&mut open, &mut left),
                    |&row| sign(union, earlier, &rows[row][earlier]),
                    |&index| sign(union, version, members[index]),
                );
                pairs.into_iter().for_each(|(row, index)| rows[row][version] = members[index].clone());
            }
        }
        let alone = |member: &Term| std::array::from_fn(|at| if at == version { member.clone() } else { Term::Null });
        rows.extend(left.into_iter().map(|index| alone(members[index])));
    }
    rows
}

fn is_part(union: &Union<'_>, member: &Term) -> bool {
    member.reference().map(|node| union.place(node)).is_some_and(|(graph, local)| !graph.is_primary(local))
}

fn name<'a>(union: &Union<'a>, version: usize, member: &Term) -> Option<Cow<'a, str>> {
    let (graph, local) = union.find(version, member.reference()?)?;
    graph.name(local).filter(|_| !graph.is_primary(local))
}
