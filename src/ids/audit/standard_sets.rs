//! Properties that differ from the sets that buildingSMART has standardised.

use std::collections::BTreeSet;

use super::{RuleInput, partial_names, spelling};
use crate::ids::scope::{Classes, Listed, Site};
use crate::ids::{Cardinality, Constraint, FacetKind, Literal, Property};
use crate::ifc::Schema;
use crate::ifc::schema::{StandardProperty, StandardSet};
use crate::text::{Diagnostic, Edit, Fix, Severity, words};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    // Prohibiting what the standard does not have is sound.
    for site in context.sites.iter().filter(|site| site.facet.cardinality != Cardinality::Prohibited) {
        let FacetKind::Property(property) = &site.facet.kind else { continue };
        for name in property.set.values().filter(|name| is_reserved(&name.value)) {
            if sets(name, site.listed).next().is_none() {
                found.push(unknown_set(name, site.listed, context));
            } else if let Constraint::Simple(_) = property.set {
                // Among several sets, each may be there for another class or version.
                found.extend(check_classes(name, site, context));
                check_properties(name, property, site, context, found);
            }
        }
    }
}

/// The data types that the standard gives a property, in upper case. There are none for a custom one.
pub(super) fn data_types(property: &Property, listed: Listed) -> Vec<String> {
    let (Constraint::Simple(set), Constraint::Simple(name)) = (&property.set, &property.name) else {
        return Vec::new();
    };
    let names = properties(set, name, listed).flat_map(|standard| [standard.data_type, standard.second_data_type]);
    let known = names.flatten().filter(|name| listed.iter().any(|schema| schema.data_type(name).is_some()));
    known.map(str::to_ascii_uppercase).collect::<BTreeSet<_>>().into_iter().collect()
}

fn is_reserved(name: &str) -> bool {
    ["Pset_", "Qto_"]
        .iter()
        .any(|prefix| name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix)))
}

fn sets<'a>(name: &'a Literal, listed: Listed<'a>) -> impl Iterator<Item = (&'a Schema, &'a StandardSet)> {
    listed.iter().filter_map(|schema| Some((schema, schema.standard_set(&name.value)?)))
}

fn properties<'a>(
    set: &'a Literal,
    name: &'a Literal,
    listed: Listed<'a>,
) -> impl Iterator<Item = &'a StandardProperty> {
    sets(set, listed).filter_map(|(_, set)| set.property(&name.value))
}

fn unknown_set(name: &Literal, listed: Listed, context: &RuleInput) -> Diagnostic {
    let fault = format!("{} is not a standard set of {}", name.value, spelling::versions(listed.iter(), "or"));
    let others = spelling::versions(sets(name, listed.all()).map(|(schema, _)| schema), "and");
    let is_exact = name.value.starts_with("Pset_") || name.value.starts_with("Qto_");
    let severity = if is_exact { context.officially_rejected() } else { Severity::Warning };
    let (way_out, meant) = if others.is_empty() {
        let names = listed.iter().flat_map(Schema::standard_sets).map(|set| set.name);
        let meant = context.speller.recall(&fault, || words::closest(name.value.trim(), names).map(String::from));
        let advice = "; its prefix is reserved for those, so give a set of your own another";
        (meant.as_ref().map_or(advice.into(), |meant| words::did_you_mean(Some(meant))), meant)
    } else {
        (format!(", only of {others}; check ifcVersion"), None)
    };
    Diagnostic::new(severity, "reserved-set-name", name.span, fault + &way_out)
        .with_fixes(meant.map(|right| spelling::respell(name, &right)))
}

