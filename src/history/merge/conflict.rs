//! The conflicts of a merge, and the choices that settle them.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};

use super::union::Union;
use crate::history::diff::{Element, role, shown};
use crate::history::graph::{Graph, Node};
use crate::history::hash::{self, mix};
use crate::history::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Ours,
    Theirs,
}

pub(super) const SIDES: [&str; 2] = ["ours", "theirs"];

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
    /// No choice settles it: one side deleted an object that the other changed or uses, or the `note` says what is wrong.
    pub blocked: bool,
    #[serde(flatten)]
    pub element: Element,
    pub path: String,
    pub base: Value,
    pub ours: Value,
    pub theirs: Value,
    /// Why the values cannot both be taken, where they do not show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    pub chosen: Option<Side>,
}

/// Where a conflict would be: a node of the union, and the steps from it.
#[derive(Clone)]
pub(super) struct ConflictSite {
    pub node: Node,
    pub path: String,
}

impl ConflictSite {
    pub fn of(node: Node) -> Self {
        Self { node, path: String::new() }
    }

    pub fn below(&self, step: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { node: self.node, path: format!("{}{dot}{step}", self.path) }
    }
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

    /// Records that the sides disagree, and gives the one that has its way.
    pub fn choose(&mut self, place: &ConflictSite, values: [Value; 3], note: Option<String>) -> usize {
        let mut conflict = Conflict { note, ..self.conflict(place, values) };
        conflict.chosen = self.choices.each.get(&conflict.id).copied().or(self.choices.rest);
        let side = usize::from(conflict.chosen == Some(Side::Theirs));
        self.found.insert(conflict.id.clone(), conflict);
        side
    }

    /// For a value that was changed twice. A change that would not show is called one.
    pub fn choose_value(&mut self, place: &ConflictSite, terms: &[Term; 3]) -> usize {
        let [base, ours, theirs] = [0, 1, 2].map(|version| self.show(version, &terms[version]));
        let [ours, theirs] = [ours, theirs].map(|value| if value == base { json!("changed") } else { value });
        self.choose(place, [base, ours, theirs], None)
    }

    /// For a top that one side deleted and the `keeper` changed.
    pub fn choose_existence(&mut self, top: Node, keeper: usize) -> usize {
        let base = self.union.base;
        let terms = [0, 1, 2].map(|version| if version == 2 - keeper { Term::Null } else { Term::Reference(top) });
        let path = if base.class(top).is_relationship { role(base.class_name(top)) } else { "" };
        self.choose_value(&ConflictSite::of(top).below(path), &terms)
    }

    /// Records that a side deleted an object which the `keeper` still needs.
    pub fn block(&mut self, node: Node, keeper: usize) {
        let word = |side| json!(if side == keeper { "changed" } else { "deleted" });
        let conflict =
            Conflict { blocked: true, ..self.conflict(&ConflictSite::of(node), [Value::Null, word(0), word(1)]) };
        self.found.insert(conflict.id.clone(), conflict);
    }

    /// Records that the changes make no sense together.
    pub fn refuse(&mut self, place: &ConflictSite, note: String) {
        let conflict = self.conflict(place, [Value::Null, json!("changed"), json!("changed")]);
        let id = format!("{:010x}", hash::text(&conflict.id) >> 24);
        self.found.insert(id.clone(), Conflict { id, blocked: true, note: Some(note), ..conflict });
    }

    pub fn finish(self) -> Vec<Conflict> {
        let mut all: Vec<_> = self.found.into_values().collect();
        all.sort_by(|a, b| (&a.element.global_id, &a.path).cmp(&(&b.element.global_id, &b.path)));
        all
    }

    fn conflict(&self, place: &ConflictSite, [base, ours, theirs]: [Value; 3]) -> Conflict {
        let node = place.node;
        let (graph, local) = self.union.place(node);
        let (owner, mut steps) = owner(graph, local);
        steps.extend((!place.path.is_empty()).then(|| place.path.clone()));
        let path = steps.join(".");
        let place = if self.union.is_in_base(node) { graph.colour(local) } else { graph.mark(owner) };
        let id = format!("{:010x}", mix(place, hash::text(&path)) >> 24);
        let element = Element::of(graph.model, graph.instance(owner));
        Conflict { id, blocked: false, element, path, base, ours, theirs, note: None, chosen: None }
    }

    /// A term as its own version has it.
    pub fn show(&self, version: usize, term: &Term) -> Value {
        match term {
            Term::Reference(node) => {
                let (graph, local) = self.union.find(version, *node).unwrap_or_else(|| self.union.place(*node));
                gist(graph, &Term::Reference(local), 3)
            }
            _ if term.references().is_empty() => shown(self.union.base, term),
            _ => term.members().iter().map(|member| self.show(version, member)).collect(),
        }
    }
}

/// A plain value by what it holds, `depth` references deep: a property by its value, a placement by its point.
fn gist(graph: &Graph<'_>, term: &Term, depth: usize) -> Value {
    match *term {
        Term::Reference(node) if depth > 0 && graph.class(node).is_value => {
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
