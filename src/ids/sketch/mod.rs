//! Standard IDS as plain values, with no text behind them: what tables, drafts and the form build and take apart.

mod holder;
mod read;
pub(crate) mod shorthand;
#[cfg(test)]
pub(crate) mod tests;
mod units;
mod write;

use std::collections::BTreeMap;

pub(crate) use holder::Holder;
pub(crate) use units::verify_units;
pub(crate) use write::{Markup, Written};

use super::{Cardinality, Constraint, Limit, Literal, Restriction};
use crate::ifc::IfcVersion;

/// The children of `info`, in their order.
pub(crate) const INFO: [&str; 8] =
    ["title", "copyright", "version", "description", "author", "date", "purpose", "milestone"];

/// A number by which the maker of a sketch knows where a part came from. Comparisons ignore it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin(pub u64);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl std::hash::Hash for Origin {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Phrase {
    pub text: String,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sketch {
    pub links: Vec<String>,
    /// By the names in `INFO`.
    pub info: BTreeMap<&'static str, Phrase>,
    pub specifications: Vec<SpecificationSketch>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SpecificationSketch {
    pub origin: Origin,
    pub captions: BTreeMap<Caption, Phrase>,
    pub versions: Vec<IfcVersion>,
    pub cardinality: Cardinality,
    pub applicability: Vec<FacetSketch>,
    pub requirements: Vec<FacetSketch>,
    /// Why it is not all that its source says. Each is written as an element that no checker accepts.
    pub flaws: Vec<Phrase>,
}

/// The texts of a specification that change no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Caption {
    Name,
    Identifier,
    Description,
    Instructions,
    /// The description of the requirements.
    Requirements,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FacetSketch {
    pub sort: Sort,
    pub origin: Origin,
    pub fields: FieldMap,
}

pub(crate) type FieldMap = BTreeMap<Field, Demand>;

/// The standard facets, in the order that an applicability has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Sort {
    Entity,
    PartOf,
    Classification,
    Attribute,
    Property,
    Material,
}

/// A part or an XML attribute of a facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Field {
    Set,
    System,
    /// Of a class, an attribute or a property.
    Name,
    PredefinedType,
    Value,
    DataType,
    Relation,
    Uri,
    Cardinality,
    Instructions,
}

/// What a field asks for. Each list that has anything must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Demand {
    /// Alternatives.
    pub choices: Vec<Phrase>,
    /// Alternatives.
    pub patterns: Vec<Phrase>,
    pub limits: Vec<(Limit, Phrase)>,
}

impl Phrase {
    pub fn new(text: impl Into<String>, origin: Origin) -> Self {
        Self { text: text.into(), origin }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        Self::new(text, Origin::default())
    }
}

impl Caption {
    /// Those on the `specification` element.
    pub const ATTRIBUTES: [(Self, &str); 4] = [
        (Self::Name, "name"),
        (Self::Identifier, "identifier"),
        (Self::Description, "description"),
        (Self::Instructions, "instructions"),
    ];
}

impl Sort {
    pub const ALL: [Self; 6] =
        [Self::Entity, Self::PartOf, Self::Classification, Self::Attribute, Self::Property, Self::Material];

    pub fn tag(self) -> &'static str {
        ["entity", "partOf", "classification", "attribute", "property", "material"][self as usize]
    }

    pub fn of_tag(tag: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|sort| sort.tag() == tag)
    }

    /// Its child elements in their order. Those of a `partOf` are inside an `entity`.
    pub fn parts(self) -> &'static [(Field, &'static str)] {
        match self {
            Self::Entity | Self::PartOf => &[(Field::Name, "name"), (Field::PredefinedType, "predefinedType")],
            Self::Classification => &[(Field::Value, "value"), (Field::System, "system")],
            Self::Attribute => &[(Field::Name, "name"), (Field::Value, "value")],
            Self::Property => &[(Field::Set, "propertySet"), (Field::Name, "baseName"), (Field::Value, "value")],
            Self::Material => &[(Field::Value, "value")],
        }
    }

    /// The XML attributes that it has in an applicability, or as a requirement.
    pub fn attributes(self, is_requirement: bool) -> impl Iterator<Item = (Field, &'static str)> {
        let has_uri = matches!(self, Self::Classification | Self::Property | Self::Material);
        let all = [
            (Field::DataType, "dataType", self == Self::Property),
            (Field::Relation, "relation", self == Self::PartOf),
            (Field::Uri, "uri", is_requirement && has_uri),
            (Field::Cardinality, "cardinality", is_requirement && self != Self::Entity),
            (Field::Instructions, "instructions", is_requirement),
        ];
        all.into_iter().filter(|(.., has)| *has).map(|(field, name, _)| (field, name))
    }
}

impl Field {
    /// Whether a facet that can have it must have it.
    pub fn is_needed(self) -> bool {
        matches!(self, Self::Set | Self::System | Self::Name)
    }
}

impl FacetSketch {
    pub fn new<'a>(sort: Sort, fields: impl IntoIterator<Item = (Field, &'a str)>) -> Self {
        let fields = fields.into_iter().map(|(field, text)| (field, Demand::exactly(text.into()))).collect();
        Self { sort, origin: Origin::default(), fields }
    }

    /// The text of a field that names one value.
    pub fn text(&self, field: Field) -> Option<&str> {
        self.fields.get(&field)?.only()
    }
}

impl Demand {
    pub fn exactly(value: Phrase) -> Self {
        Self { choices: vec![value], ..Self::default() }
    }

    /// Whether it only lists values.
    pub fn is_plain(&self) -> bool {
        self.patterns.is_empty() && self.limits.is_empty()
    }

    pub fn only(&self) -> Option<&str> {
        match &self.choices[..] {
            [only] if self.is_plain() => Some(&only.text),
            _ => None,
        }
    }

    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.choices.iter().chain(&self.patterns).chain(self.limits.iter().map(|(_, bound)| bound))
    }

    /// "at most 1.2 m".
    pub fn in_words(&self, holder: Holder) -> String {
        let literal = |phrase: &Phrase| Literal { value: phrase.text.clone(), span: <_>::default() };
        let restriction = Restriction {
            enumeration: self.choices.iter().map(literal).collect(),
            patterns: self.patterns.iter().map(literal).collect(),
            limits: self.limits.iter().map(|(limit, bound)| (*limit, literal(bound))).collect(),
            ..Restriction::default()
        };
        let words = super::wording::constraint(&Constraint::Restriction(Box::new(restriction)));
        let words = if holder.is_number() { words.replace('"', "") } else { words };
        holder.unit.into_iter().fold(words, |words, unit| format!("{words} {unit}"))
    }

    pub fn with_origin(mut self, origin: Origin) -> Self {
        let bounds = self.limits.iter_mut().map(|(_, bound)| bound);
        self.choices.iter_mut().chain(&mut self.patterns).chain(bounds).for_each(|phrase| phrase.origin = origin);
        self
    }

    /// Keeps the first of equal choices.
    pub fn drop_repeats(&mut self) {
        let mut seen = rustc_hash::FxHashSet::default();
        self.choices.retain(|choice| seen.insert(choice.text.clone()));
    }
}
