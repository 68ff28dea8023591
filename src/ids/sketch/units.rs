//! Numbers with the units that people write, in the SI units that IDS reads.

use std::collections::BTreeSet;

use super::Holder;
use super::shorthand::pattern;

/// Spellings, the SI unit, and how many of that one is.
const UNITS: &[(&str, &str, f64)] = &[
    ("mm", "m", 1e-3),
    ("cm", "m", 1e-2),
    ("dm", "m", 0.1),
    ("m", "m", 1.0),
    ("km", "m", 1e3),
    ("in inch", "m", 0.0254),
    ("ft", "m", 0.3048),
    ("mm2", "m²", 1e-6),
    ("cm2", "m²", 1e-4),
    ("m2 sqm", "m²", 1.0),
    ("ft2 sqft", "m²", 0.092_903_04),
    ("ha", "m²", 1e4),
    ("l L", "m³", 1e-3),
    ("m3", "m³", 1.0),
    ("g", "kg", 1e-3),
    ("kg", "kg", 1.0),
    ("t", "kg", 1e3),
    ("s", "s", 1.0),
    ("min", "s", 60.0),
    ("h", "s", 3600.0),
    ("° deg degrees", "rad", std::f64::consts::PI / 180.0),
    ("rad", "rad", 1.0),
    ("K °C", "K", 1.0),
    ("N", "N", 1.0),
    ("kN", "N", 1e3),
    ("kN/m", "N/m", 1e3),
    ("Pa N/m2", "Pa", 1.0),
    ("kPa kN/m2", "Pa", 1e3),
    ("bar", "Pa", 1e5),
    ("MPa N/mm2", "Pa", 1e6),
    ("W", "W", 1.0),
    ("kW", "W", 1e3),
    ("kWh", "J", 3.6e6),
    ("l/s L/s", "m³/s", 1e-3),
    ("m3/h", "m³/s", 1.0 / 3600.0),
    ("W/m2K", "W/(m²·K)", 1.0),
    ("%", "", 1e-2),
];
const ZERO_CELSIUS: f64 = 273.15;

/// A number as it is typed, and its unit, which may be empty.
pub(super) struct Quantity<'a> {
    number: &'a str,
    pub unit: &'a str,
}

impl<'a> Quantity<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let number = pattern!(r"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?").find(text)?;
        Some(Self { number: number.as_str(), unit: text[number.end()..].trim() })
    }

    pub fn has_known_unit(&self) -> bool {
        conversion(self.unit).is_some()
    }

    /// Whether its comma or point may group thousands. A bare `1.125` is how IDS and a cell's number are spelt.
    pub fn is_ambiguous(&self) -> bool {
        pattern!(r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$").is_match(self.number)
            && (self.number.contains(',') || self.number.ends_with('0') || !self.unit.is_empty())
    }

    pub fn in_si(&self, holder: Holder) -> Result<String, String> {
        let Self { number, unit } = *self;
        if self.is_ambiguous() {
            let (whole, part) = (number.replace([',', '.'], ""), number.replace(',', "."));
            let part =
                if part.ends_with('0') { part.trim_end_matches('0').trim_end_matches('.').into() } else { part + "0" };
            return Err(format!("{number} can be read in two ways; write {whole} or {part}"));
        }
        let number = number.replace(',', ".");
        if unit.is_empty() || holder.unit.is_some_and(|own| plain(own) == plain(unit)) {
            return Ok(number);
        }
        let (si, factor) = match (conversion(unit), holder.unit) {
            (Some((si, _)), Some(own)) if si != own => {
                return Err(format!("this value is in {own}, which {unit} is no unit of"));
            }
            (Some(found), _) => found,
            (None, Some(own)) => {
                return Err(format!("{unit} is no unit that is known here; write the number in {own}"));
            }
            (None, None) => return Err(format!("{unit} is no unit that is known here; write the number alone")),
        };
        // A plain number in a model has no unit to convert from, so 900 mm may be 900 there.
        if holder.base.is_some() && holder.unit.is_none() && !si.is_empty() {
            return Err(format!("this value has no unit; write the number alone, or choose a data type in {si}"));
        }
        let offset = if unit == "°C" { ZERO_CELSIUS } else { 0.0 };
        let exact = number.parse::<f64>().map_err(|error| error.to_string())? * factor + offset;
        Ok(format!("{exact:.11e}").parse().unwrap_or(exact).to_string())
    }
}

/// Refuses `800` beside `1200 mm`, where it matters whether the one has the other's unit.
pub(crate) fn verify_units<'a>(texts: impl IntoIterator<Item = &'a str>, holder: Holder) -> Result<(), String> {
    let (bare, others): (Vec<_>, Vec<_>) =
        texts.into_iter().filter_map(Quantity::of).partition(|quantity| quantity.unit.is_empty());
    let units: BTreeSet<_> = others.iter().filter(|one| one.has_known_unit()).map(|one| plain(one.unit)).collect();
    let amount = |number, unit: &str| Quantity { number, unit }.in_si(holder).ok()?.parse::<f64>().ok();
    for unit in &units {
        if let Some(Quantity { number, .. }) =
            bare.iter().find(|one| amount(one.number, "") != amount(one.number, unit))
        {
            return Err(format!("{number} may be in {unit} or not; write the unit after each number"));
        }
    }
    Ok(())
}

fn conversion(unit: &str) -> Option<(&'static str, f64)> {
    let unit = plain(unit);
    let row = UNITS.iter().find(|(spellings, ..)| spellings.split(' ').any(|spelling| spelling == unit))?;
    Some((row.1, row.2))
}

/// `W/m2K` for `W/(m²·K)`.
fn plain(unit: &str) -> String {
    unit.replace('²', "2").replace('³', "3").replace(['(', ')', '·', '*', '^', ' '], "")
}
