//! How the objects that a specification applies to, and those that fail it, moved between two versions.

use std::collections::BTreeMap;

use super::matching::Matching;
use crate::ifc::InstanceId;

/// The result of a specification on one version. `R` tells its requirements apart.
pub(crate) struct Standing<'a, R> {
    /// In id order.
    applicable: &'a [InstanceId],
    /// Each failing object with what it fails.
    failing: BTreeMap<InstanceId, Vec<R>>,
}

impl<'a, R> Standing<'a, R> {
    pub fn new(applicable: &'a [InstanceId], failures: impl Iterator<Item = (InstanceId, R)>) -> Self {
        let mut failing = BTreeMap::<_, Vec<R>>::new();
        failures.for_each(|(instance, requirement)| failing.entry(instance).or_default().push(requirement));
        Self { applicable, failing }
    }
}

pub(crate) struct Shift {
    /// Of the new version. They fail a requirement that they did not fail before.
    pub newly_failing: Vec<InstanceId>,
    pub entered: Vec<InstanceId>,
    /// Of the old version.
    pub fixed: Vec<InstanceId>,
    pub left: Vec<InstanceId>,
}

impl Shift {
    /// Leaving the scope fixes an object only where the specification prohibits what it applies to.
    pub fn new<R: PartialEq>(
        matching: &Matching,
        old: &Standing<'_, R>,
        new: &Standing<'_, R>,
        is_prohibited: bool,
    ) -> Self {
        let has =
            |list: &[InstanceId], one: Option<InstanceId>| one.is_some_and(|one| list.binary_search(&one).is_ok());
        let was = |list: &[InstanceId], instance| has(list, matching.in_old(instance));
        let is = |list: &[InstanceId], instance| has(list, matching.in_new(instance));
        let fails = |one| matching.in_new(one).is_some_and(|one| new.failing.contains_key(&one));
        let is_fixed = |&one: &InstanceId| !fails(one) && (is_prohibited || is(new.applicable, one));
        let is_worse = |one: &InstanceId| {
            let before = matching.in_old(*one).and_then(|one| old.failing.get(&one));
            before.is_none_or(|before| new.failing[one].iter().any(|requirement| !before.contains(requirement)))
        };
        Self {
            newly_failing: new.failing.keys().copied().filter(is_worse).collect(),
            entered: new.applicable.iter().copied().filter(|&one| !was(old.applicable, one)).collect(),
            fixed: old.failing.keys().copied().filter(is_fixed).collect(),
            left: old.applicable.iter().copied().filter(|&one| !is(new.applicable, one)).collect(),
        }
    }

    /// Such as "2 newly failing, 5 fixed".
    pub fn summary(&self) -> String {
        format!("{} newly failing, {} fixed", self.newly_failing.len(), self.fixed.len())
    }
}
