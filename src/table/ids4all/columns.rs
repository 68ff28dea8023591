//! The columns of IDS4ALL, and their titles.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::ids::sketch::{Caption, Field, Sort};
use crate::table::cells::key;
use crate::text::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Half {
    Applicability,
    Requirements,
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Heading {
    /// Rows with a number mean just what they say: nothing is split, and no values are joined.
    Number,
    Caption(Caption),
    Facet(Half, Sort, Field),
    /// Of all requirements in the row.
    Cardinality,
    /// An index into an `Audience`.
    Audience(usize),
    SpecificationCardinality,
    Versions,
    /// What an export could not write.
    Missing,
}

/// Each is a column with `A.` and with `R.`, as far as IDS has the field there.
const FACET_COLUMNS: [(&str, Sort, Field); 23] = [
    ("Entity", Sort::Entity, Field::Name),
    ("PredefinedType", Sort::Entity, Field::PredefinedType),
    ("PropertySet", Sort::Property, Field::Set),
    ("Property", Sort::Property, Field::Name),
    ("PropertyDatatype", Sort::Property, Field::DataType),
    ("PropertyValue", Sort::Property, Field::Value),
    ("PropertyURI", Sort::Property, Field::Uri),
    ("Material", Sort::Material, Field::Value),
    ("MaterialURI", Sort::Material, Field::Uri),
    ("Attribute", Sort::Attribute, Field::Name),
    ("AttributeValue", Sort::Attribute, Field::Value),
    ("Classification", Sort::Classification, Field::Value),
    ("ClassificationSystem", Sort::Classification, Field::System),
    ("ClassificationURI", Sort::Classification, Field::Uri),
    ("PartOfRelation", Sort::PartOf, Field::Relation),
    ("PartOfEntity", Sort::PartOf, Field::Name),
    ("PartOfPredefinedType", Sort::PartOf, Field::PredefinedType),
    ("Description.Entity", Sort::Entity, Field::Instructions),
    ("Description.Property", Sort::Property, Field::Instructions),
    ("Description.Material", Sort::Material, Field::Instructions),
    ("Description.Attribute", Sort::Attribute, Field::Instructions),
    ("Description.Classification", Sort::Classification, Field::Instructions),
    ("Description.PartOf", Sort::PartOf, Field::Instructions),
];

pub(super) const AUDIENCES: [&str; 3] = ["Phase", "Role", "Usecase"];

/// All titles, in the order in which an export has them.
pub(super) static TITLES: LazyLock<Vec<(String, Heading)>> = LazyLock::new(|| {
    let named = |(title, heading): (&str, Heading)| (title.to_owned(), heading);
    let first = [("SpecificationNumber", Heading::Number), ("SpecificationName", Heading::Caption(Caption::Name))];
    let mut all = Vec::from(first.map(named));
    for (prefix, half) in [("A", Half::Applicability), ("R", Half::Requirements)] {
        let is_there = |field| half == Half::Requirements || !matches!(field, Field::Uri | Field::Instructions);
        let columns = FACET_COLUMNS.into_iter().filter(|&(.., field)| is_there(field));
        all.extend(
            columns.map(|(title, sort, field)| (format!("{prefix}.{title}"), Heading::Facet(half, sort, field))),
        );
    }
    all.push(named(("R.Cardinality", Heading::Cardinality)));
    all.extend(AUDIENCES.into_iter().zip((0..).map(Heading::Audience)).map(named));
    let last = [
        ("SpecificationCardinality", Heading::SpecificationCardinality),
        ("SpecificationIfcVersion", Heading::Versions),
        ("SpecificationIdentifier", Heading::Caption(Caption::Identifier)),
        ("SpecificationDescription", Heading::Caption(Caption::Description)),
        ("SpecificationInstructions", Heading::Caption(Caption::Instructions)),
        ("RequirementsDescription", Heading::Caption(Caption::Requirements)),
        ("NotInTable", Heading::Missing),
    ];
    all.extend(last.map(named));
    all
});

static BY_KEY: LazyLock<BTreeMap<String, Heading>> =
    LazyLock::new(|| TITLES.iter().map(|(title, heading)| (key(title), *heading)).collect());

impl Heading {
    pub fn of(title: &str) -> Option<Self> {
        BY_KEY.get(&title_key(title)?).copied()
    }

    /// The one that a title nearly is.
    pub fn near(title: &str) -> Option<Self> {
        // Short titles such as Rule are not taken for Role.
        let (key, candidates) = (title_key(title)?, BY_KEY.keys().filter(|known| known.len() > 7));
        let is_without_prefix = || BY_KEY.get(&format!("r{key}")).filter(|heading| heading.is_facet());
        words::closest(&key, candidates).map(|near| &BY_KEY[near]).or_else(is_without_prefix).copied()
    }

    pub fn is_facet(self) -> bool {
        matches!(self, Self::Facet(..))
    }

    pub fn title(self) -> &'static str {
        TITLES.iter().find(|(_, heading)| *heading == self).map_or("", |(title, _)| title)
    }
}

/// None for a text that is too long for a title.
fn title_key(text: &str) -> Option<String> {
    (text.len() <= 64).then(|| key(text))
}
