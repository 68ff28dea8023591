//! The result of a check. Its fields are those of the JSON report.

use std::path::Path;

use glam::DVec3;
use serde::Serialize;

use super::Status;
use super::detail::Illustrations;
use super::since::Since;
use super::totals::{Grade, Totals};
use crate::ids::wording::Clause;
use crate::ids::{Cardinality, Ids};
use crate::report::Finding;
use crate::report::json::FORMAT_VERSION;
use crate::report::rooms::RoomResults;
use crate::text::Severity;

/// The result of running an IDS file on models.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// The version of the report's format.
    pub version: u32,
    /// The path of the IDS file.
    pub ids: String,
    /// The title of the IDS file.
    pub title: Option<String>,
    /// Its description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// `Pass` if every specification passes on every model and no fault of a model is an error, else `Fail`.
    pub status: Status,
    /// Of the specifications and room rules on all models.
    pub(crate) totals: Totals,
    /// What is wrong in the IDS file, and the faults that were met in the models.
    pub diagnostics: Vec<Finding>,
    /// One entry for each model.
    pub models: Vec<ModelReport>,
}

/// The results on one model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModelReport {
    /// The path of the model.
    pub path: String,
    /// The schema that the model's header names.
    pub schema: String,
    /// One entry for each specification, in the order of the IDS file.
    pub specifications: Vec<SpecificationReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) rooms: Option<RoomResults>,
    /// The version that it was compared with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) baseline: Option<String>,
    #[serde(skip)]
    pub(crate) illustrations: Illustrations,
}

impl ModelReport {
    /// Whether anything is worse than in the baseline, or could not be checked.
    fn has_regressed(&self) -> bool {
        let is_worse = |one: &SpecificationReport| {
            one.status == Status::Invalid || one.since.as_ref().is_some_and(|since| since.regressed)
        };
        self.results().any(is_worse)
    }

    /// The comparison with the baseline in one line.
    pub(super) fn since_summary(&self) -> Option<String> {
        let all = self.results().filter_map(|one| one.since.as_ref());
        let (failing, fixed) = all.fold((0, 0), |(a, b), since| (a + since.newly_failing.len(), b + since.fixed.len()));
        let worse = |results: &[SpecificationReport], noun| {
            let regressed = results.iter().filter_map(|one| one.since.as_ref()).filter(|since| since.regressed);
            crate::text::words::count(regressed.count(), noun)
        };
        let rooms = self.rooms.as_ref().map(|rooms| format!(" and {}", worse(&rooms.answers, "room rule")));
        let worse = worse(&self.specifications, "specification") + &rooms.unwrap_or_default();
        Some(format!("Since {}: {failing} newly failing, {fixed} fixed; {worse} got worse", self.baseline.as_ref()?))
    }

    pub(super) fn results_mut(&mut self) -> impl Iterator<Item = &mut SpecificationReport> {
        self.specifications.iter_mut().chain(self.rooms.iter_mut().flat_map(|rooms| &mut rooms.answers))
    }

    /// The results of the specifications, and then those of the room rules beside them.
    pub fn results(&self) -> impl Iterator<Item = &SpecificationReport> + Clone {
        self.specifications.iter().chain(self.rooms.iter().flat_map(|rooms| &rooms.answers))
    }
}

/// The result of one specification on one model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpecificationReport {
    /// Its name.
    pub name: String,
    /// The identifier that its author gave it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub identifier: Option<String>,
    /// Its line in the IDS file, from 1.
    pub line: usize,
    /// The verdict.
    pub status: Status,
    pub(crate) grade: Grade,
    #[serde(serialize_with = "cardinality_word")]
    pub(crate) cardinality: Cardinality,
    /// How many objects it applies to.
    pub applicable: usize,
    /// How many of them fail. For a prohibited specification, all do.
    pub failed: usize,
    /// How many of those only count as failing because a fault of the model keeps them from being checked.
    pub unchecked: usize,
    /// The counts in words, such as "1 of 8 failed" or "matched nothing".
    pub summary: String,
    /// Its author's description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// Its author's instructions for the modeller.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instructions: Option<String>,
    pub(crate) meaning: Vec<Clause>,
    pub(crate) requirements: Vec<Requirement>,
    /// What a reader should know besides, such as that it was written for another IFC version.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The objects that fail.
    pub failures: Vec<Failure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) since: Option<Since>,
    #[serde(skip)]
    pub(crate) unlisted: Unlisted,
}

