//! Words the reasons for a failure, when someone wants to read them.

use super::Unmet;
use super::condition::{Condition, Explanation};
use crate::ids::Specification;
use crate::ifc::{InstanceId, Model};

/// How many related objects a reason goes into detail on.
const BREADTH: usize = 3;

/// Why an object fails one requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Objection {
    /// Its position in the specification; none for a match of a prohibited specification.
    pub requirement: Option<usize>,
    pub code: &'static str,
    /// Says what was found and what was expected, without naming the failing object.
    pub message: String,
    /// The other objects that the message is about.
    pub related: Vec<InstanceId>,
}

/// Explains the failures of one specification on one model.
pub(crate) struct Explainer<'a> {
    requirements: Vec<Condition<'a>>,
}

impl<'a> Explainer<'a> {
    pub fn new(model: &'a Model, specification: &'a Specification) -> Self {
        Self { requirements: Condition::all(model, &specification.requirements) }
    }

    /// At least one reason. The failure must come from this specification, or one with its fingerprint.
    pub fn reasons(&self, failure: &Unmet) -> Vec<Objection> {
        if failure.requirements.is_empty() {
            return vec![self.reason(failure.instance, None)];
        }
        failure.requirements.iter().map(|&index| self.reason(failure.instance, Some(index))).collect()
    }

    /// Why an object fails the requirement at a position, or with none, that it matches a prohibited specification.
    pub fn reason(&self, object: InstanceId, requirement: Option<usize>) -> Objection {
        let Explanation { code, message, mut related } = match requirement {
            Some(index) => self.requirements[index].explain(object, BREADTH),
            None => Explanation::new("prohibited-match", "matches a prohibited specification"),
        };
        related.sort();
        related.dedup();
        Objection { requirement, code, message, related }
    }
}
