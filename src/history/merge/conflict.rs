//! The conflicts of a merge, and the choices that settle them.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};

use super::union::Union;
use crate::history::diff::{Element, shown};
use crate::history::graph::{Graph, Node};
use crate::history::hash::{self, mix};
use crate::history::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Ours,
    Theirs,
}

#[derive(Default)]
pub(crate) struct Choices {
    /// By the id of a conflict.
    pub each: BTreeMap<String, Side>,
    pub rest: Option<Side>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Conflict {
    /// The same for any numbering of the files, and with the sides swapped.
    pub id: String,
    /// One side deleted what the other changed or uses. No choice settles that.
    pub blocked: bool,
    #[serde(flatten)]
    pub element: Element,
    pub path: String,
    pub base: Value,
    pub ours: Value,
    pub theirs: Value,
    pub chosen: Option<Side>,
}

pub(super) struct Conflicts<'a> {
    union: &'a Union<'a>,
    choices: &'a Choices,
    found: BTreeMap<String, Conflict>,
}

impl<'a> Conflicts<'a> {
    pub fn new(union: &'a Union<'a>, choices: &'a Choices) -> Self {
        Self { union, choices, found: BTreeMap::new() }
    }

    /// Records that a value was changed twice, and gives the index of the side whose value is taken.
    pub fn choose(&mut self, node: Node, attribute: &str, values: [&Term; 3]) -> usize {
        let mut conflict = self.conflict(node, Some(attribute), values.map(|term| self.show(term)));
        conflict.chosen = self.choices.each.get(&conflict.id).copied().or(self.choices.rest);
        let side = usize::from(conflict.chosen == Some(Side::Theirs));
        self.found.insert(conflict.id.clone(), conflict);
        side
    }

    /// Records that the side with this index deleted a node which the other still needs.
    pub fn block(&mut self, node: Node, deleter: usize) {
        let word = |side| json!(if side == deleter { "deleted" } else { "changed" });
        let conflict = Conflict { blocked: true, ..self.conflict(node, None, [Value::Null, word(0), word(1)]) };
        self.found.insert(conflict.id.clone(), conflict);
    }

    pub fn finish(self) -> Vec<Conflict> {
        let mut all: Vec<_> = self.found.into_values().collect();
        all.sort_by(|a, b| (&a.element.global_id, &a.path).cmp(&(&b.element.global_id, &b.path)));
        all
    }

    fn conflict(&self, node: Node, attribute: Option<&str>, [base, ours, theirs]: [Value; 3]) -> Conflict {
        let (graph, local) = self.union.place(node);
        let (owner, mut steps) = owner(graph, local);
        steps.extend(attribute.map(str::to_owned));
        let path = steps.join(".");
        let place = if self.union.is_in_base(node) { graph.colour(local) } else { graph.mark(owner) };
        let id = format!("{:010x}", mix(place, hash::text(&path)) >> 24);
        let element = Element::of(graph.model, graph.instance(owner));
        Conflict { id, blocked: false, element, path, base, ours, theirs, chosen: None }
    }

    fn show(&self, term: &Term) -> Value {
        match term {
            Term::Link(node) => {
                let (graph, local) = self.union.place(*node);
                gist(graph, &Term::Link(local), 3)
            }
            _ if term.links().is_empty() => shown(self.union.base, term),
            _ => term.members().iter().map(|member| self.show(member)).collect(),
        }
    }
}

/// A plain value by what it holds, `depth` references deep: a property by its value, a placement by its point.
fn gist(graph: &Graph<'_>, term: &Term, depth: usize) -> Value {
    match *term {
        Term::Link(node) if depth > 0 && graph.class(node).is_value => {
            let is_told = |(at, term): &(usize, Term)| *term != Term::Null && graph.attribute_name(node, *at) != "Name";
            let terms = graph.terms(node).into_iter().enumerate().filter(is_told);
            let mut parts: Vec<_> = terms.map(|(_, term)| gist(graph, &term, depth - 1)).collect();
            if parts.len() == 1 { parts.remove(0) } else { parts.into() }
        }
        _ => shown(graph, term),
    }
}

/// The nearest object that a node belongs to, and the steps from it. A node that has none stands for itself.
fn owner(graph: &Graph<'_>, node: Node) -> (Node, Vec<String>) {
    let (mut queue, mut seen) = (VecDeque::from([(node, Vec::new())]), FxHashSet::default());
    while let Some((at, mut steps)) = queue.pop_front() {
        let object = match graph.class(at).is_relationship {
            true => graph.children(at).filter(|&child| graph.is_primary(child)).min_by_key(|&child| graph.mark(child)),
            false => Some(at).filter(|&at| graph.is_primary(at)),
        };
        if let Some(object) = object {
            steps.reverse();
            return (object, steps);
        }
        let mut parents: Vec<_> = graph.referrers(at).iter().copied().filter(|&parent| seen.insert(parent)).collect();
        parents.sort_by_key(|&parent| graph.mark(parent));
        for parent in parents {
            let edge = graph.edges(parent).iter().find(|edge| edge.to == at);
            let step = graph.name(at).or_else(|| Some(graph.attribute_name(parent, edge?.attribute.into())));
            queue.push_back((parent, steps.iter().cloned().chain(step.map(String::from)).take(32).collect()));
        }
    }
    (node, Vec::new())
}
