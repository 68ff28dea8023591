//! The results view of the HTML report and of an editor's panel: its data here, and its script and style beside it.
//!
//! `types.js` describes the same data for the script.

mod cards;

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;
use serde::Serialize;

pub(crate) use cards::ElementCards;

use super::data::{Requirement, Unlisted};
use super::since::Since;
use super::{CheckReport, Grade, Instance, ModelReport, SpecificationReport, Totals, text};
use crate::ids::wording::Clause;
use crate::report::Finding;
use crate::text::Severity;

pub(in crate::report) const STYLE: &str = include_str!("view.css");

pub(super) static SCRIPT: LazyLock<String> = LazyLock::new(|| {
    script(&[
        include_str!("filter.js"),
        include_str!("card.js"),
        include_str!("list.js"),
        include_str!("view.js"),
        include_str!("page.js"),
    ])
});

/// That of the page of `model diff`.
pub(in crate::report) fn script_of_changes() -> String {
    script(&[include_str!("changes.js")])
}

/// The 3D view and a page's own modules as one, for a page that can fetch nothing. Each comes after those that it
/// imports, and no two share a name.
fn script(own: &[&str]) -> String {
    let shared = [
        include_str!("dom.js"),
        include_str!("scene.js"),
        include_str!("camera.js"),
        include_str!("renderer.js"),
        include_str!("steering.js"),
        include_str!("building.js"),
    ];
    let modules = shared.concat() + &own.concat();
    Regex::new(r"(?m)^import [^;]*;").expect("it is well-formed").replace_all(&modules, "").into_owned()
}

#[derive(Serialize)]
pub(crate) struct ViewData<'a> {
    pub title: &'a str,
    description: Option<&'a str>,
    totals: Totals,
    /// Why the check fails or is incomplete, whatever its totals.
    pub obstacles: Vec<String>,
    /// The errors in the rules, and the faults of the models.
    pub problems: Vec<&'a Finding>,
    pub models: Vec<ViewModel<'a>>,
}

#[derive(Serialize)]
pub(crate) struct ViewModel<'a> {
    path: &'a str,
    schema: &'a str,
    /// Another one means other shapes.
    pub version: String,
    /// The first changes when a whole scene would, and the second when a thinned one would.
    #[serde(rename = "sceneKeys")]
    pub scene_keys: [String; 2],
    since: Option<String>,
    /// SVG.
    plan: Option<&'a str>,
    /// Each failing object once.
    elements: Vec<ListedElement<'a>>,
    /// Each text of a reason once.
    messages: Vec<&'a str>,
    results: Vec<ViewResult<'a>>,
}

#[derive(Serialize)]
struct ListedElement<'a> {
    #[serde(flatten)]
    instance: &'a Instance,
    storey: Option<&'a str>,
    rooms: &'a [String],
    #[serde(rename = "type")]
    type_name: Option<&'a str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ViewResult<'a> {
    name: &'a str,
    identifier: Option<&'a str>,
    line: usize,
    is_room_rule: bool,
    grade: Grade,
    summary: &'a str,
    applicable: usize,
    failed: usize,
    unchecked: usize,
    description: Option<&'a str>,
    instructions: Option<&'a str>,
    meaning: &'a [Clause],
    notes: &'a [String],
    requirements: &'a [Requirement],
    since: Option<&'a Since>,
    /// For each reason of each failure, the positions of the element, of the requirement if any, and of the message.
    reasons: Vec<(usize, Option<usize>, usize)>,
    /// By the position of the reason, in millimetres.
    routes: FxHashMap<usize, Vec<[i64; 3]>>,
    unlisted: &'a Unlisted,
}

impl<'a> ViewData<'a> {
    pub fn new(report: &'a CheckReport) -> Self {
        Self {
            title: report.title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or(&report.ids),
            description: report.description.as_deref(),
            totals: report.totals,
            obstacles: Vec::from_iter(report.has_fatal_fault().then(|| text::FATAL_FAULT.to_owned())),
            problems: report
                .diagnostics
                .iter()
                .filter(|one| one.severity == Severity::Error || one.path != report.ids)
                .collect(),
            models: report.models.iter().map(ViewModel::new).collect(),
        }
    }
}

impl<'a> ViewModel<'a> {
    fn new(model: &'a ModelReport) -> Self {
        let mut view = Self {
            path: &model.path,
            schema: &model.schema,
            version: String::new(),
            scene_keys: <_>::default(),
            since: model.since_summary(),
            plan: model.rooms.as_ref().map(|rooms| &*rooms.plan),
            elements: Vec::new(),
            messages: Vec::new(),
            results: Vec::new(),
        };
        let (mut elements, mut messages) = (FxHashMap::default(), FxHashMap::default());
        for (position, one) in model.results().enumerate() {
            let mut result = ViewResult::new(one, position >= model.specifications.len());
            for failure in &one.failures {
                let element = *elements.entry(failure.instance.id).or_insert_with(|| {
                    let (storey, type_name) = (failure.storey.as_deref(), failure.type_name.as_deref());
                    view.elements.push(ListedElement {
                        instance: &failure.instance,
                        storey,
                        rooms: &failure.rooms,
                        type_name,
                    });
                    view.elements.len() - 1
                });
                for reason in &failure.reasons {
                    let message = *messages.entry(&*reason.message).or_insert_with(|| {
                        view.messages.push(&reason.message);
                        view.messages.len() - 1
                    });
                    if !reason.route.is_empty() {
                        let line =
                            reason.route.iter().map(|point| point.to_array().map(|metres| (metres * 1e3) as i64));
                        result.routes.insert(result.reasons.len(), line.collect());
                    }
                    result.reasons.push((element, reason.requirement, message));
                }
            }
            view.results.push(result);
        }
        view
    }
}

impl<'a> ViewResult<'a> {
    fn new(one: &'a SpecificationReport, is_room_rule: bool) -> Self {
        Self {
            name: &one.name,
            identifier: one.identifier.as_deref(),
            line: one.line,
            is_room_rule,
            grade: one.grade,
            summary: &one.summary,
            applicable: one.applicable,
            failed: one.failed,
            unchecked: one.unchecked,
            description: one.description.as_deref(),
            instructions: one.instructions.as_deref(),
            meaning: &one.meaning,
            notes: &one.notes,
            requirements: &one.requirements,
            since: one.since.as_ref(),
            reasons: Vec::new(),
            routes: FxHashMap::default(),
            unlisted: &one.unlisted,
        }
    }
}
