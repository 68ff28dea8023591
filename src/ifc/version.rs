//! The IFC versions that IDS can name.

/// An IFC version with built-in fact tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum IfcVersion {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
}

impl IfcVersion {
    pub const ALL: [Self; 3] = [Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    /// The name that IDS 1.0 and a model's header use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3_ADD2",
        }
    }
}
