//! Values, patterns and ranks that the type of their attribute or property rules out.

use super::{RuleInput, spelling};
use crate::ids::scope::{MemberKind, Site};
use crate::ids::{Constraint, Dialect, FacetKind, Literal, Rank};
use crate::ifc::schema::{Base, Simple};
use crate::text::{Diagnostic, Severity, words};
use crate::xml::Builtin;

/// What a facet asks of an attribute or property, and each type that this can have.
struct Typed<'a> {
    name: &'a str,
    types: Vec<Base<'a>>,
    value: Option<&'a Constraint>,
    rank: Option<Rank>,
}

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        if let FacetKind::PartOf(part_of) = &site.facet.kind {
            for total in part_of.totals() {
                check_value(&total.value, "a total", &[Base::Simple(Simple::Real)], context.dialect, found);
            }
        }
        let Some(Typed { name, types, value, rank }) = typed(site).filter(|typed| !typed.types.is_empty()) else {
            continue;
        };
        if let Some(value) = value {
            check_value(value, name, &types, context.dialect, found);
        }
        if rank.is_some() && !types.iter().any(|&ty| is_number(ty)) {
            let span = context.element(site.facet).attribute("rank").map_or(site.facet.head, |rank| rank.span);
            found.push(Diagnostic::error(
                "value-type",
                span,
                format!("rank needs a number, which {name} does not hold"),
            ));
        }
    }
}

fn typed<'a>(site: &Site<'a>) -> Option<Typed<'a>> {
    match &site.facet.kind {
        FacetKind::Property(property) if property.value.is_some() || property.rank.is_some() => {
            let name = &property.data_type.as_ref()?.value;
            let types = site.listed.iter().filter_map(|schema| Some(schema.base_of(schema.data_type(name)?)));
            // Unlike an attribute, a property is checked member by member.
            let types = types.filter(|&ty| holds_value(ty)).collect();
            Some(Typed { name, types, value: property.value.as_ref(), rank: property.rank })
        }
        FacetKind::Attribute(attribute)
            if attribute.nested.is_empty() && (attribute.value.is_some() || attribute.rank.is_some()) =>
        {
            let mut typed =
                Typed { name: "", types: Vec::new(), value: attribute.value.as_ref(), rank: attribute.rank };
            for member in site.subject.members_named(&attribute.name, site.listed) {
                if let MemberKind::Explicit(ty) = member.kind {
                    typed.name = member.name;
                    typed.types.push(member.schema.base(ty));
                }
            }
            Some(typed)
        }
        FacetKind::Measure(_) | FacetKind::Route(_) => {
            let name =
                if let FacetKind::Measure(measure) = &site.facet.kind { measure.name.value.name() } else { "a route" };
            Some(Typed { name, types: vec![Base::Simple(Simple::Real)], value: site.value(), rank: None })
        }
        _ => None,
    }
}

fn check_value(value: &Constraint, name: &str, types: &[Base], dialect: Dialect, found: &mut Vec<Diagnostic>) {
    let Some(&first) = types.iter().find(|&&ty| holds_value(ty)) else {
        let what = if matches!(types, [Base::Aggregate(_), ..]) { "a list" } else { "an object or a choice of types" };
        let message = format!("{name} holds {what}, which a value cannot be compared with; remove <value>");
        return found.push(Diagnostic::error("uncheckable-attribute", value.span(), message));
    };
    let misfits = value.values().filter(|literal| !types.iter().any(|&ty| can_hold(ty, &literal.value, dialect)));
    found.extend(misfits.map(|literal| match (builtin(first), first) {
        (Some(builtin), _) => misfit(literal, name, &builtin.description(), repaired(&literal.value, builtin)),
        (None, Base::Enumeration(items)) => unknown_item(literal, name, items),
        (None, _) => misfit(literal, name, "true, false or unknown", repaired(&literal.value, Builtin::Boolean)),
    }));
    if let Some(pattern) = value.patterns().next().filter(|_| types.iter().all(|&ty| is_number(ty))) {
        let message = format!("{name} holds a number, and a pattern matches only text; use bounds or an enumeration");
        found.push(Diagnostic::error("pattern-on-number", pattern.span, message));
    }
    let is_truth = |ty: &Base| matches!(ty, Base::Simple(Simple::Boolean | Simple::Logical));
    if let Some(pattern) = value.patterns().next().filter(|_| types.iter().all(is_truth)) {
        let message = format!("{name} holds true or false, and a pattern is for text; use a simple value");
        found.push(Diagnostic::warning("pattern-on-boolean", pattern.span, message));
    }
}

