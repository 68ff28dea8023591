//! The attributes of the classes that an `attribute` facet is about, and their values.

use std::collections::HashSet;

use super::{EXTENDED, Request, data_types};
use crate::ide::{Completion, CompletionKind};
use crate::ids::scope::{Classes, MemberKind};
use crate::ifc::Topic;

pub(super) fn names(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["attribute"], &["name"])?;
    let is_open = matches!(slot.classes, Classes::Any);
    let classes = if is_open { objects(slot.listed) } else { slot.classes.clone() };
    let mut seen = HashSet::new();
    let mut members: Vec<_> = classes.members(slot.listed).filter(|member| seen.insert(member.name)).collect();
    members.sort_by_key(|member| matches!(member.kind, MemberKind::Inverse(_)));
    let declared = members.into_iter().filter_map(|member| {
        let (detail, documentation) = match member.kind {
            MemberKind::Explicit(ty) => (ty.to_string(), format!("`{ty}`")),
            MemberKind::Inverse(ty) => (EXTENDED.into(), format!("The inverse `{ty}`. It needs nested facets.")),
            MemberKind::Derived => return None,
        };
        Some(Completion {
            documentation: Some(documentation),
            ..slot.offer(CompletionKind::Field, member.name, Some(detail))
        })
    });
    Some(slot.offer_stock(CompletionKind::Field, Topic::Attributes, &[]).into_iter().chain(declared).collect())
}

pub(super) fn values(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["attribute"], &["value"])?;
    let name = slot.name();
    let members = slot.classes.members_named(name.0.as_ref()?, slot.listed);
    let mut completions = slot.offer_stock(CompletionKind::Literal, Topic::Attributes, &[&name.filter(), &|_| true]);
    let mut seen = HashSet::new();
    for member in members {
        if let MemberKind::Explicit(ty) = member.kind {
            let values = data_types::values_of(member.schema.base(ty)).into_iter().filter(|value| seen.insert(*value));
            completions.extend(values.map(|value| slot.offer(CompletionKind::Literal, value, None)));
        }
    }
    Some(completions)
}

/// Without a class, the attributes of geometry and other resources would drown those that are meant.
fn objects(listed: crate::ids::scope::Listed) -> Classes {
    Classes::under(listed.iter().filter_map(|schema| Some((schema, schema.class("IfcObjectDefinition")?))))
}
