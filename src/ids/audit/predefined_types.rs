//! A predefined type on a class that has none.

use super::{Context, spelling};
use crate::ids::Constraint;
use crate::ifc::{ClassId, Schema};
use crate::text::Diagnostic;

pub(super) fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some((entity, wanted)) = site.entity().and_then(|e| Some((e, e.predefined_type.as_ref()?))) else {
            continue;
        };
        if matches!(wanted, Constraint::Simple(text) if text.value.is_empty()) {
            continue;
        }
        let lacks_it = |schema: &&Schema| {
            let mut classes =
                site.named.iter(site.listed).filter(|(of, _)| of.version() == schema.version()).peekable();
            let is_alias = entity.name.values().any(|name| schema.alias(&name.value).is_some());
            !is_alias && classes.peek().is_some() && !classes.any(|(_, class)| has_predefined_type(schema, class))
        };
        let versions = spelling::versions(site.listed.iter().filter(lacks_it), "and");
        if !versions.is_empty() {
            let class = site.named.wording(site.listed);
            let message =
                format!("{class} has no predefined type in {versions}; check an attribute such as ObjectType");
            found.push(Diagnostic::new(context.officially_rejected(), "no-predefined-type", wanted.span(), message));
        }
    }
}

/// An occurrence also takes the predefined type of its type, which is named after it or after a supertype.
fn has_predefined_type(schema: &Schema, class: ClassId) -> bool {
    let types = schema.ancestors(class).filter_map(|above| schema.class(&format!("{}Type", schema.name(above))));
    let own_types =
        schema.class(&format!("{}Type", schema.name(class))).into_iter().flat_map(|t| schema.descendants(t));
    std::iter::once(class).chain(types).chain(own_types).any(|class| schema.predefined_types(class).is_some())
}
