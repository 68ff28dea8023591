//! Words the reasons for a failure, when someone wants to read them.

use std::sync::OnceLock;

use super::Unmet;
use super::condition::Condition;
use super::explanation::Explanation;
use super::select::is_selected;
use crate::ids::Specification;
use crate::ifc::{InstanceId, Model};

/// How many related objects a reason goes into detail on.
const BREADTH: usize = 3;

/// Why an object fails one requirement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Objection {
    /// Its position in the specification; none where it is about the applicability.
    pub requirement: Option<usize>,
    pub code: &'static str,
    /// Says what was found and what was expected, without naming the failing object.
    pub message: String,
    /// The first of the other objects that the message is about.
    pub related: Vec<InstanceId>,
    /// How many more there are.
    pub unlisted: usize,
    /// The line of the route that it speaks of.
    pub route: Vec<glam::DVec3>,
}

/// Explains the failures of one specification on one model.
pub(crate) struct Explainer<'a> {
    model: &'a Model,
    specification: &'a Specification,
    applicability: OnceLock<Vec<Condition<'a>>>,
    requirements: Vec<Condition<'a>>,
}

impl<'a> Explainer<'a> {
    pub fn new(model: &'a Model, specification: &'a Specification) -> Self {
        Self {
            model,
            specification,
            applicability: OnceLock::new(),
            requirements: Condition::requirements(model, specification),
        }
    }

    /// At least one reason. The failure must come from this specification, or one with its fingerprint.
    pub fn reasons(&self, failure: &Unmet) -> Vec<Objection> {
        if failure.requirements.is_empty() {
            return vec![self.reason(failure, None)];
        }
        failure.requirements.iter().map(|&index| self.reason(failure, Some(index))).collect()
    }

    /// Why an object fails the requirement at a position, or with none, why it fails by being applicable.
    pub fn reason(&self, failure: &Unmet, requirement: Option<usize>) -> Objection {
        let (model, object) = (self.model, failure.instance);
        let answer = || match requirement {
            Some(index) => self.requirements[index].accepts(object),
            None => is_selected(
                self.applicability.get_or_init(|| Condition::all(model, &self.specification.applicability)),
                object,
            ),
        };
        let Explanation { code, message, mut related, unlisted, route } =
            match (failure.is_unchecked.then(answer), requirement) {
                (Some(Err(cause)), _) => Explanation::unreadable(model, cause),
                (_, Some(index)) => self.requirements[index].explain(object, BREADTH),
                (_, None) => Explanation::new("prohibited-match", "matches a prohibited specification"),
            };
        related.sort();
        Objection { requirement, code, message, related, unlisted, route }
    }
}
