//! What `check --since` adds to the result of a specification or a room rule.

use serde::Serialize;

use super::Instance;
use crate::check::Outcome;
use crate::history::{Change, Diff, Matching, Shift, Standing};
use crate::ids::{Cardinality, Specification};
use crate::ifc::{InstanceId, Model};
use crate::report::history::change_text;
use crate::topology::rules::Answer;

/// How many changes of an object are named as the cause.
const CAUSES_NAMED: usize = 3;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Since {
    /// It has newly failing objects, or it passed and no longer does.
    pub regressed: bool,
    pub summary: String,
    pub newly_failing: Vec<Moved>,
    pub fixed: Vec<Moved>,
    pub entered_scope: Vec<Moved>,
    pub left_scope: Vec<Moved>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Moved {
    /// As the new version has it, unless it is removed.
    #[serde(flatten)]
    pub instance: Instance,
    pub cause: String,
    pub changes: Vec<Change>,
}

/// Two versions of a model and how they differ.
pub(crate) struct VersionPair<'a> {
    pub old: &'a Model,
    pub new: &'a Model,
    pub matching: &'a Matching,
    pub diff: &'a Diff,
}

pub(crate) fn shift(matching: &Matching, specification: &Specification, old: &Outcome, new: &Outcome) -> Shift {
    let [old, new] = [old, new].map(|outcome| {
        let failed = outcome.failures.iter().flat_map(|failure| {
            // A match of a prohibited specification fails no requirement in particular.
            let requirements = failure.requirements.iter().copied().map(Some).chain([None]);
            requirements.map(|requirement| (failure.instance, requirement))
        });
        Standing::new(&outcome.applicable, failed)
    });
    Shift::new(matching, &old, &new, specification.cardinality == Cardinality::Prohibited)
}

impl VersionPair<'_> {
    pub fn since(&self, specification: &Specification, old: &Outcome, new: &Outcome) -> Since {
        let broke = old.status == crate::check::Status::Pass && new.status != old.status;
        self.described(&shift(self.matching, specification, old, new), broke)
    }

    /// The same for a room rule, which may have had no answer before. Its scope is not known.
    pub(in crate::report) fn of_room_rule(&self, old: Option<&Answer>, new: &Answer) -> Since {
        let [before, after] = [old, Some(new)].map(|answer| {
            let failures = answer.into_iter().flat_map(|answer| &answer.failures);
            Standing::new(&[], failures.map(|failure| (failure.instance, failure.code)))
        });
        self.described(&Shift::new(self.matching, &before, &after, true), old.is_none_or(Answer::holds) && !new.holds())
    }

    /// `broke` says that the whole passed before and no longer does.
    fn described(&self, shift: &Shift, broke: bool) -> Since {
        let causes = self.diff.causes(self.new);
        let present = |&instance: &InstanceId| {
            let mut changes = causes(instance);
            // Shapes and placements are seldom what a specification asks about.
            changes.sort_by_key(|change| {
                ["Representation", "ObjectPlacement"].iter().any(|word| change.path.contains(word))
            });
            let cause = if self.matching.in_old(instance).is_some() { cause(&changes) } else { "added".into() };
            Moved { instance: Instance::of(self.new, instance), cause, changes }
        };
        let past = |&instance: &InstanceId| match self.matching.in_new(instance) {
            Some(partner) => present(&partner),
            None => Moved { instance: Instance::of(self.old, instance), cause: "removed".into(), changes: Vec::new() },
        };
        let mut summary = shift.summary();
        for (objects, verb) in [(&shift.entered, "entered"), (&shift.left, "left")] {
            summary.extend((!objects.is_empty()).then(|| format!(", {} {verb} the scope", objects.len())));
        }
        summary.extend((broke && shift.newly_failing.is_empty()).then_some("; it passed before"));
        Since {
            regressed: broke || !shift.newly_failing.is_empty(),
            summary,
            newly_failing: shift.newly_failing.iter().map(present).collect(),
            fixed: shift.fixed.iter().map(past).collect(),
            entered_scope: shift.entered.iter().map(present).collect(),
            left_scope: shift.left.iter().map(past).collect(),
        }
    }
}

fn cause(changes: &[Change]) -> String {
    let mut parts: Vec<_> = changes.iter().take(CAUSES_NAMED).map(change_text).collect();
    parts.extend((changes.len() > CAUSES_NAMED).then(|| format!("and {} more", changes.len() - CAUSES_NAMED)));
    if parts.is_empty() { "through a change elsewhere in the model".into() } else { parts.join("; ") }
}

impl Since {
    /// The lists under their headings. An object is in the first one that has it.
    pub fn lists(&self) -> Vec<(&str, Vec<&Moved>)> {
        let all = [
            ("newly failing", &self.newly_failing),
            ("fixed", &self.fixed),
            ("entered the scope", &self.entered_scope),
            ("left the scope", &self.left_scope),
        ];
        let mut seen = rustc_hash::FxHashSet::default();
        let lists = all.map(|(heading, list)| {
            (
                heading,
                list.iter().filter(|one| seen.insert((one.instance.id, &one.instance.global_id))).collect::<Vec<_>>(),
            )
        });
        lists.into_iter().filter(|(_, list)| !list.is_empty()).collect()
    }
}
