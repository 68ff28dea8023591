//! The units that give numbers their meaning, in a form that can be compared between versions of a model.

use super::scale::Scale;
use crate::ifc::{InstanceId, Model, Read};
use crate::step::Value;

const MONEY: &str = "MONETARYUNIT";

impl Model {
    /// The unit of each kind of number in an attribute, such as `LENGTHUNIT 1.000000e-3`. Zero is the same in most units.
    pub fn units_at(&self, instance: InstanceId, position: usize, value: Value<'_>) -> Vec<String> {
        let Some(attribute) = self.declared(instance).get(position) else { return Vec::new() };
        let mut kinds = Vec::new();
        self.add_kinds(value, attribute.ty.innermost_name().unwrap_or_default(), &mut kinds);
        if kinds.is_empty() {
            return Vec::new();
        }
        let own = match attribute.name.as_str() {
            "ValueComponent" => self.reference(instance, "UnitComponent"),
            "DefiningValues" => self.reference(instance, "DefiningUnit"),
            "DefinedValues" => self.reference(instance, "DefinedUnit"),
            name if name.contains("Value") => self.reference(instance, "Unit"),
            _ => self.reference(instance, "TargetCRS").and_then(|system| self.reference(system, "MapUnit")),
        };
        let unit = |kind: &str| match own {
            Some(unit) => Some(format!("{kind} {}", self.size_of(unit))),
            None => (!kind.is_empty()).then(|| self.project_unit(kind)),
        };
        kinds.into_iter().filter_map(unit).collect()
    }

    /// Each unit that the project has, in the same form.
    pub fn project_units(&self) -> std::collections::BTreeSet<String> {
        let units = self.schema().data_types().filter_map(|ty| self.schema().unit(ty));
        units.map(|unit| unit.unit_type).chain([MONEY]).map(|kind| self.project_unit(kind)).collect()
    }

    /// A number that is no measure has the empty kind.
    fn add_kinds(&self, value: Value<'_>, ty: &str, kinds: &mut Vec<&'static str>) {
        let number = match value {
            Value::List(members) => return members.for_each(|member| self.add_kinds(member, ty, kinds)),
            Value::Typed(name, inner) => return inner.for_each(|member| self.add_kinds(member, name, kinds)),
            other => other.number(),
        };
        let Some(number) = number else { return };
        let kind = match self.schema().data_type(ty).and_then(|ty| self.schema().unit(ty)) {
            Some(unit) => unit.unit_type,
            None if ty.eq_ignore_ascii_case("IfcMonetaryMeasure") => MONEY,
            // On a circle or an ellipse, which is where they are in use.
            None if ty.eq_ignore_ascii_case("IfcParameterValue") => "PLANEANGLEUNIT",
            None => "",
        };
        if (number != 0.0 || kind.contains("TEMPERATURE")) && !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }

    fn project_unit(&self, kind: &str) -> String {
        let size = if kind == MONEY {
            let is_money = |&unit: &InstanceId| self.is_a(unit, "IfcMonetaryUnit");
            let units =
                self.instances_of("IfcUnitAssignment").into_iter().flat_map(|all| self.references(all, "Units"));
            units.filter(is_money).map(|unit| self.size_of(unit)).collect()
        } else {
            size(self.assigned_scale(kind).map(|scale| scale.unwrap_or(Scale::SI))).unwrap_or("unknown".into())
        };
        format!("{kind} {size}")
    }

    /// Its factor to SI, or else its name.
    fn size_of(&self, unit: InstanceId) -> String {
        let currency =
            || if let Value::Enumeration(item) = self.value(unit, "Currency") { Some(item.into()) } else { None };
        let name = || self.text(unit, "Currency").or_else(currency).or_else(|| self.name(unit));
        size(self.scale(unit)).unwrap_or_else(|| name().unwrap_or_default().into_owned())
    }
}

fn size(scale: Read<Scale>) -> Option<String> {
    let Scale { factor, offset } = scale.ok()?;
    Some(if offset == 0.0 { format!("{factor:.6e}") } else { format!("{factor:.6e} + {offset:.3}") })
}
