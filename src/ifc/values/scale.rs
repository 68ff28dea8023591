//! What one unit is in SI.

use crate::ifc::faults::Fault;
use crate::ifc::reading::Record;
use crate::ifc::{InstanceId, Model, Read, Unreadable};

/// How many units the definition of one may involve. More means a cycle.
const MOST_STEPS: usize = 256;

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// The SI value is `value * factor + offset`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale {
    pub factor: f64,
    pub offset: f64,
}

impl Scale {
    pub const SI: Self = Self { factor: 1.0, offset: 0.0 };
    const RANKINE: Self = Self { factor: 5.0 / 9.0, offset: 0.0 };
    const FAHRENHEIT: Self = Self { offset: 459.67 * Self::RANKINE.factor, ..Self::RANKINE };

    /// Exporters round factors differently.
    pub fn is_like(self, other: Self) -> bool {
        (self.factor / other.factor - 1.0).abs() < 1e-7 && (self.offset - other.offset).abs() < 1e-6
    }
}

impl Model {
    /// Notes no fault of the unit as such, since that matters only where a value in it is checked.
    pub(super) fn scale(&self, unit: InstanceId) -> Read<Scale> {
        self.scale_within(unit, &mut 0)?.ok_or(Unreadable(Fault::Unconvertible(unit)))
    }

    /// None where it has no factor to SI.
    fn scale_within(&self, unit: InstanceId, steps: &mut usize) -> Read<Option<Scale>> {
        *steps += 1;
        let record = self.record(unit)?;
        let scale = if *steps > MOST_STEPS {
            None
        } else if self.is_a(unit, "IfcSIUnit") {
            si_scale(record.item("Prefix")?.as_deref(), &record.required("Name", Record::item)?)
        } else if self.is_a(unit, "IfcDerivedUnit") {
            self.derived_scale(&record, steps)?
        } else {
            self.converted_scale(&record, steps)?
        };
        Ok(scale.filter(|scale| scale.factor.is_normal() && scale.factor > 0.0))
    }

    /// Offsets drop out: a degree Celsius in a derived unit is a difference.
    fn derived_scale(&self, unit: &Record<'_>, steps: &mut usize) -> Read<Option<Scale>> {
        let elements = unit.references("Elements").whole()?;
        let factors = elements.iter().map(|&element| {
            let element = self.record(element)?;
            let exponent = element.required("Exponent", Record::number)?;
            let scale = self.scale_within(element.required("Unit", Record::reference)?, steps)?;
            Ok(scale.map(|scale| scale.factor.powf(exponent)))
        });
        let factor = factors.product::<Read<Option<f64>>>()?;
        Ok(factor.filter(|_| !elements.is_empty()).map(|factor| Scale { factor, offset: 0.0 }))
    }

    fn converted_scale(&self, unit: &Record<'_>, steps: &mut usize) -> Read<Option<Scale>> {
        let Some(measure) = unit.reference("ConversionFactor")? else { return Ok(None) };
        let measure = self.record(measure)?;
        let base = self.scale_within(measure.required("UnitComponent", Record::reference)?, steps)?;
        let Some(base) = base else { return Ok(None) };
        let factor = measure.required("ValueComponent", Record::number)? * base.factor;
        let offset = unit.number("ConversionOffset")?.unwrap_or(0.0);
        let stated = Scale { factor, offset: base.offset - offset * factor };
        if unit.item("UnitType")?.as_deref() != Some("THERMODYNAMICTEMPERATUREUNIT") {
            return Ok(Some(stated));
        }
        Ok(temperature_scale(&unit.text("Name")?.unwrap_or_default(), stated))
    }
}

/// IFC's documentation gives Fahrenheit the factor 1.8, and exporters 5/9, with offsets of either sign and in either
/// unit. Only two scales have a degree of that size, so they are known by it.
fn temperature_scale(name: &str, stated: Scale) -> Option<Scale> {
    let name = name.to_ascii_uppercase();
    let is_named = name.contains("FAHRENHEIT") || ["F", "°F", "DEGF"].contains(&name.as_str());
    let has_its_degree = [1.8, 5.0 / 9.0].iter().any(|factor| (stated.factor / factor - 1.0).abs() < 0.01);
    match (has_its_degree, is_named) {
        (true, _) if is_named || stated.offset != 0.0 => Some(Scale::FAHRENHEIT),
        (true, _) => Some(Scale::RANKINE),
        (false, true) => None,
        (false, false) => Some(stated),
    }
}

fn si_scale(prefix: Option<&str>, name: &str) -> Option<Scale> {
    let power = match prefix {
        Some(prefix) => PREFIXES.iter().find(|known| known.0 == prefix)?.1,
        None => 0,
    };
    let power = match name {
        "SQUARE_METRE" => power * 2,
        "CUBIC_METRE" => power * 3,
        "GRAM" => power - 3,
        _ => power,
    };
    Some(Scale { factor: 10_f64.powi(power), offset: if name == "DEGREE_CELSIUS" { 273.15 } else { 0.0 } })
}
