//! Whether a patch makes sense on a model other than the one that it was made from.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::history::edit::Edit;
use crate::history::graph::{Graph, Node};
use crate::history::hash::{self, mix};
use crate::history::soundness::{self, Edited};
use crate::history::term::Term;
use crate::history::world::georeferencing;
use crate::ifc::{InstanceId, Model};

/// What a patch knows of one of its two versions.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Likeness {
    /// Of all instances, whatever their numbers and order.
    hash: String,
    /// Those of the values that the patch holds.
    units: BTreeSet<String>,
    /// A hash of where the placements are that its coordinates depend on.
    frames: String,
    /// A hash of where it is on the map.
    map: String,
}

/// A node, with the position of one attribute or else all.
pub(super) type HeldValue = (Node, Option<usize>);

impl Likeness {
    /// `anchors` are the nodes that the patch finds, each with whether it changes it.
    pub fn of(graph: &Graph<'_>, written: impl Iterator<Item = HeldValue>, anchors: &[(Node, bool)]) -> Self {
        let units = units(graph.model, written.map(|(node, at)| (graph.instance(node), at)));
        Self { hash: hash(graph), units, frames: frames(graph, anchors), map: map(graph.model) }
    }

    pub fn require_frames(&self, graph: &Graph<'_>, anchors: &[(Node, bool)]) -> Result<(), String> {
        let cause = "it places something by an origin that is elsewhere in this model, or has other things on it";
        if self.frames == frames(graph, anchors) { Ok(()) } else { Err(cause.into()) }
    }

    /// For a patch that moves or adds something. `goal` is its other version.
    pub fn require_map(&self, graph: &Graph<'_>, goal: &Self) -> Result<(), String> {
        match (self.map == map(graph.model), self.map == goal.map) {
            (false, _) => Err("it places something, and this model is elsewhere on the map".into()),
            (_, false) => {
                Err("it moves the origin on the map, and the model may have things that it does not move".into())
            }
            _ => Ok(()),
        }
    }

    pub fn is(&self, graph: &Graph<'_>) -> bool {
        self.hash == hash(graph)
    }
}

fn hash(graph: &Graph<'_>) -> String {
    format!("{:016x}", graph.nodes().map(|node| graph.colour(node)).fold(0, u64::wrapping_add))
}

fn map(model: &Model) -> String {
    format!("{:016x}", georeferencing(model).iter().map(|fact| hash::text(fact)).fold(0, mix))
}

fn frames(graph: &Graph<'_>, anchors: &[(Node, bool)]) -> String {
    let is_placement = |node: &Node| graph.class_name(*node) == "IfcLocalPlacement";
    let mut moved = BTreeSet::from_iter(anchors.iter().filter(|(_, is_changed)| *is_changed).map(|(node, _)| *node));
    // From a point to its axes, and from those to their placement.
    for class in ["IfcPlacement", "IfcLocalPlacement"] {
        let above = moved.iter().filter(|node| !is_placement(node)).flat_map(|&node| graph.referrers(node));
        moved.extend(Vec::from_iter(above.filter(|&&node| graph.model.is_a(graph.instance(node), class))));
    }
    moved.retain(is_placement);
    let signature = |&node: &Node| {
        let frame = graph.model.frame(graph.instance(node)).unwrap_or_default().to_cols_array();
        // To move a frame takes knowing all that is on it.
        let children = graph.referrers(node).iter().filter(|child| moved.contains(&node) && is_placement(child));
        let numbers = frame.into_iter().map(|number| (number * 1e4).round() as i64 as u64);
        numbers.fold(children.count() as u64, mix)
    };
    let all = BTreeSet::from_iter(anchors.iter().map(|(node, _)| node).filter(|node| is_placement(node)).chain(&moved));
    format!("{:016x}", all.into_iter().map(signature).fold(0, u64::wrapping_add))
}

