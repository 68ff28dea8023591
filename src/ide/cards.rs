//! Markdown about the names of IFC: classes, data types and standard sets.

use crate::ifc::schema::{Base, StandardSet, TypeKind};
use crate::ifc::{ClassId, IfcVersion, Schema, Schemas, TypeId};
use crate::text::markdown::escape;
use crate::text::words;

/// How many names of a list are shown.
const SHOWN: usize = 24;

pub(super) fn class(schemas: &Schemas, schema: &Schema, class: ClassId) -> String {
    let name = schema.name(class);
    let kind = if schema.is_abstract(class) { "abstract class" } else { "class" };
    let attribute = |attribute: &crate::ifc::schema::Attribute| {
        format!("{}{}", attribute.name, if attribute.optional { "" } else { " (required)" })
    };
    let explicit = schema.attributes(class).iter().filter(|one| !one.derived).map(|one| attribute(one));
    let paragraphs = [
        Some(format!("**{}**, {kind} in {}", escape(name), versions(schemas, |other| other.class(name).is_some()))),
        listed("Supertypes", schema.ancestors(class).skip(1).map(|above| schema.name(above))),
        listed("Subtypes, which its name does not select", schema.subtypes(class).map(|below| schema.name(below))),
        listed("Attributes", explicit),
        listed("Predefined types", schema.predefined_types(class).unwrap_or_default()),
        schema.documentation_url(name).map(link),
    ];
    joined(paragraphs)
}

pub(super) fn data_type(schemas: &Schemas, schema: &Schema, id: TypeId) -> String {
    let name = &schema.declaration(id).name;
    let versions = versions(schemas, |other| other.data_type(name).is_some());
    let holds = match (schema.base_of(id), &schema.declaration(id).kind) {
        (Base::Enumeration(items), _) => listed("Values", items),
        (Base::Select(members), _) => listed("One of", members),
        (Base::Simple(simple), _) => Some(format!("Holds a value of the type {}.", simple.keyword())),
        (_, TypeKind::Defined(ty)) => Some(format!("Holds a {}.", escape(&ty.to_string()))),
        _ => None,
    };
    let unit = schema.unit(id).map(|unit| {
        format!("Write values in **{}**. A model's values are converted to this SI unit.", escape(unit.symbol))
    });
    joined([
        Some(format!("**{}**, data type in {versions}", escape(name))),
        holds,
        unit,
        schema.documentation_url(name).map(link),
    ])
}

pub(super) fn standard_set(schemas: &Schemas, set: &StandardSet) -> String {
    let versions = versions(schemas, |other| other.standard_set(set.name).is_some());
    joined([
        Some(format!("**{}**, standard set in {versions}", escape(set.name))),
        listed("For", set.targets.iter().map(|target| target.class)),
        listed("Properties", set.properties.iter().map(|property| property.name)),
    ])
}

fn versions(schemas: &Schemas, has_it: impl Fn(&Schema) -> bool) -> String {
    let having = IfcVersion::ALL.into_iter().filter(|&version| has_it(schemas.get(version)));
    words::list(having.map(IfcVersion::name), "and", IfcVersion::ALL.len())
}

/// "Label: a, b and c"; none for an empty list.
pub(super) fn listed(label: &str, items: impl IntoIterator<Item = impl std::fmt::Display>) -> Option<String> {
    let list = words::list(items, "and", SHOWN);
    (!list.is_empty()).then(|| format!("{label}: {}", escape(&list)))
}

fn link(url: String) -> String {
    format!("[buildingSMART's documentation]({url})")
}

pub(super) fn joined(paragraphs: impl IntoIterator<Item = Option<String>>) -> String {
    paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}