/// The error for a value that `holder` cannot hold.
pub(super) fn misfit(value: &Literal, holder: &str, expected: &str, meant: Option<String>) -> Diagnostic {
    let way_out = if meant.is_some() { String::new() } else { format!("; expected {expected}") };
    let fault = format!("{} does not fit {holder}{way_out}", words::quoted(&value.value));
    let mut misfit = spelling::misspelt("value-type", value, fault, meant.as_deref());
    misfit
        .fixes
        .iter_mut()
        .for_each(|fix| fix.safe |= meant.as_ref().is_some_and(|meant| is_same(&value.value, meant)));
    misfit
}

/// Whether two texts are one item with and without STEP's points, or one number. 1,500 could be two numbers.
fn is_same(written: &str, meant: &str) -> bool {
    let has_thousands = written.trim().rsplit_once(',').is_some_and(|(_, digits)| digits.len() == 3);
    written.trim_matches('.') == meant || (!has_thousands && Builtin::Double.accepts(meant))
}

/// To IDS an enumeration is text, so a value that is no item of it is allowed, though no model can have it.
fn unknown_item(value: &Literal, holder: &str, items: &[String]) -> Diagnostic {
    let meant = words::closest(value.value.trim_matches(['.', ' ']), items).cloned();
    let misfit = misfit(value, holder, &words::list(items, "or", 8), meant);
    Diagnostic { severity: Severity::Warning, code: "unknown-item", ..misfit }
}

/// The value without the usual slips: capitals, a decimal comma, or a point after a whole number.
pub(super) fn repaired(value: &str, ty: Builtin) -> Option<String> {
    let plain = value.trim().to_ascii_lowercase().replace(',', ".");
    let whole = plain.split_once('.').filter(|(_, fraction)| matches!(*fraction, "" | "0" | "00")).map(|part| part.0);
    [Some(plain.as_str()), whole].into_iter().flatten().find(|candidate| ty.accepts(candidate)).map(String::from)
}

fn builtin(ty: Base) -> Option<Builtin> {
    match ty {
        Base::Simple(Simple::Boolean) => Some(Builtin::Boolean),
        Base::Simple(Simple::Integer) => Some(Builtin::INTEGER),
        Base::Simple(Simple::Real | Simple::Number) => Some(Builtin::Double),
        Base::Simple(Simple::String | Simple::Binary) | Base::Unknown => Some(Builtin::String),
        _ => None,
    }
}

fn is_number(ty: Base) -> bool {
    builtin(ty).is_some_and(Builtin::is_number)
}

fn holds_value(ty: Base) -> bool {
    !matches!(ty, Base::Class(_) | Base::Select(_) | Base::Aggregate(_))
}

fn can_hold(ty: Base, value: &str, dialect: Dialect) -> bool {
    match ty {
        // The drafts wrote TRUE and FALSE.
        Base::Simple(Simple::Boolean | Simple::Logical) if dialect == Dialect::Draft => {
            can_hold(ty, &value.to_ascii_lowercase(), Dialect::Current)
        }
        Base::Enumeration(items) => items.iter().any(|item| item == value),
        Base::Simple(Simple::Logical) => {
            Builtin::Boolean.accepts(value.trim()) || value.eq_ignore_ascii_case("unknown")
        }
        _ => builtin(ty).is_some_and(|builtin| builtin.accepts(value.trim())),
    }
}
