//! The kinds of fault, before they are worded.

use crate::ifc::{InstanceId, SetName, TypeId, Underived};
use crate::mesh::ShapeFault;
use crate::step::{Flaw, Oddity, SlipKind};

/// An attribute of an instance, or the instance as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::ifc) struct Spot {
    pub owner: InstanceId,
    position: Option<u16>,
}

impl Spot {
    pub fn new(owner: InstanceId, position: Option<usize>) -> Self {
        Self { owner, position: position.and_then(|position| position.try_into().ok()) }
    }

    pub fn position(self) -> Option<usize> {
        self.position.map(usize::from)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::ifc) enum Fault {
    NearestSchema,
    /// With its line.
    Form(Oddity, usize),
    /// In ifcXML, with its index.
    Slip(SlipKind, usize),
    UnknownClass(InstanceId),
    /// A complex instance that does not amount to one class.
    Complex(InstanceId),
    /// An instance that repeats an id.
    DuplicateId(InstanceId),
    Dangling {
        owner: InstanceId,
        id: u64,
    },
    Malformed(Spot, Flaw),
    AttributeCount(InstanceId),
    /// A well-formed value of a kind or class that the attribute does not take.
    Misplaced(Spot),
    Missing(Spot),
    BrokenEscape(Spot),
    MalformedMoment(Spot, TypeId),
    MalformedGlobalId(InstanceId),
    DuplicateGlobalId {
        instance: InstanceId,
        first: InstanceId,
    },
    Cycle(InstanceId),
    SeveralTypes(InstanceId),
    DuplicateSet {
        object: InstanceId,
        name: SetName,
    },
    DuplicateProperty {
        set: InstanceId,
        property: InstanceId,
    },
    FurtherProject(InstanceId),
    /// For a measure.
    NoUnit(TypeId),
    /// Without a `rival`, another project declares no such unit.
    AmbiguousUnit {
        unit: InstanceId,
        rival: Option<InstanceId>,
    },
    Unconvertible(InstanceId),
    Shape(InstanceId, ShapeFault),
    NoBoundaries(Underived),
}

impl Fault {
    pub fn code(self) -> &'static str {
        match self {
            Self::NearestSchema => "nearest-schema",
            Self::Form(Oddity::TextAfterEnd, _) => "text-after-end",
            Self::Form(..) => "model-encoding",
            Self::UnknownClass(_) | Self::Complex(_) => "unknown-model-class",
            Self::DuplicateId(_) => "duplicate-instance-id",
            Self::Slip(SlipKind::Unread, _) => "unread-xml",
            Self::Dangling { .. } | Self::Slip(SlipKind::Dangling, _) => "dangling-reference",
            Self::Malformed(..) | Self::Slip(SlipKind::Malformed, _) => "malformed-value",
            Self::AttributeCount(_) => "attribute-count",
            Self::Misplaced(_) => "misplaced-value",
            Self::Missing(_) => "missing-value",
            Self::BrokenEscape(_) => "malformed-escape",
            Self::MalformedMoment(..) => "malformed-date",
            Self::MalformedGlobalId(_) => "malformed-global-id",
            Self::DuplicateGlobalId { .. } => "duplicate-global-id",
            Self::Cycle(_) => "cyclic-relation",
            Self::SeveralTypes(_) => "several-types",
            Self::DuplicateSet { .. } => "duplicate-property-set",
            Self::DuplicateProperty { .. } => "duplicate-property",
            Self::FurtherProject(_) => "several-projects",
            Self::NoUnit(_) => "no-unit",
            Self::AmbiguousUnit { .. } => "ambiguous-unit",
            Self::Unconvertible(_) => "unconvertible-unit",
            Self::Shape(..) | Self::NoBoundaries(_) => "unreadable-shape",
        }
    }

    /// Whether it is about an instance that is absent or repeated, and so cannot stand for any other.
    pub fn is_about_one_id(self) -> bool {
        matches!(self, Self::Dangling { .. } | Self::DuplicateId(_) | Self::Missing(_))
    }
}
