//! The IFC versions that IDS can name.

/// An IFC version with built-in fact tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum IfcVersion {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
}

/// By its name in any case; IFC4X3 will do for IFC4X3_ADD2.
impl std::str::FromStr for IfcVersion {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|version| version.name().eq_ignore_ascii_case(name));
        let short = name.eq_ignore_ascii_case("IFC4X3").then_some(Self::Ifc4x3);
        known.or(short).ok_or_else(|| format!("expected {}", Self::listed("or")))
    }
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

    /// All names, for a message.
    pub fn listed(conjunction: &str) -> String {
        crate::text::words::list(Self::ALL.map(Self::name), conjunction, Self::ALL.len())
    }

    /// The version that can best read a model whose header names this schema, such as `IFC4X3_RC4`.
    pub fn nearest(schema_name: &str) -> Option<Self> {
        match schema_name.to_ascii_uppercase().strip_prefix("IFC")?.as_bytes() {
            [b'1' | b'2', ..] if !schema_name.to_ascii_uppercase().starts_with("IFC2X4") => Some(Self::Ifc2x3),
            [b'4', b'X', b'1'..=b'9', ..] => Some(Self::Ifc4x3),
            [b'2' | b'4', ..] => Some(Self::Ifc4),
            _ => None,
        }
    }
}
