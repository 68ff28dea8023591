//! Finds values of one side that the other side's units or frames would give another meaning.

use std::collections::BTreeMap;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::conflict::{ConflictSite, SIDES};
use super::review::Draft;
use super::union::{BASE, Union};
use crate::history::graph::{Graph, Node};
use crate::history::world::georeferencing;
use crate::text::words;

/// In metres. Less is no move.
const NEAR: f64 = 1e-6;

/// One for each kind of unit and side, at one of the values.
pub(super) fn by_units(draft: &Draft<'_>) -> Vec<(ConflictSite, String)> {
    let union = draft.merger.union;
    let nodes = Vec::from_iter(draft.merger.instances.keys().copied());
    let mut by_kind = BTreeMap::<_, Vec<Node>>::new();
    for (kind, node) in nodes.par_iter().filter_map(|&node| in_another_unit(draft, node)).collect::<Vec<_>>() {
        by_kind.entry(kind).or_default().push(node);
    }
    let conflict = |((kind, side), nodes): ((String, usize), Vec<Node>)| {
        let (values, writer, other) = (words::count(nodes.len(), "value"), SIDES[side], SIDES[1 - side]);
        let node = nodes.into_iter().min_by_key(|&node| union.mark(node))?;
        let unit = if kind.is_empty() { "a unit".into() } else { format!("the {kind}") };
        let note = format!("{other} changes {unit}, which would give {values} of {writer} another meaning");
        Some((ConflictSite::of(node), note))
    };
    by_kind.into_iter().filter_map(conflict).collect()
}

/// A value is right if a side that has it also has the result's unit for it.
fn in_another_unit(draft: &Draft<'_>, node: Node) -> Option<((String, usize), Node)> {
    let (union, model, instance) = (draft.merger.union, &draft.edited.model, draft.instance(node)?);
    let (sources, (_, merged)) = (draft.merger.sources(node), &draft.merger.instances[&node]);
    model.file().values(instance).enumerate().find_map(|(at, value)| {
        let units = Some(model.units_at(instance, at, value)).filter(|units| !units.is_empty())?;
        let of_side = |side: usize| {
            let (graph, local) = union.find(side + 1, sources[side + 1]?)?;
            let own = graph.attribute_named(local, &model.declared(instance)[at].name)?.into();
            let (_, value) = graph.model.file().values(graph.instance(local)).enumerate().nth(own)?;
            let has_it =
                graph.terms(local).swap_remove(own).sorted_if(graph.is_set(local, own)).is_near(merged.get(at)?);
            has_it.then(|| (side, graph.model.units_at(graph.instance(local), own, value)))
        };
        let havers = Vec::from_iter((0..2).filter_map(of_side));
        let (side, own) = havers.first().filter(|_| havers.iter().all(|(_, own)| *own != units))?;
        let kind = units.iter().find(|unit| !own.contains(unit))?.split(' ').next()?;
        Some(((kind.to_owned(), *side), sources[side + 1]?))
    })
}

