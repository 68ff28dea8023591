//! Ways out of an IDS file: to the declaration of an IFC name, and to the instances that a specification selects.

use super::subject::Named;
use super::{CheckedModel, Context};
use crate::ide::Location;
use crate::ifc::Schema;
use crate::text::Span;

/// Editors become unusable with many more locations.
const MOST_REFERENCES: usize = 10_000;

/// The schema that declares the class or data type at `offset`, and the name as it is spelt there.
pub(crate) fn declared_name(context: Context<'_>, offset: usize) -> Option<(&Schema, &str)> {
    match context.name_at(offset)?.1 {
        Named::Class(schema, class) => Some((schema, schema.name(class))),
        Named::DataType(schema, id) => Some((schema, &schema.declaration(id).name)),
        Named::Set(_) => None,
    }
}

/// Where a name is declared in the text of `Schema::to_express`.
pub(crate) fn declaration_in(express: &str, name: &str) -> Option<Span> {
    let is_declaration = |&(at, _): &(usize, &str)| {
        ["\nENTITY ", "\nTYPE "].iter().any(|keyword| express[..at].ends_with(keyword))
            && express[at + name.len()..].starts_with([' ', ';', '\n'])
    };
    express.match_indices(name).find(is_declaration).map(|(at, _)| Span::new(at, at + name.len()))
}

/// The applicable instances of the specification at `offset`.
pub(crate) fn references(context: Context<'_>, models: &[&CheckedModel], offset: usize) -> Vec<Location> {
    let Some(specification) = context.specification_at(offset) else { return Vec::new() };
    let in_model = |checked: &'_ CheckedModel| -> Vec<Location> {
        let applicable = checked.verdict(specification).map_or(&[][..], |verdict| &verdict.outcome.applicable);
        let place =
            |&instance| Location::Line { path: checked.path.clone(), line: checked.model.describe(instance).line };
        applicable.iter().take(MOST_REFERENCES).map(place).collect()
    };
    models.iter().flat_map(|checked| in_model(checked)).collect()
}