fn units(model: &Model, written: impl Iterator<Item = (InstanceId, Option<usize>)>) -> BTreeSet<String> {
    let of_one = |(instance, only): (InstanceId, Option<usize>)| {
        let values =
            model.file().values(instance).enumerate().filter(move |(at, _)| only.is_none_or(|only| only == *at));
        values.flat_map(move |(at, value)| model.units_at(instance, at, value))
    };
    written.flat_map(of_one).collect()
}

/// A style, a layer or the like has no id by which a second one would be noticed. `has_path` says whether the model
/// has something at the path of an inserted node.
pub(super) fn require_no_twin(graph: &Graph<'_>, edit: &Edit, has_path: &dyn Fn(Node) -> bool) -> Result<(), String> {
    let written = edit.changed.values().flat_map(|terms| terms.values()).chain(&edit.inserted);
    let used = BTreeSet::from_iter(written.flat_map(Term::references));
    let plain = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| term.clone().map_links(&mut |_| 0)));
    for (node, instance) in edit.inserted_nodes(graph).zip(&edit.inserted).filter(|(node, _)| !used.contains(node)) {
        let Term::Typed(class, terms) = instance else { continue };
        let subjects = Vec::from_iter(instance.references().into_iter().filter(|&to| (to as usize) < graph.len()));
        let is_twin = |&other: &Node| {
            graph.class_name(other).eq_ignore_ascii_case(class)
                && !edit.removed.contains(&other)
                && plain(&graph.terms(other)) == plain(terms)
                && BTreeSet::from_iter(graph.children(other)).is_superset(&subjects.iter().copied().collect())
        };
        let rarest = subjects.iter().min_by_key(|&&subject| graph.referrers(subject).len());
        let is_rooted = graph
            .model
            .schema()
            .class(class)
            .is_some_and(|class| graph.model.schema().attribute(class, "GlobalId").is_some());
        if !is_rooted && rarest.map_or_else(|| has_path(node), |&subject| graph.referrers(subject).iter().any(is_twin))
        {
            return Err(format!("it inserts an {class}, but the model has it already"));
        }
    }
    Ok(())
}

/// `goal` is the patch's new version, where it knows that.
pub(super) fn require_sense(graph: &Graph<'_>, edit: &Edit, goal: Option<&Likeness>) -> Result<(), String> {
    let edited = &Edited::new(graph, edit)?;
    let (model, is_inserted) = (&edited.model, |instance| edited.node(instance) as usize >= graph.len());
    if let Some(goal) = goal {
        let changed = edit.changed.iter().flat_map(|(&node, terms)| terms.keys().map(move |&at| (node, Some(at))));
        let written = changed.chain(edit.inserted_nodes(graph).map(|node| (node, None)));
        let found = units(model, written.filter_map(|(node, at)| Some((edited.instance(node)?, at))));
        let kind = |unit: &String| unit.split(' ').next().filter(|kind| !kind.is_empty()).unwrap_or("unit").to_owned();
        if let Some(kind) = found.difference(&goal.units).next().map(kind) {
            return Err(format!("its values are in another {kind} than the model has"));
        }
        if let Some(kind) = model.project_units().difference(&graph.model.project_units()).next().map(kind) {
            return Err(format!("it changes the {kind}, and the model may have values that it does not convert"));
        }
    }
    let mut clashes = edited.clashes();
    // What the patch brings along whole was so in its new version.
    clashes.retain(|clash| !is_inserted(clash.subject) || !clash.claimants.iter().all(|&one| is_inserted(one)));
    let old = clashes.iter().map(|clash| edited.node(clash.subject)).filter(|&node| (node as usize) < graph.len());
    let known = soundness::topics(graph, BTreeSet::from_iter(old).into_iter());
    match clashes.into_iter().find(|clash| !known.contains(&(edited.node(clash.subject), clash.topic.clone()))) {
        None => Ok(()),
        Some(clash) => {
            let name = model.name(clash.subject).map(|name| format!(" {}", crate::text::words::quoted(&name)));
            Err(format!(
                "with it, the {}{} {}",
                model.class_name(clash.subject),
                name.unwrap_or_default(),
                clash.message
            ))
        }
    }
}
