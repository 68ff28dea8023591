//! Makes one diagnostic of one mistake.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::text::{Diagnostic, words};

/// What an author decides once, and is merged even as an error. Other errors each make their specification invalid.
const HABITS: &[&str] = &[
    "cannot-fail",
    "duplicate-identifier",
    "every-set",
    "early-uri",
    "missing-base",
    "missing-max-occurs",
    "partial-name",
    "reserved-set-name",
    "stray-space",
    "wrong-base",
];

/// Warnings whose places have nothing to do with each other, though their words are the same.
const SLIPS: &[&str] = &["contradiction", "duplicate-value", "empty-range", "ignored-link"];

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
        let is_habit = if found.is_error() { HABITS.contains(&found.code) } else { !SLIPS.contains(&found.code) };
        if !is_habit {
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
