//! How the objects that a specification applies to, and those that fail it, moved between two versions.

use super::matching::Matching;
use crate::ifc::InstanceId;

/// The result of a specification on one version. Both lists are in id order.
pub(crate) struct Standing<'a> {
    pub applicable: &'a [InstanceId],
    pub failing: Vec<InstanceId>,
}

pub(crate) struct Shift {
    /// Of the new version.
    pub newly_failing: Vec<InstanceId>,
    pub entered: Vec<InstanceId>,
    /// Of the old version.
    pub fixed: Vec<InstanceId>,
    pub left: Vec<InstanceId>,
}

impl Shift {
    /// Leaving the scope fixes an object only where the specification prohibits what it applies to.
    pub fn new(matching: &Matching, old: &Standing<'_>, new: &Standing<'_>, is_prohibited: bool) -> Self {
        let has =
            |list: &[InstanceId], one: Option<InstanceId>| one.is_some_and(|one| list.binary_search(&one).is_ok());
        let was = |list: &[InstanceId], instance| has(list, matching.in_old(instance));
        let is = |list: &[InstanceId], instance| has(list, matching.in_new(instance));
        let is_fixed = |&one: &InstanceId| !is(&new.failing, one) && (is_prohibited || is(new.applicable, one));
        Self {
            newly_failing: new.failing.iter().copied().filter(|&one| !was(&old.failing, one)).collect(),
            entered: new.applicable.iter().copied().filter(|&one| !was(old.applicable, one)).collect(),
            fixed: old.failing.iter().copied().filter(is_fixed).collect(),
            left: old.applicable.iter().copied().filter(|&one| !is(new.applicable, one)).collect(),
        }
    }

    /// Such as "2 newly failing, 5 fixed".
    pub fn summary(&self) -> String {
        format!("{} newly failing, {} fixed", self.newly_failing.len(), self.fixed.len())
    }
}
