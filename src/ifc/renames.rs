//! What a name of one IFC version is called in another, from the files in schemas/mappings.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{IfcVersion, Schema, Schemas};
use crate::text::NameList;

/// What kind of thing a name is, with the name of what holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NameKind<'a> {
    Class,
    DataType,
    Set,
    Attribute { class: &'a str },
    Property { set: &'a str },
}

impl<'a> NameKind<'a> {
    /// The name as a schema spells it, if the schema has it in any case. A set's name must be exact.
    pub fn spelling<'s>(self, name: &str, schema: &'s Schema) -> Option<&'s str> {
        match self {
            Self::Class => schema.class(name).map(|class| schema.name(class)),
            Self::DataType => schema.data_type(name).map(|id| &*schema.declaration(id).name),
            Self::Set => schema.standard_set(name).map(|set| set.name),
            Self::Attribute { class } => {
                let class = schema.class(class).or_else(|| Some(schema.alias(class)?.occurrence))?;
                Some(&schema.attribute(class, name)?.1.name)
            }
            Self::Property { set } => {
                let mut names = schema.standard_set(set)?.properties.iter().map(|property| property.name);
                names.clone().find(|own| *own == name).or_else(|| names.find(|own| own.eq_ignore_ascii_case(name)))
            }
        }
    }

    /// What a name of the version `from` is called in `to`: the same, another name, or none if it is gone.
    pub fn successor<'s>(self, name: &'a str, from: IfcVersion, to: &'s Schema) -> Option<&'s str> {
        let (mut term, mut renamed, mut at) = (self, name, from as usize);
        let built_in = Schemas::default();
        while at != to.version() as usize {
            let next = if at < to.version() as usize { at + 1 } else { at - 1 };
            let [old, new] = [at, next].map(|index| &**built_in.get(IfcVersion::ALL[index]));
            (term, renamed) = Step { renames: &RENAMES[at.min(next)], old, new }.take(term, renamed);
            at = next;
        }
        term.spelling(name, to).or_else(|| term.spelling(renamed, to))
    }
}

macro_rules! shipped {
    ($pair:literal) => {
        toml::from_str(concat!(
            include_str!(concat!("../../schemas/mappings/", $pair, ".mapping.toml")),
            include_str!(concat!("../../schemas/mappings/", $pair, ".properties.toml"))
        ))
        .expect("a test reads the shipped mappings")
    };
}

/// From each version to the next.
static RENAMES: LazyLock<[Renames; 2]> = LazyLock::new(|| [shipped!("IFC2X3-IFC4"), shipped!("IFC4-IFC4X3_ADD2")]);

#[derive(Default, Deserialize)]
#[serde(default)]
struct Renames {
    entity: Vec<WrittenRename>,
    r#type: Vec<WrittenRename>,
    set: Vec<WrittenRename>,
}

#[derive(Deserialize)]
struct WrittenRename {
    from: NameList,
    to: Option<NameList>,
    #[serde(default, rename = "attributes", alias = "properties")]
    members: BTreeMap<String, String>,
}

impl WrittenRename {
    fn sides(&self) -> [&NameList; 2] {
        [&self.from, self.to.as_ref().unwrap_or(&self.from)]
    }
}

/// The way from a version to a neighbour.
struct Step<'s> {
    renames: &'static Renames,
    old: &'s Schema,
    new: &'s Schema,
}

