//! Property values without a data type, and the decimal commas that hide there.

use super::{RuleInput, spelling, standard_sets, values};
use crate::ids::scope::Site;
use crate::ids::{Cardinality, Constraint, Dialect, FacetKind, Literal, Property};
use crate::text::{Diagnostic, Fix, words};
use crate::xml::Builtin;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        let FacetKind::Property(property @ Property { data_type: None, value: Some(value), .. }) = &site.facet.kind
        else {
            continue;
        };
        found.extend(value.values().filter_map(decimal_comma));
        if context.dialect != Dialect::Draft
            && site.outer.is_none()
            && site.facet.cardinality != Cardinality::Prohibited
        {
            found.push(missing(property, value, site, context));
        }
    }
}

fn missing(property: &Property, value: &Constraint, site: &Site, context: &RuleInput) -> Diagnostic {
    let standard = standard_sets::data_types(property, site.listed);
    let types = if standard.is_empty() { vec![guess(value).to_owned()] } else { standard };
    let element = context.element(site.facet);
    // A data type narrows what passes, so even the standard's is the author's decision.
    let fix =
        |name: &String| Fix::offer(format!("Add dataType=\"{name}\""), vec![element.add_attribute("dataType", name)]);
    let message = format!("a property with a value needs a dataType, such as {}", words::list(&types, "or", 3));
    Diagnostic::new(context.officially_rejected(), "missing-data-type", site.facet.head, message)
        .with_fixes(types.iter().map(fix))
}

fn guess(value: &Constraint) -> &'static str {
    let all = |test: fn(&str) -> bool| {
        value.values_and_bounds().next().is_some() && value.values_and_bounds().all(|literal| test(&literal.value))
    };
    if all(|text| matches!(text, "true" | "false")) {
        "IFCBOOLEAN"
    } else if all(|text| Builtin::Double.accepts(text)) {
        "IFCREAL"
    } else {
        "IFCLABEL"
    }
}

fn decimal_comma(value: &Literal) -> Option<Diagnostic> {
    let number = value.value.contains(',').then(|| values::repaired(&value.value, Builtin::Double))??;
    let message = format!("{} matches only text; as a number it is written {number}", words::quoted(&value.value));
    Some(Diagnostic::warning("decimal-comma", value.span, message).with_fixes([spelling::respell(value, &number)]))
}
