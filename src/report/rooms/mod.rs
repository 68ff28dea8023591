//! Rooms and the answers to room rules, as data, as text and as storey plans.

mod plan;
mod text;

use std::path::Path;

use geo::Area;
use serde::Serialize;

pub(crate) use plan::draw;
pub(crate) use text::write as write_text;

use super::check::since::VersionPair;
use super::json::FORMAT_VERSION;
use super::{Failure, Finding, Instance, Reason, SpecificationReport, Status};
use crate::ids::Cardinality;
use crate::ifc::Model;
use crate::text::LineIndex;
use crate::topology::rooms::{Layout, Passage, Room, RoomId};
use crate::topology::rules::{self, Answer, Assessment};

/// What room rules found in one model. An answer has the form of a specification's result.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct RoomResults {
    /// The path of the rules.
    pub rules: String,
    pub answers: Vec<SpecificationReport>,
    /// SVG.
    #[serde(skip)]
    pub plan: String,
}

/// The result of `model rooms` for one model.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RoomsReport {
    version: u32,
    model: String,
    distance: f64,
    rooms: Vec<RoomEntry>,
    next_to: Vec<Pair>,
    above: Vec<Pair>,
    intersects: Vec<Pair>,
    access: Vec<Pair>,
    pub diagnostics: Vec<Finding>,
    #[serde(flatten)]
    pub results: Option<RoomResults>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RoomEntry {
    #[serde(flatten)]
    instance: Instance,
    long_name: Option<String>,
    storey: Option<String>,
    area: Option<f64>,
    height: Option<f64>,
    /// Why its shape cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Pair {
    #[serde(skip)]
    rooms: [RoomId; 2],
    names: [String; 2],
    global_ids: [Option<String>; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<Passage>,
}

fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

impl RoomsReport {
    pub fn new(path: &Path, model: &Model, layout: &Layout) -> Self {
        let entry = |room: &Room| RoomEntry {
            instance: Instance::of(model, room.instance),
            long_name: room.long_name.clone(),
            storey: room.storey.and_then(|storey| model.name(storey)).map(Into::into),
            area: room.body.as_ref().ok().map(|body| rounded(body.footprint.unsigned_area())),
            height: room.body.as_ref().ok().map(|body| rounded(body.bounds.max.z - body.bounds.min.z)),
            unknown: room.body.as_ref().err().cloned(),
        };
        let rooms: Vec<RoomEntry> = layout.rooms.iter().map(entry).collect();
        let pair = |ids: [RoomId; 2], via| Pair {
            rooms: ids,
            names: ids.map(|id| layout.rooms[id].number.clone()),
            global_ids: ids.map(|id| rooms[id].instance.global_id.clone()),
            via,
        };
        let pairs = |all: &[[RoomId; 2]]| all.iter().map(|&ids| pair(ids, None)).collect();
        Self {
            version: FORMAT_VERSION,
            model: path.display().to_string(),
            distance: rounded(layout.distance),
            next_to: pairs(&layout.next_to),
            above: pairs(&layout.above),
            intersects: pairs(&layout.intersects),
            access: layout.access.iter().map(|&(ids, via)| pair(ids, Some(via))).collect(),
            rooms,
            diagnostics: Vec::new(),
            results: None,
        }
    }
}

impl RoomResults {
    /// `errors` is how many statements of the rules could not be used. With any, the results cannot all pass.
    pub fn new(rules: &Path, lines: &LineIndex, errors: usize, model: &Model, assessment: &Assessment) -> Self {
        let mut answers: Vec<_> = assessment.answers.iter().map(|one| answer(one, lines, model)).collect();
        let summary = format!("{}, so not all of them were checked", crate::text::words::count(errors, "error"));
        answers.extend((errors > 0).then(|| result("The room rules are sound".into(), 1, Status::Invalid, summary)));
        answers.extend(assessment.gap.map(|gap| {
            let fault = model.cause(gap);
            let summary = format!("on line {} {}, so they are in doubt", fault.line.unwrap_or(1), fault.message);
            result("The model can be read for the room rules".into(), 1, Status::Invalid, summary)
        }));
        Self { rules: rules.display().to_string(), answers, plan: draw(model, &assessment.layout, &assessment.answers) }
    }

    /// Adds to each answer what has moved. These are the results of `new`, and `old` is by the same rules.
    pub fn compare(&mut self, comparison: &VersionPair<'_>, old: &Assessment, new: &Assessment) {
        for (result, answer) in self.answers.iter_mut().zip(&new.answers) {
            let earlier = old.answers.iter().find(|one| one.span == answer.span && one.title == answer.title);
            result.since = Some(comparison.of_room_rule(earlier, answer));
        }
    }

    pub fn all_pass(&self) -> bool {
        self.answers.iter().all(|answer| answer.status == Status::Pass)
    }
}

fn result(name: String, line: usize, status: Status, summary: String) -> SpecificationReport {
    let (identifier, description, instructions, meaning, requirements, notes, failures) = <_>::default();
    let (cardinality, applicable, failed) = (Cardinality::Optional, 0, 0);
    SpecificationReport {
        since: None,
        name,
        identifier,
        line,
        status,
        cardinality,
        applicable,
        failed,
        unchecked: 0,
        summary,
        description,
        instructions,
        meaning,
        requirements,
        notes,
        failures,
    }
}

fn answer(answer: &Answer, lines: &LineIndex, model: &Model) -> SpecificationReport {
    let line = lines.line_of(answer.span.start) + 1;
    let failure = |one: &rules::Violation| {
        let related = one.related.iter().map(|&other| Instance::of(model, other)).collect();
        let reason = Reason {
            line,
            requirement: None,
            code: one.code,
            message: one.message.clone(),
            related,
            related_count: None,
        };
        Failure { instance: Instance::of(model, one.instance), reasons: vec![reason] }
    };
    SpecificationReport {
        applicable: answer.applicable,
        failed: answer.failures.len(),
        failures: answer.failures.iter().map(failure).collect(),
        ..result(answer.title.clone(), line, if answer.holds() { Status::Pass } else { Status::Fail }, answer.summary())
    }
}
