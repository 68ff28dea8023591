//! Makes one diagnostic of one mistake.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::text::{Diagnostic, words};

/// What an author decides once, and a file then repeats.
const HABITS: &[&str] = &[
    "cannot-fail",
    "duplicate-identifier",
    "every-set",
    "missing-max-occurs",
    "partial-name",
    "reserved-set-name",
    "stray-space",
    "wrong-base",
];

/// What can be behind another finding on the same place.
const CAUSES: &[&str] = &["pattern-anchor", "pattern-wildcard", "stray-space"];

/// Of the findings on one place, keeps the gravest, or else the first. Without a fix, it takes that of its cause.
pub(super) fn one_for_each_place(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // The notice about the extension is no mistake at its place.
    let place = |found: &Diagnostic| (found.span, found.code == "extended-ids");
    diagnostics.sort_by_key(|found| (place(found), found.severity));
    diagnostics.dedup_by(|other, kept| {
        let is_echo = place(other) == place(kept);
        if is_echo && kept.fixes.is_empty() && CAUSES.contains(&other.code) {
            kept.fixes = std::mem::take(&mut other.fixes);
        }
        is_echo
    });
    diagnostics
}

/// Reports a habit where it first shows, with a count and with fixes for all its places.
pub(super) fn one_for_each_habit(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut kept: Vec<Diagnostic> = Vec::new();
    let mut habits = FxHashMap::<String, (usize, usize)>::default();
    for found in diagnostics {
        if !HABITS.contains(&found.code) {
            kept.push(found);
            continue;
        }
        match habits.entry(found.message.clone()) {
            Entry::Vacant(entry) => {
                entry.insert((kept.len(), 0));
                kept.push(found);
            }
            Entry::Occupied(mut entry) => {
                let (first, repeats) = entry.get_mut();
                *repeats += 1;
                for (fix, more) in kept[*first].fixes.iter_mut().zip(found.fixes) {
                    fix.edits.extend(more.edits);
                    fix.safe &= more.safe;
                }
            }
        }
    }
    for (first, repeats) in habits.into_values().filter(|(_, repeats)| *repeats > 0) {
        kept[first].message += &format!(" (also in {})", words::count(repeats, "other place"));
        kept[first].fixes.iter_mut().for_each(|fix| fix.title += &format!(" in all {} places", repeats + 1));
    }
    kept
}
