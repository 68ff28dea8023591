//! One self-contained page. The first rows of each table are markup, so it reads and prints without a script;
//! the script searches and pages through all rows, which are embedded as data.

use std::io::{self, Write};

use minijinja::value::Serde;
use minijinja::{Environment, context};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::data::Requirement;
use super::groups::{FailureGroup, by_requirement};
use super::since::{Moved, Since};
use super::{CheckReport, Instance, ModelReport, text};
use crate::ids::wording::Clause;
use crate::text::Severity;

/// How many reasons of a requirement get a table of their own. The rest share one.
const REASONS: usize = 6;

#[derive(Serialize)]
struct ModelSection<'a> {
    path: &'a str,
    schema: &'a str,
    summary: String,
    since: Option<String>,
    /// SVG of our own making.
    plan: Option<&'a str>,
    specifications: Vec<Section<'a>>,
}

#[derive(Serialize)]
struct Section<'a> {
    name: &'a str,
    identifier: Option<&'a str>,
    /// The status, or "idle" for an optional specification that matched nothing.
    badge: &'static str,
    applicable: usize,
    failed: usize,
    unchecked: usize,
    summary: &'a str,
    description: Option<&'a str>,
    instructions: Option<&'a str>,
    meaning: &'a [Clause],
    notes: &'a [String],
    groups: Vec<Failing<'a>>,
    since: Option<&'a str>,
    /// The objects that moved since the baseline, under their headings.
    moved: Vec<Table<'a>>,
}

#[derive(Serialize)]
struct Failing<'a> {
    requirement: Option<&'a Requirement>,
    count: usize,
    tables: Vec<Table<'a>>,
}

#[derive(Serialize)]
struct Table<'a> {
    /// None where each row has a reason of its own.
    reason: Option<&'a str>,
    rows: Vec<FailureRow<'a>>,
}

/// Class, name, GlobalId, id, line, and the reason unless the table has one.
type FailureRow<'a> = (&'a str, &'a str, &'a str, u64, usize, &'a str);

pub(super) fn write(report: &CheckReport, created: &str, out: &mut impl Write) -> io::Result<()> {
    let mut environment = Environment::new();
    environment.add_template("report.html", include_str!("report.html")).map_err(io::Error::other)?;
    let problems: Vec<_> =
        report.diagnostics.iter().filter(|f| f.severity == Severity::Error || f.path != report.ids).collect();
    let page = context! {
        title => report.title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or(&report.ids),
        ids => report.ids.as_str(),
        description => report.description.as_deref(),
        created => created,
        fatal => report.has_fatal_fault().then_some(text::FATAL_FAULT),
        problems => Serde(problems),
        models => Serde(report.models.iter().map(model).collect::<Vec<_>>()),
        style => include_str!("report.css"),
        script => include_str!("report.js"),
    };
    let html = environment.get_template("report.html").and_then(|template| template.render(page));
    out.write_all(html.map_err(io::Error::other)?.as_bytes())
}

fn model(model: &ModelReport) -> ModelSection<'_> {
    let specifications = model.results().map(|one| Section {
        name: &one.name,
        identifier: one.identifier.as_deref(),
        badge: if text::is_idle(one) { "idle" } else { one.status.word() },
        applicable: one.applicable,
        failed: one.failed,
        unchecked: one.unchecked,
        summary: &one.summary,
        description: one.description.as_deref(),
        instructions: one.instructions.as_deref(),
        meaning: &one.meaning,
        notes: &one.notes,
        since: one.since.as_ref().map(|since| since.summary.as_str()),
        moved: one.since.iter().flat_map(Since::lists).map(moved).collect(),
        groups: by_requirement(one).into_iter().map(failing).collect(),
    });
    let of_rooms = model.rooms.as_ref().map(|rooms| format!(". {}", text::summary(&rooms.answers, "room rule")));
    let summary = text::summary(&model.specifications, "specification") + &of_rooms.unwrap_or_default();
    ModelSection {
        path: &model.path,
        schema: &model.schema,
        summary,
        since: model.since_summary(),
        plan: model.rooms.as_ref().map(|rooms| &*rooms.plan),
        specifications: specifications.collect(),
    }
}

fn moved<'a>((heading, list): (&'a str, Vec<&'a Moved>)) -> Table<'a> {
    Table { reason: Some(heading), rows: list.iter().map(|one| row(&one.instance, &one.cause)).collect() }
}

/// A table for each of the commonest reasons, and one for the rest.
fn failing(group: FailureGroup<'_>) -> Failing<'_> {
    let mut counts = FxHashMap::<&str, usize>::default();
    group.failures.iter().for_each(|(_, reason)| *counts.entry(&reason.message).or_default() += 1);
    let mut common: Vec<(&str, usize)> = counts.iter().map(|(&message, &count)| (message, count)).collect();
    common.sort_by_key(|&(message, count)| (std::cmp::Reverse(count), message));
    let own = common.iter().take(REASONS).filter(|(_, count)| *count > 1 || counts.len() == 1);
    let mut tables: Vec<Table<'_>> =
        own.map(|&(message, _)| Some(message)).chain([None]).map(|reason| Table { reason, rows: Vec::new() }).collect();
    for &(instance, reason) in &group.failures {
        if let Some(table) = tables.iter_mut().find(|table| table.reason.is_none_or(|shared| shared == reason.message))
        {
            table.rows.push(row(instance, if table.reason.is_none() { &reason.message } else { "" }));
        }
    }
    tables.retain(|table| !table.rows.is_empty());
    Failing { requirement: group.requirement, count: group.failures.len(), tables }
}

fn row<'a>(instance: &'a Instance, reason: &'a str) -> FailureRow<'a> {
    let [name, global_id] = [&instance.name, &instance.global_id].map(|text| text.as_deref().unwrap_or_default());
    (&instance.class, name, global_id, instance.id, instance.line, reason)
}
