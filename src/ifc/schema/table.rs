//! Reads the embedded fact tables, whose format schemas/ifc/README.md describes.

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::{
    AggregateKind, Attribute, EntityDeclaration, Inverse, PropertyKind, SetTarget, Simple, StandardProperty,
    StandardSet, Type, TypeDeclaration, TypeKind,
};
use crate::ifc::IfcVersion;

/// One version's table, cut into parts that are parsed separately.
#[derive(Clone, Copy)]
pub(super) struct Table {
    declarations: &'static str,
    units_and_aliases: &'static str,
    sets: &'static str,
}

impl Table {
    pub fn of(version: IfcVersion) -> Self {
        let text = match version {
            IfcVersion::Ifc2x3 => include_str!("../../../schemas/ifc/IFC2X3.txt"),
            IfcVersion::Ifc4 => include_str!("../../../schemas/ifc/IFC4.txt"),
            IfcVersion::Ifc4x3 => include_str!("../../../schemas/ifc/IFC4X3_ADD2.txt"),
        };
        let cut = |text: &'static str, at: &str| {
            text.split_at(memmem::find(text.as_bytes(), at.as_bytes()).unwrap_or(text.len()))
        };
        let (declarations, rest) = cut(text, "\nunit\t");
        let (units_and_aliases, sets) = cut(rest, "\nset\t");
        Self { declarations, units_and_aliases, sets }
    }

    /// Its declarations, with those in the text `changes` added, replaced or removed.
    pub fn changed_declarations(self, changes: &'static str) -> (Vec<EntityDeclaration>, Vec<TypeDeclaration>) {
        let heads =
            rows(changes).filter(|row| matches!(row.0, "remove" | "entity" | "type" | "enumeration" | "select"));
        let changed: FxHashSet<&str> = heads.map(|row| row.1).collect();
        let (mut entities, mut types) = self.declarations();
        entities.retain(|entity| !changed.contains(entity.name.as_str()));
        types.retain(|ty| !changed.contains(ty.name.as_str()));
        let (new_entities, new_types) = Self { declarations: changes, ..self }.declarations();
        entities.extend(new_entities);
        types.extend(new_types);
        (entities, types)
    }

    pub fn declarations(self) -> (Vec<EntityDeclaration>, Vec<TypeDeclaration>) {
        let (mut entities, mut types) = (Vec::<EntityDeclaration>::new(), Vec::new());
        for (keyword, name, mut row) in rows(self.declarations) {
            let name = name.to_owned();
            match (keyword, entities.last_mut()) {
                ("entity", _) => {
                    let (supertype, is_abstract) = (row.optional(), row.flag());
                    entities.push(EntityDeclaration { name, supertype, is_abstract, ..Default::default() });
                }
                ("explicit", Some(entity)) => {
                    let (ty, optional) = (parse_type(row.field()), row.flag());
                    entity.explicit.push(Attribute { name, ty, optional, derived: false });
                }
                ("derived", Some(entity)) => entity.derived.push(name),
                ("inverse", Some(entity)) => {
                    entity.inverse.push(Inverse { name, ty: parse_type(row.field()), attribute: row.field().into() });
                }
                ("type", _) => types.push(TypeDeclaration { name, kind: TypeKind::Defined(parse_type(row.field())) }),
                ("enumeration", _) => types.push(TypeDeclaration { name, kind: TypeKind::Enumeration(row.rest()) }),
                ("select", _) => types.push(TypeDeclaration { name, kind: TypeKind::Select(row.rest()) }),
                _ => {}
            }
        }
        (entities, types)
    }

    /// The three fields of each `unit` or `alias` row.
    pub fn triples(self, keyword: &str) -> impl Iterator<Item = [&'static str; 3]> {
        rows(self.units_and_aliases)
            .filter(move |row| row.0 == keyword)
            .map(|(_, name, mut row)| [name, row.field(), row.field()])
    }

    pub fn sets(self) -> Vec<StandardSet> {
        let mut sets = Vec::new();
        for (keyword, name, mut row) in rows(self.sets) {
            if keyword == "set" {
                sets.push(StandardSet { name, targets: row.0.map(parse_target).collect(), properties: Vec::new() });
            } else if let (Some(set), Some(kind)) = (sets.last_mut(), parse_kind(keyword)) {
                let (data_type, second_data_type) = (row.optional(), row.optional());
                let values = row.0.collect();
                set.properties.push(StandardProperty { name, kind, data_type, second_data_type, values });
            }
        }
        sets
    }
}

/// The fields of a line that follow its keyword and name.
struct Fields(std::str::Split<'static, char>);

impl Fields {
    fn field(&mut self) -> &'static str {
        self.0.next().unwrap_or_default()
    }

    fn optional<T: From<&'static str>>(&mut self) -> Option<T> {
        self.0.next().filter(|field| !field.is_empty()).map(T::from)
    }

    fn flag(&mut self) -> bool {
        !self.field().is_empty()
    }

    fn rest(self) -> Vec<String> {
        self.0.map(str::to_owned).collect()
    }
}

fn rows(text: &'static str) -> impl Iterator<Item = (&'static str, &'static str, Fields)> {
    text.lines().map(|line| {
        let mut row = Fields(line.trim_start().split('\t'));
        (row.field(), row.field(), row)
    })
}

fn parse_type(text: &str) -> Type {
    let aggregate = || {
        let (keyword, rest) = text.split_once(' ')?;
        let (bounds, member) = rest.strip_prefix('[')?.split_once("] OF ")?;
        let (lower, upper) = bounds.split_once(':')?;
        let kind = AggregateKind::ALL.into_iter().find(|kind| kind.keyword() == keyword)?;
        Some(Type::Aggregate {
            kind,
            lower: lower.parse().ok()?,
            upper: upper.parse().ok(),
            member: parse_type(member).into(),
        })
    };
    let simple = || Simple::ALL.into_iter().find(|simple| simple.keyword() == text).map(Type::Simple);
    aggregate().or_else(simple).unwrap_or_else(|| Type::Named(text.to_owned()))
}

fn parse_target(text: &'static str) -> SetTarget {
    let (class, predefined_type) = text.split_once('/').map_or((text, None), |(class, rest)| (class, Some(rest)));
    SetTarget { class, predefined_type }
}

fn parse_kind(keyword: &str) -> Option<PropertyKind> {
    Some(match keyword {
        "single" => PropertyKind::Single,
        "enumerated" => PropertyKind::Enumerated,
        "bounded" => PropertyKind::Bounded,
        "list" => PropertyKind::List,
        "table" => PropertyKind::Table,
        "reference" => PropertyKind::Reference,
        "complex" => PropertyKind::Complex,
        "quantity" => PropertyKind::Quantity,
        _ => return None,
    })
}
