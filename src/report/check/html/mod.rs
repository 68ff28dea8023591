//! One self-contained page: the results view, and under it plain tables and pictures for print and for a browser without scripts.

use std::io::{self, Write};

use base64::Engine;
use minijinja::value::Serde;
use minijinja::{Environment, context};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::data::Requirement;
use super::groups::{FailureGroup, by_requirement};
use super::since::{Moved, Since};
use super::view::{self, ViewData};
use super::{CheckReport, Grade, Instance, ModelReport, SpecificationReport, Totals};
use crate::ids::wording::Clause;
use crate::report::scene::{Motif, Scene, packed};

pub(in crate::report) const PLAIN_STYLE: &str = include_str!("report.css");
/// How many rows a plain table has. The view has all.
const ROWS: usize = 25;
/// How many results of a model get a picture, the failing ones first.
const PICTURES: usize = 100;
const PICTURE_SIZE: [usize; 2] = [640, 360];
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
    /// Among the model's results.
    position: usize,
    name: &'a str,
    identifier: Option<&'a str>,
    grade: Grade,
    /// PNG in base 64.
    picture: Option<String>,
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
    /// With those that are left out.
    count: usize,
}

/// Class, name, whereabouts, GlobalId, and the reason unless the table has one.
type FailureRow<'a> = (&'a str, &'a str, String, &'a str, &'a str);

/// `start` is the line of the specification that the view opens at.
pub(super) fn write(report: &CheckReport, created: &str, start: Option<usize>, out: &mut impl Write) -> io::Result<()> {
    let mut environment = Environment::new();
    environment.add_template("report.html", include_str!("report.html")).map_err(io::Error::other)?;
    let data = ViewData::new(report);
    let for_the_script = |model: &ModelReport| {
        let scene = &model.illustrations.scene;
        let (scene, cards) = rayon::join(
            || serde_json::to_string(&scene.objects().next().map(|_| scene.encoded())),
            || serde_json::to_vec(&*model.illustrations.cards).map(|json| packed(&json)),
        );
        // Nothing in it may end the element that it stands in.
        Ok([scene?.replace('<', "\\u003c"), cards?])
    };
    let page = context! {
        title => data.title,
        ids => report.ids.as_str(),
        description => report.description.as_deref(),
        created => created,
        start => start,
        fatal => data.obstacles.first().map(String::as_str),
        problems => Serde(&data.problems),
        models => Serde(report.models.iter().map(model).collect::<Vec<_>>()),
        results => packed(&serde_json::to_vec(&data)?),
        illustrations => Serde(report.models.iter().map(for_the_script).collect::<serde_json::Result<Vec<_>>>()?),
        style => [view::STYLE, PLAIN_STYLE].concat(),
        script => view::SCRIPT.as_str(),
    };
    let html = environment.get_template("report.html").and_then(|template| template.render(page));
    out.write_all(html.map_err(io::Error::other)?.as_bytes())
}

fn model(model: &ModelReport) -> ModelSection<'_> {
    let mut results: Vec<_> = model.results().enumerate().collect();
    results.sort_by_key(|(_, one)| {
        [Grade::Failed, Grade::Invalid, Grade::Passed].iter().position(|&grade| grade == one.grade).unwrap_or(3)
    });
    let specifications = results.into_par_iter().enumerate().map(|(rank, (position, one))| Section {
        position,
        name: &one.name,
        identifier: one.identifier.as_deref(),
        grade: one.grade,
        picture: (rank < PICTURES).then(|| picture(&model.illustrations.scene, one)).flatten(),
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
    let of_rooms = model.rooms.as_ref().map(|rooms| format!(". {}", Totals::of(&rooms.answers).words("room rule")));
    ModelSection {
        path: &model.path,
        schema: &model.schema,
        summary: Totals::of(&model.specifications).words("specification") + &of_rooms.unwrap_or_default(),
        since: model.since_summary(),
        plan: model.rooms.as_ref().map(|rooms| &*rooms.plan),
        specifications: specifications.collect(),
    }
}

fn picture(scene: &Scene, result: &SpecificationReport) -> Option<String> {
    let motif = Motif {
        failing: result.failures.iter().map(|failure| failure.instance.id).collect(),
        passing: &result.unlisted.passing,
        routes: result.failures.iter().flat_map(|failure| &failure.reasons).map(|reason| &reason.route[..]).collect(),
    };
    // A picture of only what passes would belie a failure.
    scene
        .shows_any(if result.status == super::Status::Pass { motif.passing } else { &motif.failing })
        .then(|| base64::engine::general_purpose::STANDARD.encode(scene.picture(&motif, PICTURE_SIZE).png))
}

fn moved<'a>((heading, list): (&'a str, Vec<&'a Moved>)) -> Table<'a> {
    let rows = list.iter().take(ROWS).map(|one| row(&one.instance, String::new(), &one.cause));
    Table { reason: Some(heading), rows: rows.collect(), count: list.len() }
}

/// A table for each of the commonest reasons, and one for the rest.
fn failing(group: FailureGroup<'_>) -> Failing<'_> {
    let mut counts = FxHashMap::<&str, usize>::default();
    group.failures.iter().for_each(|(_, reason)| *counts.entry(&reason.message).or_default() += 1);
    let mut common: Vec<(&str, usize)> = counts.iter().map(|(&message, &count)| (message, count)).collect();
    common.sort_by_key(|&(message, count)| (std::cmp::Reverse(count), message));
    let own = common.iter().take(REASONS).filter(|(_, count)| *count > 1 || counts.len() == 1);
    let mut tables: Vec<Table<'_>> = own
        .map(|&(message, _)| Some(message))
        .chain([None])
        .map(|reason| Table { reason, rows: Vec::new(), count: 0 })
        .collect();
    for &(failure, reason) in &group.failures {
        if let Some(table) = tables.iter_mut().find(|table| table.reason.is_none_or(|shared| shared == reason.message))
        {
            let message = if table.reason.is_none() { &reason.message } else { "" };
            table.rows.extend((table.count < ROWS).then(|| row(&failure.instance, failure.whereabouts(), message)));
            table.count += 1;
        }
    }
    tables.retain(|table| !table.rows.is_empty());
    Failing { requirement: group.requirement, count: group.failures.len(), tables }
}

fn row<'a>(instance: &'a Instance, whereabouts: String, reason: &'a str) -> FailureRow<'a> {
    let [name, global_id] = [&instance.name, &instance.global_id].map(|text| text.as_deref().unwrap_or_default());
    (&instance.class, name, whereabouts, global_id, reason)
}