impl Step<'_> {
    /// A name without a successor is passed on, since a later version may have it again.
    fn take<'a>(&self, term: NameKind<'a>, name: &'a str) -> (NameKind<'a>, &'a str) {
        let Renames { entity, r#type, set: sets } = self.renames;
        let (term, renamed) = match term {
            NameKind::Class => (term, self.row(entity, name).map(|row| self.heir(row))),
            NameKind::DataType => (term, self.row(r#type, name).map(|row| self.heir(row))),
            NameKind::Set => (term, self.row(sets, name).map(|row| self.heir(row))),
            NameKind::Attribute { class } => {
                let ancestors = self.old.class(class).into_iter().flat_map(|class| self.old.ancestors(class));
                let mut rows = ancestors.filter_map(|class| self.row(entity, self.old.name(class)));
                (
                    NameKind::Attribute { class: self.take(NameKind::Class, class).1 },
                    rows.find_map(|row| self.member(row, name)),
                )
            }
            NameKind::Property { set } => (
                NameKind::Property { set: self.take(NameKind::Set, set).1 },
                self.row(sets, set).and_then(|row| self.member(row, name)),
            ),
        };
        (term, renamed.filter(|_| term.spelling(name, self.new).is_none()).unwrap_or(name))
    }

    /// Puts the old side of a pair first.
    fn oriented<T>(&self, [earlier, later]: [T; 2]) -> [T; 2] {
        if self.old.version() < self.new.version() { [earlier, later] } else { [later, earlier] }
    }

    fn row(&self, rows: &'static [WrittenRename], name: &str) -> Option<&'static WrittenRename> {
        rows.iter().find(|row| self.oriented(row.sides())[0].iter().any(|old| old.value.eq_ignore_ascii_case(name)))
    }

    fn heir(&self, row: &'static WrittenRename) -> &'static str {
        &self.oriented(row.sides())[1][0].value
    }

    fn member(&self, row: &'static WrittenRename, name: &str) -> Option<&'static str> {
        let mut pairs = row.members.iter().map(|(earlier, later)| self.oriented([earlier, later]));
        pairs.find(|[old, _]| old.eq_ignore_ascii_case(name)).map(|[_, new]| new.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::IfcVersion::{Ifc2x3, Ifc4, Ifc4x3};
    use super::*;

    #[test]
    fn every_shipped_name_is_in_its_version() {
        let schemas = Schemas::default();
        for (renames, versions) in RENAMES.iter().zip(IfcVersion::ALL.windows(2)) {
            let kinds = [
                (NameKind::Class, &renames.entity),
                (NameKind::DataType, &renames.r#type),
                (NameKind::Set, &renames.set),
            ];
            for (term, row, side) in
                kinds.iter().flat_map(|(t, rows)| rows.iter().flat_map(move |r| [(t, r, 0), (t, r, 1)]))
            {
                let (schema, names) = (schemas.get(versions[side]), row.sides()[side]);
                names.iter().for_each(|name| assert_eq!(term.spelling(&name.value, schema), Some(&*name.value)));
                for member in row.members.iter().map(|(earlier, later)| [earlier, later][side]) {
                    let holders = names.iter().map(|name| &*name.value);
                    let mut terms = holders
                        .flat_map(|name| [NameKind::Attribute { class: name }, NameKind::Property { set: name }]);
                    assert!(terms.any(|term| term.spelling(member, schema) == Some(member)), "{member}");
                }
            }
        }
    }

    #[test]
    fn renames_are_chained_in_both_directions() {
        let schemas = Schemas::default();
        for (term, name, from, to, wanted) in [
            (NameKind::Class, "IFCDOORSTYLE", Ifc2x3, Ifc4, Some("IfcDoorStyle")),
            (NameKind::Class, "IFCDOORSTYLE", Ifc2x3, Ifc4x3, Some("IfcDoorType")),
            (NameKind::Class, "IFCDOORTYPE", Ifc4x3, Ifc2x3, Some("IfcDoorStyle")),
            (NameKind::Class, "IFCBUILTELEMENT", Ifc4x3, Ifc2x3, Some("IfcBuildingElement")),
            (NameKind::Class, "IFCPROXY", Ifc4, Ifc4x3, None),
            (NameKind::Attribute { class: "IfcMove" }, "TaskId", Ifc2x3, Ifc4x3, Some("Identification")),
            (
                NameKind::Attribute { class: "IfcPropertySingleValue" },
                "Specification",
                Ifc4x3,
                Ifc4,
                Some("Description"),
            ),
            (NameKind::Property { set: "Pset_FlowSegmentPipeSegment" }, "Color", Ifc2x3, Ifc4x3, Some("Colour")),
            (NameKind::Set, "Pset_ProjectCommon", Ifc2x3, Ifc4x3, Some("Pset_ProjectCommon")),
        ] {
            assert_eq!(term.successor(name, from, schemas.get(to)), wanted, "{name}");
        }
    }
}