fn check_classes(name: &Literal, site: &Site, context: &RuleInput) -> Option<Diagnostic> {
    let applies = |(schema, class): (&Schema, _)| {
        let set = schema.standard_set(&name.value);
        set.is_some_and(|set| set.targets.is_empty() || schema.set_targets(set, class).next().is_some())
    };
    if matches!(site.subject, Classes::Any) || site.subject.is_empty() || site.subject.iter(site.listed).any(applies) {
        return partial_names::check_name(name, site, |schema| schema.standard_set(&name.value).is_some());
    }
    let targets: BTreeSet<_> = sets(name, site.listed).flat_map(|(_, set)| &set.targets).map(|to| to.class).collect();
    let (targets, subject) = (words::list(targets, "and", 4), site.subject.wording(site.listed));
    let message = format!("{} is for {targets}, not for {subject}", name.value);
    Some(Diagnostic::new(context.officially_rejected(), "inapplicable-set", name.span, message))
}

fn check_properties(set: &Literal, property: &Property, site: &Site, context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for name in property.name.values() {
        if properties(set, name, site.listed).next().is_none() {
            found.push(unknown_property(set, name, site.listed, context));
        } else if let Constraint::Simple(_) = property.name {
            let has_it =
                |schema: &Schema| schema.standard_set(&set.value).is_none_or(|s| s.property(&name.value).is_some());
            found.extend(partial_names::check_name(name, site, has_it));
            found.extend(check_data_type(name, property, site.listed, context));
            let values = property.value.iter().flat_map(Constraint::values);
            found.extend(values.filter_map(|value| check_value(value, set, name, site.listed, context)));
        }
    }
}

fn unknown_property(set: &Literal, name: &Literal, listed: Listed, context: &RuleInput) -> Diagnostic {
    let has_it = sets(set, listed.all()).filter(|(_, set)| set.property(&name.value).is_some());
    let others = spelling::versions(has_it.map(|(schema, _)| schema), "and");
    let names = sets(set, listed).flat_map(|(_, set)| &set.properties).map(|property| property.name);
    let meant = words::closest(name.value.trim(), names);
    let way_out = match meant {
        Some(_) => words::did_you_mean(meant),
        None if others.is_empty() => "; put a property of your own in a set of your own".into(),
        None => format!(" in {}, only in {others}", spelling::versions(listed.iter(), "or")),
    };
    let message = format!("{} has no property {}{way_out}", set.value, spelling::shown(&name.value));
    Diagnostic::new(context.officially_rejected(), "unknown-property", name.span, message)
        .with_fixes(meant.map(|right| spelling::respell(name, right)))
}

fn check_data_type(name: &Literal, property: &Property, listed: Listed, context: &RuleInput) -> Option<Diagnostic> {
    let written = property.data_type.as_ref()?;
    let standard = data_types(property, listed);
    if standard.is_empty() || standard.iter().any(|right| right.eq_ignore_ascii_case(&written.value)) {
        return None;
    }
    let message = format!("the standard makes {} an {}, not an {}", name.value, standard.join(" or "), written.value);
    let fix = |right: &String| Fix::offer(format!("Change to {right}"), vec![Edit::replace(written.span, right)]);
    let diagnostic = Diagnostic::new(context.officially_rejected(), "nonstandard-data-type", written.span, message);
    Some(diagnostic.with_fixes(standard.iter().map(fix)))
}

fn check_value(
    value: &Literal,
    set: &Literal,
    name: &Literal,
    listed: Listed,
    context: &RuleInput,
) -> Option<Diagnostic> {
    let allows = |standard: &StandardProperty| standard.values.is_empty() || standard.values.contains(&&*value.value);
    if properties(set, name, listed).any(allows) {
        return None;
    }
    let allowed: BTreeSet<_> = properties(set, name, listed).flat_map(|standard| &standard.values).collect();
    let meant = words::closest(value.value.trim(), &allowed);
    let way_out =
        meant.map_or_else(|| format!("; expected {}", words::list(&allowed, "or", 8)), |_| words::did_you_mean(meant));
    let message = format!("{} is not a standard value of {}{way_out}", words::quoted(&value.value), name.value);
    let diagnostic = Diagnostic::new(context.officially_rejected(), "nonstandard-value", value.span, message);
    Some(diagnostic.with_fixes(meant.map(|right| spelling::respell(value, right))))
}
