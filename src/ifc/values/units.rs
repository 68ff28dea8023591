//! Which unit a value is in, and the value in SI.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::scale::Scale;
use crate::ifc::faults::Fault;
use crate::ifc::reading::Record;
use crate::ifc::{Datum, InstanceId, Model, Partial, Read, Scalar, Unreadable};

pub(in crate::ifc) struct Units {
    /// The project's unit for each unit type. With a gap, an absent one may be what cannot be read.
    assigned: Partial<FxHashMap<String, Read<Scale>>>,
    scales: FxHashMap<InstanceId, OnceLock<Read<Scale>>>,
    /// For each unit, its `UnitType`.
    types: FxHashMap<InstanceId, OnceLock<Read<Option<String>>>>,
}

impl Model {
    /// The value, converted by its own unit, or else by the project's for its measure.
    pub fn in_si<'a>(&self, datum: &Datum<'a>) -> Read<Scalar<'a>> {
        let converted = self.converted(datum, |fault| self.faults.note(fault));
        converted.inspect_err(|&Unreadable(fault)| self.faults.note(fault))
    }

    /// The same for a value that no verdict depends on, whose unit is therefore no fault.
    pub fn in_si_quietly<'a>(&self, datum: &Datum<'a>) -> Read<Scalar<'a>> {
        self.converted(datum, |_| {})
    }

    /// What the project's unit of a type, such as `LENGTHUNIT`, is in SI; none if that is not known.
    pub fn unit_factor(&self, unit_type: &str) -> Option<f64> {
        Some(self.assigned_scale(unit_type).ok()?.map_or(1.0, |scale| scale.factor))
    }

    /// Notes the project's units that contradict each other.
    pub(in crate::ifc) fn read_all_units(&self) {
        let faults = self.units().assigned.known.values().filter_map(|scale| Some(scale.err()?.0));
        faults.filter(|fault| matches!(fault, Fault::AmbiguousUnit { .. })).for_each(|fault| self.faults.note(fault));
    }

    /// The unit that an instance gives one of its numbers in place of the project's.
    pub(super) fn unit_of_attribute(
        &self,
        record: &Record<'_>,
        position: usize,
        datum: &Datum<'_>,
    ) -> Read<Option<InstanceId>> {
        let is_length = || {
            let unit = datum.data_type.and_then(|data_type| self.traits(data_type).unit);
            unit.is_some_and(|(unit, _)| unit.unit_type == "LENGTHUNIT")
        };
        match record.declared[position].name.as_str() {
            "ValueComponent" => record.reference("UnitComponent"),
            name if name.ends_with("Value") => record.reference("Unit"),
            _ if record.position("TargetCRS").is_some() && is_length() => {
                self.record(record.required("TargetCRS", Record::reference)?)?.reference("MapUnit")
            }
            _ => Ok(None),
        }
    }

    fn converted<'a>(&self, datum: &Datum<'a>, note: impl Fn(Fault)) -> Read<Scalar<'a>> {
        datum.doubt.map_or(Ok(()), Err)?;
        let Some(number) = datum.scalar.number().filter(|_| !datum.is_in_si) else { return Ok(datum.scalar.clone()) };
        Ok(match self.scale_for(datum, note)? {
            Scale::SI => datum.scalar.clone(),
            scale => Scalar::computed(number * scale.factor + scale.offset),
        })
    }

    fn scale_for(&self, datum: &Datum<'_>, note: impl Fn(Fault)) -> Read<Scale> {
        let own = datum.unit.map(|unit| match self.units().scales.get(&unit) {
            Some(scale) => *scale.get_or_init(|| self.scale(unit)),
            None => Err(Unreadable(Fault::Unconvertible(unit))),
        });
        let Some((measure, first_of_kind)) = datum.data_type.and_then(|data_type| self.traits(data_type).unit) else {
            // A plain number may be in a unit that SI has nothing to say about, such as pieces or euros.
            return own.filter(|own| !matches!(own, Err(Unreadable(Fault::Unconvertible(_))))).unwrap_or(Ok(Scale::SI));
        };
        // Levels are logarithmic, so the factor of the unit that they refer to does not apply.
        if measure.symbol == "dB" {
            return Ok(Scale::SI);
        }
        self.require_unit_type(datum, measure.unit_type)?;
        let scale = own.map_or_else(|| self.assigned_scale(measure.unit_type), |own| own.map(Some))?;
        Ok(scale.unwrap_or_else(|| {
            note(Fault::NoUnit(first_of_kind));
            Scale::SI
        }))
    }

    /// An area in millimetres or a length in seconds has no value in SI.
    fn require_unit_type(&self, datum: &Datum<'_>, wanted: &str) -> Read<()> {
        let Some(unit) = datum.unit else { return Ok(()) };
        let is_other = |stated: &str| stated != wanted && stated != "USERDEFINED";
        let read = || Ok(self.record(unit)?.item("UnitType")?.map(Cow::into_owned));
        let Some(stated) = self.units().types.get(&unit) else { return Ok(()) };
        if stated.get_or_init(read).as_ref().map_err(|&gap| gap)?.as_deref().is_some_and(is_other) {
            return Err(self.unreadable(Fault::Misplaced(datum.spot)));
        }
        Ok(())
    }

    pub(super) fn assigned_scale(&self, unit_type: &str) -> Read<Option<Scale>> {
        let Partial { known, gap } = &self.units().assigned;
        known.get(unit_type).copied().or(gap.map(Err)).transpose()
    }

    fn units(&self) -> &Units {
        self.units.get_or_init(|| {
            let all = ["IfcNamedUnit", "IfcDerivedUnit"].into_iter().flat_map(|class| self.instances_of(class));
            let scales: FxHashMap<_, _> = all.map(|unit| (unit, OnceLock::new())).collect();
            let types = scales.keys().map(|&unit| (unit, OnceLock::new())).collect();
            Units { assigned: self.assigned_units(), scales, types }
        })
    }

    /// A unit is known only if all projects agree on it: nothing says which of them a value belongs to.
    fn assigned_units(&self) -> Partial<FxHashMap<String, Read<Scale>>> {
        let mut assigned = Partial::<FxHashMap<_, _>>::default();
        let assignments = match self.unit_assignments() {
            Ok(assignments) => assignments,
            Err(gap) => return Err(gap).into(),
        };
        let mut by_type = FxHashMap::<String, Vec<(InstanceId, InstanceId)>>::default();
        for &assignment in &assignments {
            for unit in assigned.absorb(self.targets_named(assignment, "Units")) {
                if let Some(unit_type) = assigned.or_gap(self.record(unit).and_then(|unit| unit.item("UnitType"))) {
                    by_type.entry(unit_type.into_owned()).or_default().push((assignment, unit));
                }
            }
        }
        // There may be many of this type, and no measure is in it.
        by_type.remove("USERDEFINED");
        let agreed = |units: Vec<(InstanceId, InstanceId)>| {
            let (unit, declaring) = (units[0].1, units.chunk_by(|a, b| a.0 == b.0).count());
            let (scale, ambiguous) = (self.scale(unit)?, |rival| Err(Unreadable(Fault::AmbiguousUnit { unit, rival })));
            for &(_, rival) in &units[1..] {
                if !self.scale(rival)?.is_like(scale) {
                    return ambiguous(Some(rival));
                }
            }
            if declaring < assignments.len() && !scale.is_like(Scale::SI) { ambiguous(None) } else { Ok(scale) }
        };
        assigned.known = by_type.into_iter().map(|(unit_type, units)| (unit_type, agreed(units))).collect();
        assigned
    }

    fn unit_assignment(&self, context: &Record<'_>) -> Read<Option<InstanceId>> {
        match context.reference("UnitsInContext")?.zip(context.position("UnitsInContext")) {
            Some((target, position)) if !self.is_a(target, "IfcUnitAssignment") => Err(context.misplaced(position)),
            found => Ok(found.map(|(target, _)| target)),
        }
    }

    /// Those of the projects; without any, those of the libraries; without those, all that there are.
    fn unit_assignments(&self) -> Read<Vec<InstanceId>> {
        for class in ["IfcProject", "IfcProjectLibrary"] {
            let of_context = |context| self.unit_assignment(&self.record(context)?);
            let found = self.instances_of(class).into_iter().filter_map(|context| of_context(context).transpose());
            let found: Vec<_> = found.collect::<Read<_>>()?;
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Ok(self.instances_of("IfcUnitAssignment"))
    }
}
