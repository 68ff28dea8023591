//! The fixes of diagnostics, as code actions and all at once.

use super::{Action, ActionKind};
use crate::text::{Diagnostic, Edit, Span, apply_edits};

/// One fix can uncover the next mistake, so fixing goes on for some rounds.
const ROUNDS: usize = 16;

/// The fixes of the diagnostics that touch `selection`.
pub(crate) fn quick_fixes<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>, selection: Span) -> Vec<Action> {
    let touches = |found: &&Diagnostic| found.span.start <= selection.end && selection.start <= found.span.end;
    let actions = |diagnostic: &'a Diagnostic| {
        diagnostic.fixes.iter().enumerate().map(|(index, fix)| Action {
            title: fix.title.clone(),
            kind: ActionKind::QuickFix,
            edits: fix.edits.clone(),
            cause: Some(diagnostic.clone()),
            preferred: index == 0 && fix.safe,
        })
    };
    diagnostics.into_iter().filter(touches).flat_map(actions).collect()
}

/// The edits of the safe fixes that do not get in each other's way, and how many fixes those are.
fn safe_edits<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> (Vec<Edit>, usize) {
    let mut taken = std::collections::BTreeMap::<Span, Edit>::new();
    let mut count = 0;
    for fix in diagnostics.into_iter().filter_map(|diagnostic| diagnostic.fixes.iter().find(|fix| fix.safe)) {
        // Edits that only touch collide too: their order would be a guess.
        let collides = |edit: &Edit| {
            let last_before = taken.range(..=Span::new(edit.span.end, usize::MAX)).next_back();
            last_before.is_some_and(|(span, _)| span.end >= edit.span.start)
        };
        if !fix.edits.iter().any(collides) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span, edit.clone())));
            count += 1;
        }
    }
    (taken.into_values().collect(), count)
}

/// The text after all safe fixes, and how many were applied.
pub(crate) fn fix_all(text: &str, diagnose: impl Fn(&str) -> Vec<Diagnostic>) -> (String, usize) {
    let (mut text, mut total) = (text.to_owned(), 0);
    for _ in 0..ROUNDS {
        let (edits, count) = safe_edits(&diagnose(&text));
        if count == 0 {
            break;
        }
        (text, total) = (apply_edits(&text, &edits), total + count);
    }
    (text, total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Fix;

    /// Each `a` safely becomes `b`, and each `b` `c`; an `x` has only an unsafe fix.
    fn diagnose(text: &str) -> Vec<Diagnostic> {
        let fixable = |(at, letter): (usize, &str)| {
            let span = Span::new(at, at + 1);
            let edits = vec![Edit::replace(span, if letter == "a" { "b" } else { "c" })];
            Diagnostic::error("letter", span, "").with_fixes([Fix { title: String::new(), edits, safe: letter != "x" }])
        };
        text.match_indices(['a', 'b', 'x']).map(fixable).collect()
    }

    #[test]
    fn fixes_that_collide_or_follow_each_other_are_applied_in_rounds() {
        assert_eq!(safe_edits(&diagnose("aa a")).1, 2);
        assert_eq!(fix_all("aa x b", diagnose), ("cc x c".to_owned(), 5));
    }
}
