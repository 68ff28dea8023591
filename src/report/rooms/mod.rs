//! Rooms and the answers to room rules, as data, as text and as storey plans.

mod plan;
mod text;

use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Serialize;

pub(crate) use plan::draw;
pub(crate) use text::write as write_text;

use super::check::since::VersionPair;
use super::check::{Grade, Unlisted};
use super::json::FORMAT_VERSION;
use super::{Failure, Finding, Instance, Reason, SpecificationReport, Status};
use crate::building::{Layout, Passage, Room, RoomId, Stair, boundaries, measures};
use crate::ids::Cardinality;
use crate::ifc::{Measure, Model};
use crate::text::{LineIndex, words};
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
    entrances: Vec<Entrance>,
    /// The walls, doors, windows and stairs whose shapes cannot be read.
    unplaced: Vec<Unplaced>,
    notes: Vec<String>,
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
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    zone: bool,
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

#[derive(Serialize)]
struct Entrance {
    #[serde(flatten)]
    door: Instance,
    /// Its number.
    room: String,
}

#[derive(Serialize)]
struct Unplaced {
    #[serde(flatten)]
    instance: Instance,
    unknown: String,
}

/// What is known of where the passages came from, and of stairs that lead nowhere.
fn notes(model: &Model, layout: &Layout) -> Vec<String> {
    let joins_rooms = |stair: &&Stair| {
        stair.stops.first().is_some_and(|first| first.0 == 0)
            && stair.stops.last().is_some_and(|last| last.0 + 1 == stair.line.len())
    };
    let loose: Vec<_> = layout
        .survey
        .stairs
        .iter()
        .filter(|stair| !joins_rooms(stair))
        .map(|stair| boundaries::label(model, stair.element))
        .collect();
    let loose = (!loose.is_empty())
        .then(|| format!("no room is at the foot or at the head of {}", words::list(loose, "and", 5)));
    boundaries::are_lacking(model).then(|| boundaries::DERIVED.to_owned()).into_iter().chain(loose).collect()
}

fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

impl RoomsReport {
    pub fn new(path: &Path, model: &Model, layout: &Layout, access: &[([RoomId; 2], Passage)]) -> Self {
        let entry = |room: &Room| RoomEntry {
            instance: Instance::of(model, room.instance),
            long_name: room.long_name.clone(),
            storey: room.storey.and_then(|storey| model.name(storey)).map(Into::into),
            area: room.area().map(rounded),
            height: measures::of(model, room.instance, Measure::ClearHeight)
                .ok()
                .flatten()
                .map(|height| rounded(height.value)),
            zone: room.is_zone,
            unknown: room.body.as_ref().err().map(|&cause| model.shape_cause(room.instance, cause)),
        };
        let rooms: Vec<RoomEntry> = layout.rooms().iter().map(entry).collect();
        let pair = |ids: [RoomId; 2], via| Pair {
            rooms: ids,
            names: ids.map(|id| layout.rooms()[id].number.clone()),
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
            access: access.iter().map(|&(ids, via)| pair(ids, Some(via))).collect(),
            entrances: layout
                .entrances
                .iter()
                .map(|&(door, room)| Entrance {
                    door: Instance::of(model, door),
                    room: layout.rooms()[room].number.clone(),
                })
                .collect(),
            unplaced: layout
                .survey
                .unplaced
                .iter()
                .map(|&(element, cause)| Unplaced {
                    instance: Instance::of(model, element),
                    unknown: model.shape_cause(element, cause),
                })
                .collect(),
            notes: notes(model, layout),
            rooms,
            diagnostics: Vec::new(),
            results: None,
        }
    }
}

impl RoomResults {
    /// `errors` is how many statements of the rules could not be used. With any, the results cannot all pass.
    pub fn new(
        rules: &Path,
        lines: &LineIndex,
        errors: usize,
        model: &Model,
        assessment: &Assessment,
        failures_shown: usize,
    ) -> Self {
        let mut answers: Vec<_> =
            assessment.answers.iter().map(|one| answer(one, lines, model, failures_shown)).collect();
        let summary = format!("{}, so not all of them were checked", words::count(errors, "error"));
        answers.extend((errors > 0).then(|| result("The room rules are sound".into(), 1, Status::Invalid, summary)));
        answers.extend(assessment.gap.map(|gap| {
            let summary = format!("{}, so they are in doubt", model.because(gap));
            result("The model can be read for the room rules".into(), 1, Status::Invalid, summary)
        }));
        Self {
            rules: rules.display().to_string(),
            answers,
            plan: draw(model, &assessment.layout, &assessment.access, &assessment.answers),
        }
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
        unlisted: Unlisted::default(),
        grade: Grade::of(status, cardinality, applicable),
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

fn answer(answer: &Answer, lines: &LineIndex, model: &Model, failures_shown: usize) -> SpecificationReport {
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
            route: one.route.clone(),
        };
        Failure::new(Instance::of(model, one.instance), vec![reason])
    };
    let failing: FxHashSet<_> = answer.failures.iter().map(|one| one.instance).collect();
    let status = match answer.gap {
        Some(_) => Status::Invalid,
        None if answer.holds() => Status::Pass,
        None => Status::Fail,
    };
    // A count fails as a whole, and no room passes a rule that could not be checked.
    let judges_rooms = status == Status::Pass || (status == Status::Fail && !answer.is_count());
    SpecificationReport {
        applicable: answer.applicable,
        grade: if status == Status::Pass && !answer.matched_nothing() {
            Grade::Passed
        } else {
            Grade::of(status, Cardinality::Optional, 0)
        },
        unlisted: Unlisted {
            passing: answer
                .spaces
                .iter()
                .filter(|space| judges_rooms && !failing.contains(space))
                .map(|&space| model.id(space))
                .collect(),
            failing: answer.failures.iter().skip(failures_shown).map(|one| model.id(one.instance)).collect(),
        },
        failed: answer.failures.len(),
        failures: answer.failures.iter().take(failures_shown).map(failure).collect(),
        notes: answer.notes.clone(),
        ..result(answer.title.clone(), line, status, answer.summary())
    }
}
