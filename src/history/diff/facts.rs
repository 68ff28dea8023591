//! All that a model says about an element: its attributes, its properties, and what relationships give it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Element;
use crate::history::graph::{Graph, Holding, Node};
use crate::history::term::Term;

/// Values by the path that a reader sees. Several values of one path are in no order.
pub(super) type FactSheet = BTreeMap<String, Vec<Term>>;

/// What a relationship is called from its related objects.
const ROLES: [(&str, &str); 8] = [
    ("IfcRelContainedInSpatialStructure", "Container"),
    ("IfcRelAggregates", "PartOf"),
    ("IfcRelNests", "NestedIn"),
    ("IfcRelDefinesByType", "Type"),
    ("IfcRelAssociatesMaterial", "Material"),
    ("IfcRelAssociatesClassification", "Classification"),
    ("IfcRelAssignsToGroup", "Group"),
    ("IfcRelVoidsElement", "OpeningIn"),
];
/// What an element calls the objects that these relationships give it.
const PARTS: [(&str, &str); 4] = [
    ("IfcRelVoidsElement", "Openings"),
    ("IfcRelProjectsElement", "Projections"),
    ("IfcRelAggregates", "Parts"),
    ("IfcRelNests", "Parts"),
];
/// How many wholes are passed on the way to a storey.
const HIGHEST_CLIMB: usize = 32;

pub(super) struct Facts<'a> {
    graph: &'a Graph<'a>,
    /// For each object, the relationships that it is a subject of.
    relationships: FxHashMap<Node, Vec<Node>>,
    /// For each element, its openings and parts with what they are called.
    pub parts: FxHashMap<Node, Vec<(&'static str, Node)>>,
    /// What each relationship says, kept because one may have thousands of subjects.
    said: FxHashMap<Node, FactSheet>,
}

/// What a relationship of a class is called from its related objects.
pub(in crate::history) fn role(class: &str) -> &str {
    ROLES.iter().find(|(of, _)| *of == class).map_or(class.trim_start_matches("IfcRel"), |(_, role)| role)
}

/// The element that a relationship gives openings or parts, and what they are called.
pub(super) fn host(graph: &Graph<'_>, node: Node) -> Option<(Node, &'static str)> {
    graph.class(node).is_relationship.then_some(())?;
    let &(_, name) = PARTS.iter().find(|(class, _)| *class == graph.class_name(node))?;
    let host = relating(graph, node)?;
    graph.model.is_a(graph.instance(host), "IfcElement").then_some((host, name))
}

fn relating(graph: &Graph<'_>, relationship: Node) -> Option<Node> {
    let is_relating = |&at: &u16| graph.attribute_name(relationship, at.into()).starts_with("Relating");
    Some(graph.edges_at(relationship, (0..graph.own(relationship).arity).find(is_relating)?).first()?.to)
}

/// The objects that a relationship says something about.
pub(super) fn subjects(graph: &Graph<'_>, node: Node) -> Vec<Node> {
    if !graph.class(node).is_relationship {
        return Vec::new();
    }
    let objects = |prefix| -> Vec<Node> {
        let groups = graph
            .edge_groups(node)
            .filter(|edges| graph.attribute_name(node, edges[0].attribute.into()).starts_with(prefix));
        groups.flatten().map(|edge| edge.to).filter(|&object| graph.is_primary(object)).collect()
    };
    Some(objects("Related")).filter(|related| !related.is_empty()).unwrap_or_else(|| objects("Relating"))
}

