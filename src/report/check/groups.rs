//! A specification's failures, by the requirement that they fail.

use super::data::Requirement;
use super::{Failure, Instance, Reason, SpecificationReport};
use crate::report::Finding;
use crate::report::terminal::severity_word;

/// The failures of one requirement; without one, the matches of a prohibited specification and the objects that may
/// not be applicable.
pub(super) struct FailureGroup<'a> {
    pub requirement: Option<&'a Requirement>,
    pub failures: Vec<(&'a Failure, &'a Reason)>,
}

/// The groups that have failures, in the order of the requirements.
pub(super) fn by_requirement(specification: &SpecificationReport) -> Vec<FailureGroup<'_>> {
    let requirements = specification.requirements.iter().map(Some).chain([None]);
    let mut groups: Vec<FailureGroup<'_>> =
        requirements.map(|requirement| FailureGroup { requirement, failures: Vec::new() }).collect();
    for failure in &specification.failures {
        for reason in &failure.reasons {
            groups[reason.requirement.unwrap_or(specification.requirements.len())].failures.push((failure, reason));
        }
    }
    groups.retain(|group| !group.failures.is_empty());
    groups
}

impl Finding {
    /// `line 12: warning[code]: message`
    pub(super) fn in_one_line(&self) -> String {
        format!("line {}: {}[{}]: {}", self.line, severity_word(self.severity), self.code, self.message)
    }
}

impl Failure {
    /// "Ground floor; 0.01 Hall; line 12"
    pub(super) fn place(&self) -> String {
        let whereabouts = self.whereabouts();
        format!("{whereabouts}{}line {}", if whereabouts.is_empty() { "" } else { "; " }, self.instance.line)
    }
}

impl Instance {
    /// `#12 IfcWall "North"`
    pub(super) fn label(&self) -> String {
        let name = self.name.as_ref().map(|name| format!(" \"{name}\"")).unwrap_or_default();
        format!("#{} {}{name}", self.id, self.class)
    }
}
