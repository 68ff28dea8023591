//! Converts measures to SI.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::ifc::faults::fault::Fault;
use crate::ifc::{Datum, InstanceId, Model, Scalar};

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

pub(in crate::ifc) struct Units {
    /// The project's unit for each unit type.
    assigned: FxHashMap<String, InstanceId>,
    scales: FxHashMap<InstanceId, OnceLock<Option<Scale>>>,
}

/// The SI value is `value * factor + offset`.
#[derive(Clone, Copy, PartialEq)]
struct Scale {
    factor: f64,
    offset: f64,
}

impl Scale {
    const SI: Self = Self { factor: 1.0, offset: 0.0 };
}

impl Model {
    /// The value, converted by its own unit, or else by the project's for its measure.
    pub fn in_si<'a>(&self, datum: &Datum<'a>) -> Scalar<'a> {
        self.converted(datum, |fault| self.faults.note(fault))
    }

    /// What the project's unit of a type, such as `LENGTHUNIT`, is in SI; none if it cannot be converted.
    pub(in crate::ifc) fn unit_factor(&self, unit_type: &str) -> Option<f64> {
        let Some(&unit) = self.units.get_or_init(|| self.read_units()).assigned.get(unit_type) else {
            return Some(1.0);
        };
        self.scale(unit, &mut 0).map(|scale| scale.factor)
    }

    /// The same for a value that no check depends on, whose unit is therefore no fault.
    pub(in crate::ifc) fn in_si_quietly<'a>(&self, datum: &Datum<'a>) -> Scalar<'a> {
        self.converted(datum, |_| {})
    }

    fn converted<'a>(&self, datum: &Datum<'a>, note: impl Fn(Fault)) -> Scalar<'a> {
        let Some(number) = datum.scalar.number() else { return datum.scalar.clone() };
        match self.scale_for(datum, note) {
            Some(Scale::SI) => datum.scalar.clone(),
            Some(scale) => Scalar::computed(number * scale.factor + scale.offset),
            None => Scalar::Opaque("in a unit that cannot be converted"),
        }
    }

    fn scale_for(&self, datum: &Datum<'_>, note: impl Fn(Fault)) -> Option<Scale> {
        let units = self.units.get_or_init(|| self.read_units());
        let scale_of = |unit| units.scales.get(&unit).and_then(|scale| *scale.get_or_init(|| self.scale(unit, &mut 0)));
        let Some(measure) = datum.data_type.and_then(|data_type| self.schema().unit(data_type)) else {
            // A plain number may be in a unit that SI has nothing to say about, such as pieces or euros.
            return datum.unit.and_then(scale_of).or(Some(Scale::SI));
        };
        let Some(unit) = datum.unit.or_else(|| units.assigned.get(measure.unit_type).copied()) else {
            note(Fault::NoUnit { unit_type: measure.unit_type, symbol: measure.symbol });
            return Some(Scale::SI);
        };
        // Levels are logarithmic, so the factor of the unit that they refer to does not apply.
        if measure.symbol == "dB" {
            return Some(Scale::SI);
        }
        let scale = scale_of(unit);
        if scale.is_none() {
            note(Fault::Unconvertible(unit));
        }
        scale
    }

    fn read_units(&self) -> Units {
        let contexts = ["IfcProject", "IfcProjectLibrary"].into_iter().flat_map(|class| self.instances_of(class));
        let assignment = contexts.filter_map(|context| self.reference(context, "UnitsInContext")).next();
        let mut assigned = FxHashMap::default();
        for unit in assignment.into_iter().flat_map(|assignment| self.references(assignment, "Units")) {
            if let Some(unit_type) = self.value(unit, "UnitType").enumeration() {
                assigned.entry(unit_type.to_owned()).or_insert(unit);
            }
        }
        let all = ["IfcNamedUnit", "IfcDerivedUnit"].into_iter().flat_map(|class| self.instances_of(class));
        Units { assigned, scales: all.map(|unit| (unit, OnceLock::new())).collect() }
    }

    fn scale(&self, unit: InstanceId, steps: &mut usize) -> Option<Scale> {
        *steps += 1;
        if *steps > MOST_STEPS {
            None
        } else if self.is_a(unit, "IfcSIUnit") {
            si_scale(self.value(unit, "Prefix").enumeration(), self.value(unit, "Name").enumeration()?)
        } else if self.is_a(unit, "IfcDerivedUnit") {
            self.derived_scale(unit, steps)
        } else {
            self.converted_scale(unit, steps)
        }
    }

    /// Offsets drop out: a degree Celsius in a derived unit is a difference.
    fn derived_scale(&self, unit: InstanceId, steps: &mut usize) -> Option<Scale> {
        let factors = self.references(unit, "Elements").into_iter().map(|element| {
            let scale = self.scale(self.reference(element, "Unit")?, steps)?;
            Some(scale.factor.powf(self.value(element, "Exponent").number()?))
        });
        Some(Scale { factor: factors.product::<Option<f64>>()?, offset: 0.0 })
    }

    fn converted_scale(&self, unit: InstanceId, steps: &mut usize) -> Option<Scale> {
        let measure = self.reference(unit, "ConversionFactor")?;
        let base = self.scale(self.reference(measure, "UnitComponent")?, steps)?;
        let factor = self.value(measure, "ValueComponent").number()? * base.factor;
        // IFC states the offset in the converted unit: -459.67 for Fahrenheit.
        let offset = self.value(unit, "ConversionOffset").number().unwrap_or(0.0);
        Some(Scale { factor, offset: base.offset - offset * factor })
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
