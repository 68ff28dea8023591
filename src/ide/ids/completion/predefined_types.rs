//! The predefined types of the classes that an `entity` names.

use super::Request;
use crate::ide::{Completion, CompletionKind::Literal};
use crate::ids::Constraint;
use crate::ids::scope::Classes;
use crate::ifc::Topic;

pub(super) fn complete(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["entity"], &["predefinedType"]).filter(|slot| !matches!(slot.classes, Classes::Any))?;
    let mut completions = slot.offer_stock(Literal, Topic::PredefinedTypes, &[]);
    let written = slot.name();
    for (schema, class) in slot.classes.iter(slot.listed) {
        // An occurrence also takes the predefined type of its type, and in IFC2X3 mostly has none of its own.
        let types = schema.ancestors(class).find_map(|above| schema.class(&format!("{}Type", schema.name(above))));
        let aliases = written.0.iter().flat_map(Constraint::values).filter_map(|name| schema.alias(&name.value));
        for owner in [class].into_iter().chain(types).chain(aliases.map(|alias| alias.type_class)) {
            let items = schema.predefined_types(owner).unwrap_or_default();
            completions.extend(items.iter().map(|item| slot.offer(Literal, item, Some(schema.name(owner).into()))));
        }
    }
    Some(completions)
}
