//! Reads a structure from a model's solids or from its analysis model.

mod analysis;
mod geometry;
mod joints;
mod loads;
mod materials;
mod profiles;
mod solids;

use std::collections::BTreeMap;

use super::account::Ledger;
use super::system::{Bearer, System};
use super::{Basis, Conversion};
use crate::ifc::{InstanceId, Model, Relationship, Way};
use crate::step::Value;
use crate::text::words;
use materials::Materials;

/// The error says why something is left out.
type Attempt<T> = Result<T, String>;

/// A model, with its length unit in metres.
#[derive(Clone, Copy)]
struct Interpreter<'a> {
    model: &'a Model,
    metre: f64,
}

/// Building elements that may bear load. Those that have no way into a solver are named when they are left out.
const BEARING: [&str; 8] =
    ["IfcColumn", "IfcBeam", "IfcMember", "IfcWall", "IfcSlab", "IfcPlate", "IfcFooting", "IfcPile"];

pub(super) fn read(model: &Model, conversion: &Conversion, ledger: &mut Ledger<'_>) -> Result<System, String> {
    let metre = model.unit_factor("LENGTHUNIT").ok_or("its length unit cannot be read")?;
    let (reading, items) = (Interpreter { model, metre }, model.instances_of("IfcStructuralMember"));
    let basis = conversion.basis.unwrap_or(if items.is_empty() { Basis::Solids } else { Basis::Analysis });
    let sources = if basis == Basis::Analysis { items } else { reading.bearing_elements(ledger) };
    let loading = reading.loading(conversion, ledger)?;
    let mut materials = Materials::new(reading, &conversion.materials, loading.weight != glam::DVec3::ZERO)?;
    let mut bearers = Vec::new();
    for source in sources {
        let build =
            if basis == Basis::Analysis { reading.analysed(source, ledger) } else { reading.solid(source, ledger) };
        match build {
            Ok(build) => bearers.push(Bearer { source, build, material: materials.of(source, ledger) }),
            Err(cause) => ledger.lose_member(source, cause),
        }
    }
    if bearers.is_empty() {
        let first = ledger.first_loss().and_then(|loss| Some((loss.subject.as_ref()?, &loss.message)));
        let example = first.map(|(subject, cause)| format!("; of {} #{}, {cause}", subject.class, subject.id));
        return Err(format!("it has no member that can be converted{}", example.unwrap_or_default()));
    }
    let joints = reading.joints(ledger);
    reading.note_the_rest(ledger);
    Ok(System { basis, bearers, materials: materials.used, joints, loading })
}

impl Interpreter<'_> {
    /// One that is made of parts stands for those.
    fn bearing_elements(self, ledger: &mut Ledger<'_>) -> Vec<InstanceId> {
        let (model, mut others) = (self.model, BTreeMap::<_, usize>::new());
        let mut elements = model.instances_of("IfcElement");
        elements.retain(|&element| {
            let is_bearing = BEARING.iter().any(|class| model.is_a(element, class));
            if !is_bearing && !model.is_a(element, "IfcFeatureElement") {
                *others.entry(model.class_name(element)).or_default() += 1;
            }
            let parts = self.related(element, "IfcRelAggregates", Way::Down);
            let has_bearing_parts = || parts.iter().any(|&part| BEARING.iter().any(|class| model.is_a(part, class)));
            is_bearing && (model.reference(element, "Representation").is_some() || !has_bearing_parts())
        });
        if !others.is_empty() {
            let counts = words::list(others.iter().map(|(class, count)| format!("{count} {class}")), "and", usize::MAX);
            ledger.remark(None, format!("{counts} are neither members nor loads"));
        }
        elements
    }

    fn note_the_rest(self, ledger: &mut Ledger<'_>) {
        let model = self.model;
        if model.instances_of("IfcStructuralAnalysisModel").len() > 1 {
            ledger.assume(None, "the file has several analysis models, and they are taken as one");
        }
        for instance in model.suspects(|_| true).into_iter().take(1) {
            ledger.leave_out(instance, "its class is unknown, and `lint` finds all such instances");
        }
        // In metres and newtons, the other units can only be meant as SI.
        let is_si = self.metre == 1.0 && model.unit_factor("FORCEUNIT") == Some(1.0);
        for fault in model.faults().into_iter().filter(|fault| fault.code == "no-unit" && !is_si) {
            ledger.assume(None, fault.message);
        }
    }

    fn related(self, instance: InstanceId, class: &str, way: Way) -> Vec<InstanceId> {
        self.model.related(instance, Relationship::named(self.model.schema(), class), way).known.to_vec()
    }

    fn required(self, instance: InstanceId, attribute: &str) -> Attempt<InstanceId> {
        self.model.reference(instance, attribute).ok_or_else(|| self.lack(instance, attribute))
    }

    /// All that an attribute lists, unless some of it cannot be read.
    fn listed(self, instance: InstanceId, attribute: &str) -> Attempt<Vec<InstanceId>> {
        let position = self.position(instance, attribute).ok_or_else(|| self.lack(instance, attribute))?;
        self.model
            .targets(instance, position)
            .whole()
            .map(|all| all.to_vec())
            .map_err(|_| self.lack(instance, attribute))
    }

    fn position(self, instance: InstanceId, attribute: &str) -> Option<usize> {
        Some(self.model.schema().attribute(self.model.class(instance)?, attribute)?.0)
    }

    /// In SI. None where it is not given.
    fn optional(self, instance: InstanceId, attribute: &str) -> Attempt<Option<f64>> {
        let Some(position) = self.position(instance, attribute) else { return Ok(None) };
        let datum = self.model.datum_at(instance, position).map_err(|_| self.lack(instance, attribute))?;
        let number = |datum| self.model.in_si(&datum).ok()?.number().filter(|number| number.abs() < 1e15);
        datum.map(|datum| number(datum).ok_or_else(|| self.lack(instance, attribute))).transpose()
    }

    fn number(self, instance: InstanceId, attribute: &str) -> Attempt<f64> {
        self.optional(instance, attribute)?.ok_or_else(|| self.lack(instance, attribute))
    }

    /// An enumeration's item in upper case, or nothing.
    fn item(self, instance: InstanceId, attribute: &str) -> String {
        if let Value::Enumeration(item) = self.model.value(instance, attribute) {
            item.to_ascii_uppercase()
        } else {
            String::new()
        }
    }

    fn lack(self, instance: InstanceId, attribute: &str) -> String {
        format!("{} has no {attribute} that can be read", self.called(instance))
    }

    fn called(self, instance: InstanceId) -> String {
        format!("{} #{}", self.model.class_name(instance), self.model.id(instance))
    }
}
