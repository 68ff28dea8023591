//! Which version of IDS a file is written in, and the XSD for it.

use std::sync::LazyLock;

use crate::xml::{Element, Value, Xsd};

const STANDARD_XSD: &str = include_str!("../../schemas/ids-1.0.xsd");
const EXTENDED_XSD: &str = include_str!("../../schemas/ids-extended.xsd");
const DRAFT_XSD: &str = include_str!("../../schemas/ids-0.9.xsd");

/// The `schemaLocation` of IDS 1.0.
pub(super) const SCHEMA_LOCATION: &str =
    "http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/1.0/ids.xsd";

/// A version of IDS. Each may be extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Dialect {
    /// 0.9.3 and 0.9.6, with occurrence on specifications and facets.
    Draft,
    /// 0.9.7, which differs from 1.0 in the name of IFC4X3.
    Candidate,
    /// 1.0.
    Current,
}

/// The XSD of IDS 1.0 without any extension.
pub(crate) fn standard_xsd() -> &'static Xsd {
    static STANDARD: LazyLock<Xsd> = LazyLock::new(|| built_in(STANDARD_XSD));
    &STANDARD
}

pub(super) fn schema_location(root: Element<'_>) -> Option<Value<'_>> {
    root.attributes().find(|attribute| attribute.name() == "schemaLocation")?.value()
}

fn built_in(text: &str) -> Xsd {
    Xsd::compile(text).expect("the tests compile every built-in XSD")
}

impl Dialect {
    /// All versions share one namespace and `schemaLocation` is often wrong, so content counts for more.
    pub fn of(root: Element) -> Self {
        let marks = Marks::count(root);
        let declared = Self::declared(root);
        let is_draft = match declared {
            Some(Self::Current) => marks.draft > marks.later,
            Some(Self::Draft) => marks.draft > 0 || marks.later == 0,
            _ => marks.draft + marks.draft_relations > marks.later / 4,
        };
        match declared {
            _ if is_draft => Self::Draft,
            Some(Self::Current) => Self::Current,
            _ if marks.has_final_ifc4x3 => Self::Current,
            Some(_) => Self::Candidate,
            None if marks.has_plain_ifc4x3 => Self::Candidate,
            None => Self::Current,
        }
    }

    /// The version that `schemaLocation` names.
    pub fn declared(root: Element) -> Option<Self> {
        let location = schema_location(root)?;
        let signs = [("/1.0", Self::Current), ("0.9.7", Self::Candidate), ("/0.9", Self::Draft), ("_09", Self::Draft)];
        signs.into_iter().find(|(sign, _)| location.value.contains(sign)).map(|(_, dialect)| dialect)
    }

    /// Its XSD, with the extension.
    pub fn xsd(self) -> &'static Xsd {
        static DRAFT: LazyLock<Xsd> = LazyLock::new(|| built_in(DRAFT_XSD));
        static CANDIDATE: LazyLock<Xsd> = LazyLock::new(|| built_in(&EXTENDED_XSD.replace("IFC4X3_ADD2", "IFC4X3")));
        static CURRENT: LazyLock<Xsd> = LazyLock::new(|| built_in(EXTENDED_XSD));
        match self {
            Self::Draft => &DRAFT,
            Self::Candidate => &CANDIDATE,
            Self::Current => &CURRENT,
        }
    }
}

/// How often a file uses forms that only some versions have.
#[derive(Default)]
struct Marks {
    draft: usize,
    /// These could also be slips in a later version.
    draft_relations: usize,
    later: usize,
    has_plain_ifc4x3: bool,
    has_final_ifc4x3: bool,
}

impl Marks {
    fn count(root: Element) -> Self {
        let mut marks = Self::default();
        for element in root.document().elements() {
            match element.name() {
                "name" if element.parent().is_some_and(|parent| parent.name() == "property") => marks.draft += 1,
                "multiObjectProcessing" => marks.draft += 1,
                "baseName" | "multiElementProcessing" | "total" | "measure" | "route" | "anyOf" => marks.later += 1,
                _ => marks.count_attributes(element),
            }
        }
        marks
    }

    fn count_attributes(&mut self, element: Element) {
        for attribute in element.attributes() {
            let value = || attribute.value().map(|value| value.value).unwrap_or_default();
            match attribute.name() {
                "minOccurs" | "maxOccurs" if element.name() == "applicability" => self.later += 1,
                "minOccurs" | "maxOccurs" | "measure" | "datatype" => self.draft += 1,
                "dataType" | "cardinality" | "direction" | "minCount" | "maxCount" | "unique" | "subtypes" => {
                    self.later += 1
                }
                "relation" => {
                    let is_half = matches!(&*value(), "IFCRELVOIDSELEMENT" | "IFCRELFILLSELEMENT");
                    self.draft_relations += usize::from(is_half || value().starts_with("IfcRel"));
                }
                "ifcVersion" => {
                    self.has_plain_ifc4x3 |= value().split(' ').any(|version| version == "IFC4X3");
                    self.has_final_ifc4x3 |= value().contains("IFC4X3_ADD2");
                }
                _ => {}
            }
        }
    }
}