/// What is placed relative to a frame moves with it. That is meant, unless the side that moved the frame kept what
/// was on it in place, or did not know that it was to be on it.
pub(super) fn by_frames(draft: &Draft<'_>) -> Vec<(ConflictSite, String)> {
    let (union, mut found) = (draft.merger.union, Vec::new());
    let maps = [0, 1, 2].map(|version| georeferencing(union.graph(version).model));
    for (side, own) in union.sides.iter().enumerate() {
        let (other, mut shifted) = (2 - side, FxHashMap::default());
        let is_on_a_new_map = maps[other] != maps[BASE] && has_moved_a_building(union, other);
        for local in placements(own.graph) {
            let (node, parent) = (own.shared(local), parent(own.graph, local).map(|parent| own.shared(parent)));
            let old = relative(union, BASE, node);
            if old.is_some() && old == relative(union, side + 1, node) {
                continue;
            }
            let Some(merged) = draft.instance(node).and_then(|instance| draft.edited.model.frame(instance)) else {
                continue;
            };
            let is_as_in = |version| frame(union, version, node).is_some_and(|own| own.abs_diff_eq(merged, NEAR));
            let mut is_shifted = |origin| *shifted.entry(origin).or_insert_with(|| is_shifted(union, other, origin));
            let cause = match is_as_in(side + 1) {
                _ if is_as_in(other) => continue,
                true if is_on_a_new_map => "moves the model's origin on the map, and this would not follow",
                false if old.is_some_and(|(former, _)| former != parent) => "moves what this is newly placed by",
                false if parent.is_some_and(&mut is_shifted) => {
                    "moves the origin that this is placed by, and keeps the rest in place"
                }
                _ => continue,
            };
            found.push((ConflictSite::of(node), format!("{} {cause}", SIDES[1 - side])));
        }
    }
    // Two conversions are rivals, of which one can be chosen.
    let has_rivals = draft.edited.model.instances_of("IfcCoordinateOperation").len() > 1;
    if !has_rivals
        && maps[1..].iter().all(|own| *own != maps[BASE])
        && !maps[1..].contains(&georeferencing(&draft.edited.model))
    {
        let ours = &union.sides[0];
        let site = ours
            .graph
            .primaries()
            .min_by_key(|&one| (ours.graph.class_name(one) != "IfcProject", ours.graph.mark(one)));
        let note = "both sides change where the model is on the map";
        found.extend(site.map(|site| (ConflictSite::of(ours.shared(site)).below("Georeferencing"), note.into())));
    }
    found
}

/// None where the base or the version lacks the placement.
fn has_moved(union: &Union<'_>, version: usize, node: Node) -> Option<bool> {
    frame(union, BASE, node).zip(frame(union, version, node)).map(|(old, new)| !old.abs_diff_eq(new, NEAR))
}

/// Or a site, a storey, or anything that is placed by nothing.
fn has_moved_a_building(union: &Union<'_>, version: usize) -> bool {
    let base = union.base;
    let is_spatial = |&user: &Node| base.model.is_a(base.instance(user), "IfcSpatialStructureElement");
    let is_outer = |&node: &Node| parent(base, node).is_none() || base.referrers(node).iter().any(is_spatial);
    placements(base).filter(is_outer).any(|node| has_moved(union, version, node) == Some(true))
}

/// Whether a version moved a frame without moving all that is on it, or gave what it places another shape too.
fn is_shifted(union: &Union<'_>, version: usize, origin: Node) -> bool {
    let base = union.base;
    let shape = |version, product| {
        let (graph, local) = union.find(version, product)?;
        Some(graph.content(graph.edges_at(local, graph.attribute_named(local, "Representation")?).first()?.to))
    };
    let stayed = |&user: &Node| match is_placement(base, user) {
        true => has_moved(union, version, user) == Some(false),
        false => shape(BASE, user).zip(shape(version, user)).is_some_and(|(old, new)| old != new),
    };
    has_moved(union, version, origin) == Some(true) && base.referrers(origin).iter().any(stayed)
}

fn is_placement(graph: &Graph<'_>, node: Node) -> bool {
    graph.class_name(node) == "IfcLocalPlacement"
}

pub(super) fn placements(graph: &Graph<'_>) -> impl Iterator<Item = Node> + use<> {
    graph.model.instances_of("IfcLocalPlacement").into_iter().map(|instance| instance.index() as Node)
}

fn parent(graph: &Graph<'_>, placement: Node) -> Option<Node> {
    graph.edges_at(placement, 0).first().map(|edge| edge.to)
}

/// A placement's parent, and the content of its axes.
fn relative(union: &Union<'_>, version: usize, node: Node) -> Option<(Option<Node>, u64)> {
    let (graph, local) = union.find(version, node)?;
    let axes = graph.edges_at(local, 1).first()?.to;
    Some((parent(graph, local).map(|parent| union.shared(version, parent)), graph.content(axes)))
}

fn frame(union: &Union<'_>, version: usize, node: Node) -> Option<DAffine3> {
    let (graph, local) = union.find(version, node)?;
    graph.model.frame(graph.instance(local))
}
