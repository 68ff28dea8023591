//! Numbers that look like degrees, Celsius or percent, where IDS means radians, kelvin or a ratio.

use super::RuleInput;
use crate::ids::scope::Site;
use crate::ids::{Constraint, FacetKind, Literal};
use crate::text::{Diagnostic, Edit, Fix};

/// A unit that people write in, and the one that IDS reads.
struct Mix {
    written: &'static str,
    read: &'static str,
    is_implausible: fn(f64) -> bool,
    convert: fn(f64) -> f64,
}

/// A full turn is 6.28.
const DEGREES: Mix =
    Mix { written: "degrees", read: "in radians", is_implausible: |n| n.abs() > 6.3, convert: f64::to_radians };
/// Upright is 1.57.
const DEGREES_OF_SLOPE: Mix = Mix { is_implausible: |n| n.abs() > 1.6, ..DEGREES };
const CELSIUS: Mix =
    Mix { written: "°C", read: "in kelvin", is_implausible: |n| n != 0.0 && n < 150.0, convert: |n| n + 273.15 };
const PERCENT: Mix =
    Mix { written: "percent", read: "as a ratio", is_implausible: |n| n > 1.0, convert: |n| n / 100.0 };
/// A condensing boiler is over 1, and a heat pump far more.
const PERCENT_OF_YIELD: Mix = Mix { is_implausible: |n| n > 10.0, ..PERCENT };

/// An angle with such a name is measured from the level.
const SLOPES: &[&str] = &["slope", "pitch", "inclination", "gradient"];
/// A temperature with such a name is small in kelvin too.
const DIFFERENCES: &[&str] = &["differen", "delta", "rise", "drop", "tolerance", "offset", "swing", "approach"];
/// A ratio with such a name is a part of a whole.
const SHARES: &[&str] = &["percent", "humidity", "fraction", "transmittance", "reflectance", "slope"];

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    found.extend(context.sites.iter().filter_map(check_site));
}

fn check_site(site: &Site) -> Option<Diagnostic> {
    let numbers = || {
        let literals = site.value().into_iter().flat_map(Constraint::values_and_bounds);
        literals.filter_map(|literal| Some((literal, literal.number().filter(|number| number.is_finite())?)))
    };
    numbers().next()?;
    let mix = likely_mix(site)?;
    let (literal, number) = numbers().find(|(_, number)| (mix.is_implausible)(*number))?;
    // From 1 to 400 is a generous range in kelvin.
    if mix.written == CELSIUS.written && numbers().any(|(_, number)| number > 250.0) {
        return None;
    }
    let converted = |number| (((mix.convert)(number) * 1e9).round() / 1e9).to_string();
    let (text, Mix { written, read, .. }) = (literal.value.trim(), mix);
    let message = format!("{text} is read {read}, whatever the model's unit; for {text} {written} write ");
    let edit = |(literal, number): (&Literal, f64)| Edit::replace(literal.span, converted(number));
    let fix = Fix::offer(format!("Convert from {written}"), numbers().map(edit).collect());
    Some(Diagnostic::warning("everyday-unit", literal.span, message + &converted(number)).with_fixes([fix]))
}

fn likely_mix(site: &Site) -> Option<&'static Mix> {
    let name = match &site.facet.kind {
        FacetKind::Attribute(attribute) => &attribute.name,
        FacetKind::Property(property) => &property.name,
        _ => return None,
    };
    let name = name.values().next().map(|name| name.value.to_lowercase()).unwrap_or_default();
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let (schema, id) = site.data_type()?;
    match (schema.unit(id).map(|unit| unit.unit_type), schema.declaration(id).name.as_str()) {
        (Some("PLANEANGLEUNIT"), _) if says(SLOPES) => Some(&DEGREES_OF_SLOPE),
        (Some("PLANEANGLEUNIT"), _) => Some(&DEGREES),
        (Some("THERMODYNAMICTEMPERATUREUNIT"), _) if !says(DIFFERENCES) => Some(&CELSIUS),
        (_, "IfcNormalisedRatioMeasure") => Some(&PERCENT),
        (_, "IfcRatioMeasure" | "IfcPositiveRatioMeasure") if says(SHARES) => Some(&PERCENT),
        (_, "IfcRatioMeasure" | "IfcPositiveRatioMeasure") if says(&["efficiency"]) => Some(&PERCENT_OF_YIELD),
        _ => None,
    }
}
