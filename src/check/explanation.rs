//! Why a facet holds or does not, in words.

use glam::DVec3;

use crate::ifc::{InstanceId, Model, Unreadable};

/// How many other objects an explanation lists. Each of a storey's walls may fail through all the others.
const RELATED_KEPT: usize = 32;

#[derive(Clone)]
pub(super) struct Explanation {
    pub code: &'static str,
    pub message: String,
    /// The first of the other objects that the message is about.
    pub related: Vec<InstanceId>,
    /// How many more there are.
    pub unlisted: usize,
    /// The line of the route that it speaks of.
    pub route: Vec<DVec3>,
}

impl Explanation {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), related: Vec::new(), unlisted: 0, route: Vec::new() }
    }

    pub fn unreadable(model: &Model, cause: Unreadable) -> Self {
        Self::new("unreadable", format!("cannot be checked, because {}", model.because(cause)))
            .about(model.cause(cause).instance.as_slice())
    }

    pub fn about(mut self, objects: &[InstanceId]) -> Self {
        for (at, object) in objects.iter().enumerate() {
            if self.related.len() == RELATED_KEPT {
                self.unlisted += objects.len() - at;
                break;
            }
            self.related.extend(Some(object).filter(|object| !self.related.contains(object)));
        }
        self
    }

    /// With the objects that a part of the message is about.
    pub fn with_related_of(mut self, part: &Self) -> Self {
        self.unlisted += part.unlisted;
        if self.route.is_empty() {
            self.route.clone_from(&part.route);
        }
        self.about(&part.related)
    }

    pub fn preceded_by(mut self, text: &str) -> Self {
        self.message.insert_str(0, text);
        self
    }

    pub fn followed_by(mut self, text: &str) -> Self {
        self.message.push_str(text);
        self
    }
}
