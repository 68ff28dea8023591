//! Restrictions that are empty, or whose base, patterns, bounds or values are malformed.

use super::{RuleInput, spelling, values};
use crate::ids::{Constraint, Literal, Restriction};
use crate::text::{Diagnostic, Fix, words};
use crate::xml::{Builtin, Element, Pattern, PatternLimit};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let constraints = context.sites.iter().flat_map(|site| site.facet.constraints());
    for restriction in constraints.flat_map(Constraint::restrictions) {
        let element = context.element_at(restriction.span.start + 1);
        // Lowering can make a restriction of a simple value.
        if element.span() != restriction.span {
            continue;
        }
        if element.children().all(|part| matches!(part.name(), "annotation" | "whiteSpace")) {
            let message = "the restriction is empty; add an enumeration, a pattern or a bound";
            found.push(Diagnostic::error("empty-restriction", element.head(), message));
        }
        found.extend(
            restriction.patterns.iter().filter_map(|pattern| check_pattern(pattern, restriction.pattern_limit)),
        );
        let base = restriction.base.as_ref().map(|name| (name, Builtin::named(&name.value)));
        match base {
            None => found.push(missing_base(restriction, element, context)),
            Some((name, None)) => found.push(unknown_base(name, element)),
            Some((name, Some(base))) => found.extend(misfits(restriction, &name.value, base)),
        }
        let base = base.and_then(|(_, base)| base).filter(|base| !matches!(base, Builtin::String | Builtin::Token));
        found.extend(restriction.bounds().filter_map(|bound| check_bound(bound, base)));
    }
}

fn check_pattern(pattern: &Literal, limit: PatternLimit) -> Option<Diagnostic> {
    let error = Pattern::check(&pattern.value, limit).err()?;
    Some(Diagnostic::error("invalid-pattern", pattern.span, format!("the pattern cannot be used: {error}")))
}

fn missing_base(restriction: &Restriction, element: Element, context: &RuleInput) -> Diagnostic {
    let base = element.qualified(if restriction.bounds().next().is_some() { "double" } else { "string" });
    let fix = Fix::offer(format!("Add base=\"{base}\""), vec![element.add_attribute("base", &base)]);
    let message = format!("the restriction has no base; add base=\"{base}\"");
    Diagnostic::new(context.officially_rejected(), "missing-base", element.head(), message).with_fixes([fix])
}

fn unknown_base(name: &Literal, element: Element) -> Diagnostic {
    // An IFC data type is a common guess.
    let upper = name.value.to_ascii_uppercase();
    let translated = match upper.as_str() {
        "IFCLABEL" | "IFCTEXT" | "IFCIDENTIFIER" => Some("string"),
        "IFCREAL" => Some("double"),
        "IFCBOOLEAN" => Some("boolean"),
        "IFCINTEGER" => Some("integer"),
        _ => None,
    };
    let guess = translated.or_else(|| words::closest(upper.strip_prefix("IFC").unwrap_or(&upper), Builtin::names()));
    let mut fault = format!("{} is not a type of XSD", spelling::shown(&name.value));
    if guess.is_none() {
        fault += "; use one such as xs:string, xs:double, xs:integer or xs:boolean";
    }
    let mut unknown =
        spelling::misspelt("unknown-base", name, fault, guess.map(|guess| element.qualified(guess)).as_deref());
    unknown.fixes.iter_mut().for_each(|fix| fix.safe |= translated.is_some());
    unknown
}

fn misfits(restriction: &Restriction, name: &str, base: Builtin) -> impl Iterator<Item = Diagnostic> {
    restriction.enumeration.iter().filter(move |value| !base.accepts(value.value.trim())).map(move |value| {
        values::misfit(value, &format!("the base {name}"), &base.description(), values::repaired(&value.value, base))
    })
}

/// Under a base that has no order, or none, a bound is read as a number.
fn check_bound(bound: &Literal, base: Option<Builtin>) -> Option<Diagnostic> {
    let ty = base.unwrap_or(Builtin::Double);
    let is_misfit = !ty.accepts(bound.value.trim());
    is_misfit.then(|| values::misfit(bound, "this bound", &ty.description(), values::repaired(&bound.value, ty)))
}
