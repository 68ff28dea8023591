//! The sizes that can be measured from a shape.

use crate::ifc::{ClassId, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    FloorArea,
    Volume,
    Height,
    ClearHeight,
    Width,
    Length,
    OpeningArea,
}

impl Measure {
    pub const ALL: [Self; 7] =
        [Self::FloorArea, Self::Volume, Self::Height, Self::ClearHeight, Self::Width, Self::Length, Self::OpeningArea];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|measure| measure.name().eq_ignore_ascii_case(name.trim()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::FloorArea => "FloorArea",
            Self::Volume => "Volume",
            Self::Height => "Height",
            Self::ClearHeight => "ClearHeight",
            Self::Width => "Width",
            Self::Length => "Length",
            Self::OpeningArea => "OpeningArea",
        }
    }

    /// "floor area"
    pub fn noun(self) -> &'static str {
        match self {
            Self::FloorArea => "floor area",
            Self::Volume => "volume",
            Self::Height => "height",
            Self::ClearHeight => "clear height",
            Self::Width => "width",
            Self::Length => "length",
            Self::OpeningArea => "opening area",
        }
    }

    /// The data type that has its unit, and that unit.
    pub fn unit(self) -> (&'static str, &'static str) {
        match self {
            Self::FloorArea | Self::OpeningArea => ("IfcAreaMeasure", "m²"),
            Self::Volume => ("IfcVolumeMeasure", "m³"),
            Self::Height | Self::ClearHeight | Self::Width | Self::Length => ("IfcLengthMeasure", "m"),
        }
    }

    /// The classes that have it, with their subtypes.
    pub fn owners(self) -> &'static [&'static str] {
        match self {
            Self::ClearHeight => &["IfcSpace"],
            Self::OpeningArea => &["IfcDoor", "IfcWindow", "IfcOpeningElement"],
            _ => &["IfcProduct"],
        }
    }

    pub fn is_of(self, schema: &Schema, class: ClassId) -> bool {
        self.owners().iter().filter_map(|owner| schema.class(owner)).any(|owner| schema.is_a(class, owner))
    }
}
