//! The page of `model diff`: the changes in the 3D view, and under it a plain table for print and for a browser without scripts.
//!
//! Its script is `check/view/changes.js`, which also describes this data.

use std::io::{self, Write};
use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;

use super::check::{html, view};
use super::history::{folded, in_reading_order, others, totals, value_text};
use super::scene::{Scene, packed};
use crate::control::Control;
use crate::history::{Diff, Element};
use crate::ifc::Model;

/// How many rows the plain table has. The view has all.
const ROWS: usize = 500;

#[derive(Serialize)]
struct Differences<'a> {
    title: String,
    notes: Vec<String>,
    objects: Vec<Difference<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Difference<'a> {
    /// In the scene.
    id: u64,
    /// "added", "removed", "changed", or "other" for what belongs to no element.
    status: &'static str,
    class: &'a str,
    name: Option<&'a str>,
    global_id: Option<&'a str>,
    storey: Option<&'a str>,
    /// Whether its shape takes the colour of its status.
    is_painted: bool,
    /// The path, the old value and the new one.
    changes: Vec<(&'a str, String, String)>,
    truncated: bool,
}

pub(crate) fn write_page(
    diff: &Diff,
    (old_name, old): (&Path, &Model),
    (new_name, new): (&Path, &Model),
    out: &mut impl Write,
) -> io::Result<()> {
    let (listed, counted) = others(diff);
    let lists = [("added", &diff.added), ("removed", &diff.removed), ("changed", &diff.changed)];
    let all = lists.into_iter().flat_map(|(status, elements)| elements.iter().map(move |element| (status, element)));
    let in_new = new.instances_of("IfcObjectDefinition").into_iter().chain(listed.iter().map(|one| one.instance));
    let shift = in_new.map(|object| new.id(object)).max().unwrap_or(0).saturating_add(1);
    let (mut objects, mut removed, mut touched) = (Vec::new(), Vec::new(), Vec::new());
    for (status, element) in all.chain(listed.into_iter().map(|element| ("other", element))) {
        let (model, shift, painted) =
            if status == "removed" { (old, shift, &mut removed) } else { (new, 0, &mut touched) };
        let is_painted = is_painted(model, element, status);
        painted.extend(is_painted.then_some(element.instance));
        objects.push(Difference::new(model.id(element.instance).saturating_add(shift), status, is_painted, element));
    }
    let scene = Control::unwatched(|control| Scene::of_versions((old, &removed), (new, &touched), shift, control));
    let data = Differences {
        title: format!("Changes from {} to {}", short(old_name, new_name), short(new_name, old_name)),
        notes: notes(diff, &counted),
        objects,
    };
    let page = context! {
        title => data.title.as_str(),
        totals => totals(diff),
        notes => Serde(&data.notes),
        rows => Serde(&data.objects[..data.objects.len().min(ROWS)]),
        more => data.objects.len().saturating_sub(ROWS),
        changes => packed(&serde_json::to_vec(&data)?),
        // Nothing in it may end the element that it stands in.
        scene => serde_json::to_string(&scene.encoded())?.replace('<', "\\u003c"),
        style => [view::STYLE, html::PLAIN_STYLE].concat(),
        script => view::script_of_changes(),
    };
    let mut environment = Environment::new();
    environment.add_template("changes.html", include_str!("changes.html")).map_err(io::Error::other)?;
    let html = environment.get_template("changes.html").and_then(|template| template.render(page));
    out.write_all(html.map_err(io::Error::other)?.as_bytes())
}

/// A change of a type is one of its occurrences. But those of a new or a removed type may be as they were, and so may
/// a group's members, and the parts of a whole that only gained or lost others.
fn is_painted(model: &Model, Element { instance, changes, .. }: &Element, status: &str) -> bool {
    let is_a = |class| model.is_a(*instance, class);
    match status {
        "changed" => (is_a("IfcProduct") || is_a("IfcTypeProduct")) && changes.iter().any(|one| one.path != "Parts"),
        _ => is_a("IfcProduct"),
    }
}

/// A version's file name, or its whole name where that does not tell it from the other.
fn short(name: &Path, other: &Path) -> String {
    let file = name.file_name().filter(|&file| other.file_name() != Some(file));
    file.map_or(name, Path::new).display().to_string()
}

fn notes(diff: &Diff, counted: &[String]) -> Vec<String> {
    let few = "Half the objects or more have no partner. If the exporter makes new GlobalIds, compare with --key Tag.";
    let notes = [
        diff.is_empty().then(|| "No changes.".to_owned()),
        diff.pairs_few().then(|| few.to_owned()),
        (!counted.is_empty()).then(|| format!("Of no element: {}.", counted.join(", "))),
        folded(diff).map(|folded| format!("Not shown: {folded}.")),
    ];
    notes.into_iter().flatten().collect()
}

impl<'a> Difference<'a> {
    fn new(id: u64, status: &'static str, is_painted: bool, element: &'a Element) -> Self {
        let changes = in_reading_order(element).map(|one| (&*one.path, value_text(&one.old), value_text(&one.new)));
        Self {
            id,
            status,
            class: &element.class,
            name: element.name.as_deref(),
            global_id: element.global_id.as_deref(),
            storey: element.storey.as_deref(),
            is_painted,
            changes: changes.collect(),
            truncated: element.truncated,
        }
    }
}
