//! Whether a patch makes sense on a model other than the one that it was made from.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::edit::Edit;
use super::graph::{Graph, Node};
use super::net::{self, Edited};
use crate::ifc::{InstanceId, Model};

/// What a patch knows of one of its two versions.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Likeness {
    /// Of all instances, whatever their numbers and order.
    hash: String,
    /// Those of the values that the patch holds.
    units: BTreeSet<String>,
}

/// A node, with the position of one attribute or else all.
pub(super) type Written = (Node, Option<usize>);

impl Likeness {
    pub fn of(graph: &Graph<'_>, written: impl Iterator<Item = Written>) -> Self {
        Self { hash: hash(graph), units: units(graph.model, written.map(|(node, at)| (graph.instance(node), at))) }
    }

    pub fn is(&self, graph: &Graph<'_>) -> bool {
        self.hash == hash(graph)
    }
}

fn hash(graph: &Graph<'_>) -> String {
    format!("{:016x}", graph.nodes().map(|node| graph.colour(node)).fold(0, u64::wrapping_add))
}

fn units(model: &Model, written: impl Iterator<Item = (InstanceId, Option<usize>)>) -> BTreeSet<String> {
    let of_one = |(instance, only): (InstanceId, Option<usize>)| {
        let values =
            model.file().values(instance).enumerate().filter(move |(at, _)| only.is_none_or(|only| only == *at));
        values.flat_map(move |(at, value)| model.units_at(instance, at, value))
    };
    written.flat_map(of_one).collect()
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
    let known = net::topics(graph, BTreeSet::from_iter(old).into_iter());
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
