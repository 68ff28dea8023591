//! The typed form that every IDS dialect is lowered to.

use super::Facet;
use crate::ifc::IfcVersion;
use crate::text::{Span, Spanned};

/// The content of an IDS file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ids {
    pub title: Option<String>,
    pub description: Option<String>,
    /// The paths of `<?ids-lsp model="..."?>` instructions, as written.
    pub links: Vec<Spanned<String>>,
    pub specifications: Vec<Specification>,
}

/// Which objects are meant, and what they must have.
#[derive(Clone, Debug)]
pub(crate) struct Specification {
    /// The whole element.
    pub span: Span,
    /// The name in its start tag, where findings about the whole specification are shown.
    pub head: Span,
    /// Equal for specifications that must give equal results, wherever they stand in the file.
    pub fingerprint: u64,
    pub name: String,
    pub identifier: Option<Spanned<String>>,
    pub description: Option<String>,
    pub instructions: Option<String>,
    /// Never empty: all versions where `ifcVersion` names none that is known.
    pub versions: Vec<IfcVersion>,
    pub cardinality: Cardinality,
    pub applicability: Vec<Facet>,
    pub requirements: Vec<Facet>,
    /// Whether an error puts its meaning in doubt. It is still run, but cannot pass.
    pub invalid: bool,
}

impl Specification {
    /// The facets of both parts, at any depth.
    pub fn all_facets(&self) -> impl Iterator<Item = &Facet> {
        self.applicability.iter().chain(&self.requirements).flat_map(Facet::with_all_nested)
    }
}

/// Whether a specification's objects, or a facet's data, must, may or must not be there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Cardinality {
    #[default]
    Required,
    Optional,
    Prohibited,
}

impl Cardinality {
    pub const ALL: [Self; 3] = [Self::Required, Self::Optional, Self::Prohibited];

    pub fn word(self) -> &'static str {
        ["required", "optional", "prohibited"][self as usize]
    }

    /// By its word, in any case.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.word().eq_ignore_ascii_case(word))
    }
}
