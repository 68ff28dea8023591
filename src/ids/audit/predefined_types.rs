//! A predefined type on a class that has none, or one that its enumeration lacks.

use super::{RuleInput, partial_names, spelling};
use crate::ids::scope::{Classes, Site};
use crate::ids::{Constraint, Entity, Literal};
use crate::ifc::schema::Base;
use crate::ifc::{ClassId, Schema};
use crate::text::{Diagnostic, Fix, Severity, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let Some((entity, wanted)) = site.entity().and_then(|e| Some((e, e.predefined_type.as_ref()?))) else {
            continue;
        };
        if matches!(wanted, Constraint::Simple(text) if text.value.is_empty()) {
            continue;
        }
        let lacks_it =
            |schema: &&Schema| classes(site, schema).next().is_some() && items(entity, site, schema).next().is_none();
        let versions = spelling::versions(site.listed.iter().filter(lacks_it), "and");
        if !versions.is_empty() {
            let class = site.named.wording(site.listed);
            let stand_in = site.listed.iter().filter(lacks_it).find_map(|schema| stand_in(wanted, site, schema));
            let way_out = stand_in.map_or("an attribute such as ObjectType".into(), |name| format!("its {name}"));
            let message = format!("{class} has no predefined type in {versions}; check {way_out}");
            found.push(Diagnostic::new(context.officially_rejected(), "no-predefined-type", wanted.span(), message));
        }
        let known: Vec<_> = site.listed.iter().flat_map(|schema| items(entity, site, schema)).collect();
        let unknown = wanted.values().filter(|value| !known.is_empty() && !known.contains(&&value.value));
        found.extend(unknown.filter_map(|value| unknown_item(value, &known, site, context)));
        // A list may have an item for each version.
        if let Constraint::Simple(value) = wanted {
            let has_it = |schema: &Schema| {
                let mut items = items(entity, site, schema).peekable();
                // A version without any has a warning of its own.
                items.peek().is_none() && known.contains(&&value.value) || items.any(|item| *item == value.value)
            };
            found.extend(partial_names::check_name(value, site, has_it));
        }
    }
}

/// The attribute that does a predefined type's job, as ShapeType does for a roof in IFC2X3.
fn stand_in<'a>(wanted: &Constraint, site: &Site, schema: &'a Schema) -> Option<&'a str> {
    let mut attributes = classes(site, schema).flat_map(|class| schema.attributes(class));
    let attribute = attributes.find(|attribute| match schema.base(&attribute.ty) {
        Base::Enumeration(items) => {
            attribute.name == "ShapeType" || wanted.values().any(|one| items.contains(&one.value))
        }
        _ => false,
    });
    attribute.map(|attribute| attribute.name.as_str())
}

/// Beside USERDEFINED any text can be meant, so only a near miss is reported.
fn unknown_item(value: &Literal, known: &[&String], site: &Site, context: &RuleInput) -> Option<Diagnostic> {
    let is_open = known.iter().any(|item| *item == "USERDEFINED");
    let meant = words::closest(value.value.trim_matches(['.', ' ']), known);
    let way_out = match meant {
        Some(_) => words::did_you_mean(meant),
        None if is_open => return None,
        None => format!("; expected {}", words::list(known, "or", 8)),
    };
    let (word, class) = (spelling::shown(&value.value), site.named.wording(site.listed));
    let message = format!("{word} is not a predefined type of {class}{way_out}");
    let severity = if is_open { Severity::Warning } else { context.officially_rejected() };
    let fix = meant.map(|right| spelling::respell(value, right)).map(|fix| Fix { safe: fix.safe && !is_open, ..fix });
    Some(Diagnostic::new(severity, "unknown-predefined-type", value.span, message).with_fixes(fix))
}

fn classes(site: &Site, schema: &Schema) -> impl Iterator<Item = ClassId> {
    site.named.iter(site.listed).filter(|(of, _)| of.version() == schema.version()).map(|(_, class)| class)
}

/// The predefined types that the named classes have in one version.
fn items<'a>(entity: &Entity, site: &Site, schema: &'a Schema) -> impl Iterator<Item = &'a String> {
    let aliased = entity.name.values().filter_map(|name| Some(schema.alias(&name.value)?.type_class));
    classes(site, schema).chain(aliased).flat_map(|class| Classes::predefined_types(schema, class))
}
