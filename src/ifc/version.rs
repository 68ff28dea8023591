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

    /// The version that can best read a model whose header names this schema, such as `IFC4X3_RC4`.
    pub(super) fn nearest(schema_name: &str) -> Option<Self> {
        match schema_name.to_ascii_uppercase().strip_prefix("IFC")?.as_bytes() {
            [b'1' | b'2', ..] if !schema_name.to_ascii_uppercase().starts_with("IFC2X4") => Some(Self::Ifc2x3),
            [b'4', b'X', b'1'..=b'9', ..] => Some(Self::Ifc4x3),
            [b'2' | b'4', ..] => Some(Self::Ifc4),
            _ => None,
        }
    }
}
