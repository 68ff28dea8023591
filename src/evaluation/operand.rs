//! The values that rules compute with.

use std::sync::Arc;

use super::dictionary::{Grouping, TypeNo};
use super::layout::Composite;
use crate::express::Key;
use crate::step::InstanceId;

#[derive(Clone, Default)]
pub(crate) struct Operand {
    pub(super) payload: Payload,
    /// The defined type that it was declared or written with.
    pub(super) ty: Option<TypeNo>,
}

#[derive(Clone, Default)]
pub(super) enum Payload {
    /// `?`
    #[default]
    Missing,
    Logical(Truth),
    Integer(i64),
    Real(f64),
    Text(Arc<str>),
    /// A digit for each bit.
    Bits(Arc<str>),
    Item(Key),
    Instance(InstanceId),
    /// An instance that a constructor made. A change to it leaves its copies alone.
    Built(Arc<Built>),
    Aggregate(Arc<Collection>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Truth {
    False,
    Unknown,
    True,
}

#[derive(Clone)]
pub(super) struct Built {
    pub composite: Arc<Composite>,
    pub values: Vec<Operand>,
    pub depth: usize,
}

#[derive(Clone, Default)]
pub(super) struct Collection {
    /// None for an initializer such as `[1, 2]`, which takes that of whatever it meets.
    pub grouping: Option<Grouping>,
    /// As declared.
    pub bounds: [Option<i64>; 2],
    /// Whether it is declared to hold aggregates, which an empty one does not show.
    pub is_nested: bool,
    pub members: Vec<Operand>,
    pub depth: usize,
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        [Self::True, Self::Unknown, Self::False][self as usize]
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl From<Payload> for Operand {
    fn from(payload: Payload) -> Self {
        Self { payload, ty: None }
    }
}

impl From<Truth> for Operand {
    fn from(truth: Truth) -> Self {
        Payload::Logical(truth).into()
    }
}

impl From<Collection> for Operand {
    fn from(collection: Collection) -> Self {
        Payload::Aggregate(Arc::new(collection)).into()
    }
}

impl Collection {
    pub fn new(grouping: Option<Grouping>, members: Vec<Operand>) -> Self {
        Self { grouping, bounds: [None; 2], is_nested: false, depth: depth_over(&members), members }
    }

    /// The index of its first member.
    pub fn low(&self) -> i64 {
        self.bounds[0].filter(|_| self.grouping == Some(Grouping::Array)).unwrap_or(1)
    }

    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.low())?).ok().filter(|&at| at < self.members.len())
    }

    pub fn is_ordered(&self) -> bool {
        !matches!(self.grouping, Some(Grouping::Bag | Grouping::Set))
    }
}

/// The depth of what holds some values.
pub(super) fn depth_over(values: &[Operand]) -> usize {
    1 + values.iter().map(Operand::depth).max().unwrap_or(0)
}

impl Operand {
    pub(super) fn names(names: impl IntoIterator<Item = String>) -> Self {
        Collection::new(Some(Grouping::Set), names.into_iter().map(|name| Payload::Text(name.into()).into()).collect())
            .into()
    }

    pub(super) fn count(count: usize) -> Self {
        Payload::Integer(count as i64).into()
    }

    pub(super) fn is_missing(&self) -> bool {
        matches!(self.payload, Payload::Missing)
    }

    /// Whether it is there, and is neither an instance nor an aggregate.
    pub(super) fn is_simple(&self) -> bool {
        !matches!(self.payload, Payload::Missing | Payload::Instance(_) | Payload::Built(_) | Payload::Aggregate(_))
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self.payload {
            Payload::Integer(number) => Some(number as f64),
            Payload::Real(number) => Some(number),
            _ => None,
        }
    }

    /// How deep values are nested in it.
    pub(super) fn depth(&self) -> usize {
        match &self.payload {
            Payload::Built(built) => built.depth,
            Payload::Aggregate(collection) => collection.depth,
            _ => 0,
        }
    }
}
