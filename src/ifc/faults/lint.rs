//! Finds every fault of a model: in its structure, and in all that a check could read.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Inspected, ModelFault};
use crate::evaluation::{Defect, inspect_alone};
use crate::ifc::{Datum, InstanceId, Model, ReadError, Relationship};
use crate::text::Severity;

/// How many faults of one kind `lint` lists.
const LISTED: usize = 100;

/// Reading lists these for each instance, and says more about them than the check of the structure.
const FOUND_BY_READING: [&str; 5] =
    ["unknown-model-class", "attribute-count", "malformed-value", "dangling-reference", "duplicate-instance-id"];

impl Model {
    /// Reads every instance, checks its structure against the tables, and returns the faults.
    pub fn lint(&self) -> Vec<ModelFault> {
        self.lint_beside(|| inspect_alone(self.schema().dictionary(), &self.file).defects)
    }

    /// The same with another check of the structure. What both ways find is said once.
    pub fn lint_beside(&self, inspect: impl FnOnce() -> Vec<Defect> + Send) -> Vec<ModelFault> {
        self.list_faults_up_to(LISTED);
        let ((), mut defects) = rayon::join(|| self.read_everything(), inspect);
        let mut faults = self.faults();
        let bad_ids: FxHashSet<_> =
            faults.iter().filter(|one| one.code == "malformed-global-id").map(|one| one.instance).collect();
        defects.retain(|defect| {
            let is_about_id = defect.position == Some(0) && bad_ids.contains(&defect.instance);
            !is_about_id && !FOUND_BY_READING.contains(&defect.code)
        });
        let habit =
            |code, instance: Option<InstanceId>| (code, instance.map(|instance| self.keyword(instance).index()));
        let habits: FxHashSet<_> = defects.iter().map(|defect| habit(defect.code, defect.instance)).collect();
        faults.retain(|fault| !habits.contains(&habit(fault.code, fault.instance)));
        faults.extend(defects.into_iter().map(|Defect { code, message, severity, instance, line, .. }| {
            // It may be right in the edition that the model was written for.
            let severity = if self.has_exact_schema { severity } else { Severity::Warning };
            ModelFault { code, message, line: Some(line), severity, instance }
        }));
        faults.sort_by_key(|fault| fault.line);
        faults
    }

    /// The faults of a model, or the one for which it could not be read.
    pub fn lint_reading(reading: Result<&Self, &ReadError>) -> Vec<ModelFault> {
        let unusable = |error: &ReadError| {
            let (message, line) = (error.to_string(), error.line());
            vec![ModelFault { code: "model-unusable", message, line, severity: Severity::Error, instance: None }]
        };
        reading.map_or_else(unusable, Self::lint)
    }

    /// Afterwards, `faults` has each kind that the model has. What is read here is dropped, since reading notes faults.
    pub fn read_everything(&self) {
        let classes = self.keywords().filter(|&keyword| self.keyword_is_a(keyword, "IfcRelationship"));
        for class in classes.map(|keyword| self.keyword_name(keyword)).chain(["IfcExternalReferenceRelationship"]) {
            self.upward(Relationship::named(self.schema(), class));
        }
        // Afresh, since a check keeps fewer faults.
        self.inspect_unless(&Inspected::default(), self.file.all());
        self.read_all_sets();
        self.read_all_units();
        // The numbers of shapes are most of a model, and no requirement is about them.
        let with_data = self.keywords().filter(|&keyword| !self.keyword_is_a(keyword, "IfcRepresentationItem"));
        let instances: Vec<_> = with_data.flat_map(|keyword| self.instances(keyword)).collect();
        instances.into_par_iter().with_min_len(1024).for_each(|&instance| self.read_values(instance));
    }

    fn read_values(&self, instance: InstanceId) {
        let compare = |datum: &Datum<'_>| drop(self.in_si(datum));
        let Ok(record) = self.record(instance) else { return };
        if record.position("Name") == Some(0) && record.declared.iter().any(|one| one.name.contains("Value")) {
            self.instance_content(&record).iter().flat_map(|content| &content.data).for_each(compare);
        } else {
            let _ = self.with_type(instance, Ok);
            match self.keyword_name(self.keyword(instance)) {
                name if name.starts_with("IFCCLASSIFICATION") => drop(self.system_name(instance)),
                name if name.starts_with("IFCMATERIAL") => drop((record.name(), self.own_material_parts(instance))),
                _ => {}
            }
            (0..record.declared.len())
                .flat_map(|at| self.datum_in(&record, at))
                .flatten()
                .for_each(|one| compare(&one));
        }
    }
}