impl<'a> Facts<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let mut relationships = FxHashMap::<Node, Vec<Node>>::default();
        let mut parts = FxHashMap::<Node, Vec<_>>::default();
        for node in graph.nodes() {
            let subjects = subjects(graph, node);
            subjects.iter().for_each(|&subject| relationships.entry(subject).or_default().push(node));
            if let Some((host, name)) = host(graph, node) {
                let others = subjects.into_iter().filter(|&part| part != host);
                parts.entry(host).or_default().extend(others.map(|part| (name, part)));
            }
        }
        Self { graph, relationships, parts, said: FxHashMap::default() }
    }

    pub fn element(&self, node: Node) -> Element {
        let graph = self.graph;
        let is_storey = |&whole: &Node| graph.class_name(whole) == "IfcBuildingStorey";
        let storey =
            std::iter::successors(self.whole(node), |&part| self.whole(part)).take(HIGHEST_CLIMB).find(is_storey);
        Element {
            storey: storey.and_then(|storey| Some(graph.name(storey)?.into_owned())),
            ..Element::of(graph.model, graph.instance(node))
        }
    }

    fn whole(&self, part: Node) -> Option<Node> {
        let graph = self.graph;
        let through = |class: &str| self.relationships.get(&part)?.iter().find(|&&one| graph.class_name(one) == class);
        let &relationship =
            ["IfcRelContainedInSpatialStructure", "IfcRelAggregates", "IfcRelNests", "IfcRelVoidsElement"]
                .into_iter()
                .find_map(through)?;
        relating(graph, relationship)
    }

    pub fn of(&mut self, node: Node) -> FactSheet {
        let graph = self.graph;
        let mut sheet = FactSheet::from([("Class".into(), vec![Term::Text(graph.class_name(node).into())])]);
        for (name, values) in attributes(graph, node) {
            match name.as_str() {
                "HasPropertySets" => {
                    values.iter().flat_map(Term::references).for_each(|set| add_set(graph, set, &mut sheet))
                }
                _ => sheet.entry(name).or_default().extend(values),
            }
        }
        for &relationship in self.relationships.get(&node).into_iter().flatten() {
            for (path, values) in self.said.entry(relationship).or_insert_with(|| said_by(graph, relationship)) {
                sheet.entry(path.clone()).or_default().extend(values.iter().cloned());
            }
        }
        for &(name, part) in self.parts.get(&node).into_iter().flatten() {
            sheet.entry(name.into()).or_default().push(Term::Reference(part));
        }
        sheet
    }
}

/// Without GlobalId, owner history and what is not set. A set gives its members.
pub(super) fn attributes(graph: &Graph<'_>, node: Node) -> FactSheet {
    let terms = graph.terms(node).into_iter().enumerate().skip(if graph.class(node).is_rooted { 2 } else { 0 });
    let entry = |(position, term): (usize, Term)| {
        let values = match term {
            Term::List(members) if graph.is_set(node, position) => members,
            single => vec![single],
        };
        (graph.attribute_name(node, position).into_owned(), values)
    };
    terms.filter(|(_, term)| *term != Term::Null).map(entry).collect()
}

fn said_by(graph: &Graph<'_>, relationship: Node) -> FactSheet {
    let role = role(graph.class_name(relationship));
    let is_ordered = |name: &str| {
        let edges = graph.attribute_named(relationship, name).map_or(&[][..], |at| graph.edges_at(relationship, at));
        edges.len() > 1 && edges[0].holding == Holding::Listed
    };
    let mut sheet = FactSheet::new();
    for (name, values) in attributes(graph, relationship) {
        let references: Vec<_> = values.iter().flat_map(Term::references).collect();
        if name == "RelatingPropertyDefinition" {
            references.into_iter().for_each(|set| add_set(graph, set, &mut sheet));
        } else if name.starts_with("Relating") && !references.is_empty() {
            sheet.insert(role.to_owned(), values);
        } else if name.starts_with("Related") && is_ordered(&name) {
            let order = references.iter().fold(0, |hash, &object| crate::history::hash::mix(hash, graph.mark(object)));
            sheet.insert(
                format!("{role}.Order"),
                vec![Term::Text(format!("order {:04x} of {}", order >> 48, references.len()))],
            );
        } else if !name.starts_with("Related") || !references.iter().any(|&object| graph.is_primary(object)) {
            sheet.insert(format!("{role}.{name}"), values);
        }
    }
    sheet
}

/// Adds `Set.Property` for each property's value, and `Set.Property.Attribute` for whatever else it has.
fn add_set(graph: &Graph<'_>, set: Node, sheet: &mut FactSheet) {
    let set_name = graph.name(set).unwrap_or(graph.class_name(set).into());
    let mut add = |path: String, values: Vec<Term>| sheet.entry(path).or_default().extend(values);
    for (name, values) in attributes(graph, set).into_iter().filter(|(name, _)| name != "Name") {
        if name != "HasProperties" && name != "Quantities" {
            add(format!("{set_name}.{name}"), values);
            continue;
        }
        for property in values.iter().flat_map(Term::references) {
            let path = format!("{set_name}.{}", graph.name(property).unwrap_or_default());
            let mut rest = attributes(graph, property);
            rest.remove("Name");
            let value = rest
                .keys()
                .find(|name| name.ends_with("Value") && !name.contains("Bound") || name.ends_with("Values"))
                .cloned();
            add(
                path.clone(),
                value.and_then(|name| rest.remove(&name)).unwrap_or_else(|| vec![Term::Word("no value".into())]),
            );
            rest.into_iter().for_each(|(name, values)| add(format!("{path}.{name}"), values));
        }
    }
}