/// The ids of the applicable objects that are not among the failures, where a report shows them.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Unlisted {
    pub passing: Vec<u64>,
    /// Past the limit of the list.
    pub failing: Vec<u64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Requirement {
    pub line: usize,
    pub meaning: Clause,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instructions: Option<String>,
    /// How many objects fail it.
    pub failed: usize,
}

/// An object that fails a specification.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The object.
    #[serde(flatten)]
    pub instance: Instance,
    /// The name of its storey.
    pub storey: Option<String>,
    /// The rooms that it bounds or lies in, each by its number and name; at most 16.
    pub rooms: Vec<String>,
    /// The name of its type object.
    #[serde(rename = "type")]
    pub type_name: Option<String>,
    /// One entry for each requirement that it fails.
    pub reasons: Vec<Reason>,
}

/// An instance in a model.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Instance {
    /// The number after its `#`.
    pub id: u64,
    /// Its `GlobalId`, where its class has one.
    pub global_id: Option<String>,
    /// Its class, such as `IfcDoor`.
    pub class: String,
    /// Its `Name`.
    pub name: Option<String>,
    /// Its line in the model, from 1.
    pub line: usize,
}

/// Why an object fails.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The line of the requirement in the IDS file, from 1.
    pub line: usize,
    /// The index of that requirement; none for a match of a prohibited specification, or an object that may not be applicable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<usize>,
    /// A stable word for the kind of failure.
    pub code: &'static str,
    /// What was expected and what was found.
    pub message: String,
    /// The other objects that the message speaks of, at most 32.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<Instance>,
    /// How many there are, where `related` is cut short. One that is reached in two ways may count twice.
    #[serde(rename = "relatedCount", skip_serializing_if = "Option::is_none")]
    pub related_count: Option<usize>,
    /// The line of the route that it speaks of.
    #[serde(skip)]
    pub(crate) route: Vec<DVec3>,
}

impl Failure {
    /// Its whereabouts are filled in later, for all failures together.
    pub(in crate::report) fn new(instance: Instance, reasons: Vec<Reason>) -> Self {
        Self { instance, storey: None, rooms: Vec::new(), type_name: None, reasons }
    }

    /// Its storey, rooms and type. A room is not said to be in itself.
    pub(super) fn whereabouts(&self) -> String {
        let rooms = if self.instance.class == "IfcSpace" { &[] } else { &self.rooms[..] };
        crate::building::whereabouts::in_words(self.storey.as_deref(), rooms, self.type_name.as_deref())
    }
}

impl CheckReport {
    pub(crate) fn new(path: &Path, ids: &Ids, diagnostics: Vec<Finding>, models: Vec<ModelReport>) -> Self {
        let passes = models.iter().flat_map(ModelReport::results).all(|spec| spec.status == Status::Pass);
        let mut report = Self {
            version: FORMAT_VERSION,
            ids: path.display().to_string(),
            title: ids.title.clone(),
            description: ids.description.clone(),
            status: Status::Fail,
            totals: Totals::of(models.iter().flat_map(ModelReport::results)),
            diagnostics,
            models,
        };
        if passes && !report.has_fatal_fault() {
            report.status = Status::Pass;
        }
        report
    }

    /// Whether anything is worse than in the baselines, or could not be checked.
    pub(crate) fn has_regressed(&self) -> bool {
        self.has_fatal_fault() || self.models.iter().any(ModelReport::has_regressed)
    }

    /// What is wrong with a model itself, errors first.
    pub(super) fn faults(&self, model: &ModelReport) -> Vec<&Finding> {
        let mut faults: Vec<_> = self.diagnostics.iter().filter(|finding| finding.path == model.path).collect();
        faults.sort_by_key(|fault| fault.severity != Severity::Error);
        faults
    }

    /// Only `ids-lsp.toml` makes an error of a fault.
    pub(super) fn has_fatal_fault(&self) -> bool {
        self.models.iter().flat_map(|model| self.faults(model)).any(|fault| fault.severity == Severity::Error)
    }

    pub(crate) fn shorten_paths(&mut self, shorten: impl Fn(&str) -> String) {
        let paths = self
            .models
            .iter_mut()
            .flat_map(|model| [Some(&mut model.path), model.rooms.as_mut().map(|rooms| &mut rooms.rules)])
            .flatten()
            .chain(self.diagnostics.iter_mut().map(|f| &mut f.path));
        paths.chain([&mut self.ids]).for_each(|path| *path = shorten(path));
    }
}

fn cardinality_word<S: serde::Serializer>(cardinality: &Cardinality, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(cardinality.word())
}
