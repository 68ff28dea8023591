//! Finds values of one side that the other side's units or frames would give another meaning.

use std::collections::BTreeMap;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::conflict::{ConflictSite, SIDES};
use super::review::Draft;
use super::union::{BASE, Union};
use crate::history::graph::{Graph, Node};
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
/// was on it in place.
pub(super) fn by_frames(draft: &Draft<'_>) -> Vec<(ConflictSite, String)> {
    let (union, mut found) = (draft.merger.union, Vec::new());
    for (side, own) in union.sides.iter().enumerate() {
        let mut shifted = FxHashMap::default();
        for local in placements(own.graph) {
            let (node, parent) = (own.shared(local), parent(own.graph, local).map(|parent| own.shared(parent)));
            let is_own = !union.is_in_base(node) || relative(union, BASE, node) != relative(union, side + 1, node);
            if !is_own || !*shifted.entry(parent).or_insert_with(|| is_shifted(union, 2 - side, parent)) {
                continue;
            }
            let Some(merged) = draft.instance(node).and_then(|instance| draft.edited.model.frame(instance)) else {
                continue;
            };
            let is_as_in = |version| frame(union, version, node).is_some_and(|own| own.abs_diff_eq(merged, NEAR));
            if !is_as_in(2 - side) && (parent.is_none() || !is_as_in(side + 1)) {
                let (own, other) = (SIDES[side], SIDES[1 - side]);
                let note = format!("{other} moves the origin that {own} places it by, and keeps the rest where it was");
                found.push((ConflictSite::of(node), note));
            }
        }
    }
    found
}

/// Whether a version moved a frame, or with none the map's origin, without moving all that is on it.
fn is_shifted(union: &Union<'_>, version: usize, origin: Option<Node>) -> bool {
    let has_moved =
        |node| frame(union, BASE, node).zip(frame(union, version, node)).map(|(old, new)| !old.abs_diff_eq(new, NEAR));
    let (base, is_child) = (union.base, |&child: &Node| parent(union.base, child) == origin);
    match origin {
        Some(origin) if has_moved(origin) != Some(true) => false,
        Some(origin) => {
            let is_still_on_it =
                |&child: &Node| relative(union, version, child).is_some_and(|(on, _)| on == Some(origin));
            let children = base.referrers(origin).iter().copied().filter(is_child).filter(is_still_on_it);
            children.filter(|&child| is_placement(base, child)).any(|child| has_moved(child) == Some(false))
        }
        None => {
            world(base) != world(union.graph(version))
                && placements(base).filter(is_child).any(|root| has_moved(root) == Some(true))
        }
    }
}

/// Where the model's origin is on the map.
fn world(graph: &Graph<'_>) -> u64 {
    let model = graph.model;
    let contexts = model.instances_of("IfcGeometricRepresentationContext").into_iter();
    let systems = contexts.filter_map(|context| model.reference(context, "WorldCoordinateSystem"));
    let all = systems.chain(model.instances_of("IfcCoordinateOperation"));
    all.map(|one| graph.content(one.index() as Node)).fold(0, u64::wrapping_add)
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
