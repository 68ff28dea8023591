//! Lengths that look like millimetres, where IDS means metres.

use super::RuleInput;
use crate::ids::scope::Site;
use crate::ids::{Attribute, Constraint, FacetKind, Literal, Property};
use crate::text::{Diagnostic, Edit, Fix};

/// The least number of metres that is implausible, by the first word that a name contains.
const IMPLAUSIBLE: &[(&[&str], f64)] = &[
    (&["elevation", "easting", "northing", "orthogonal", "station", "chainage", "distance", "radius"], f64::INFINITY),
    (&["thickness", "diameter", "riser", "tread", "nosing"], 10.0),
    (&["width", "height", "depth"], 200.0),
];
const IMPLAUSIBLE_OTHERWISE: f64 = 1000.0;

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    found.extend(context.sites.iter().filter_map(check_site));
}

fn check_site(site: &Site) -> Option<Diagnostic> {
    let numbers =
        || site.value().into_iter().flat_map(Constraint::values_and_bounds).filter_map(|n| Some((n, n.number()?)));
    let name = match &site.facet.kind {
        FacetKind::Attribute(Attribute { name, .. }) | FacetKind::Property(Property { name, .. }) => {
            name.values().next().map_or("", |name| &name.value)
        }
        FacetKind::Measure(measure) => measure.name.value.name(),
        FacetKind::Route(_) => "route",
        _ => return None,
    };
    // The smallest decides: from 0.1 to 1000 is a generous range in metres.
    let (written, size) = numbers().filter(|(_, size)| *size != 0.0).min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let name = name.to_lowercase();
    let row = IMPLAUSIBLE.iter().find(|(words, _)| words.iter().any(|word| name.contains(word)));
    if size.abs() < row.map_or(IMPLAUSIBLE_OTHERWISE, |row| row.1) || !size.is_finite() {
        return None;
    }
    site.data_type().and_then(|(schema, id)| schema.unit(id)).filter(|unit| unit.unit_type == "LENGTHUNIT")?;
    let (number, metres) = (written.value.trim(), in_metres(size));
    let message = format!("{number} means {number} m, whatever the model's unit; for {number} mm write {metres}");
    let convert = |(literal, size): (&Literal, f64)| Edit::replace(literal.span, in_metres(size));
    let fix = Fix::offer("Convert from millimetres to metres", numbers().map(convert).collect());
    Some(Diagnostic::warning("millimetres", written.span, message).with_fixes([fix]))
}

/// Moves the point in the text, since a division would leave rounding noise.
fn in_metres(millimetres: f64) -> String {
    format!("{millimetres}e-3").parse().unwrap_or(millimetres).to_string()
}
