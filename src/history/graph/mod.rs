//! A model as flat vectors of nodes and edges, with hashes that numbering, order and escapes do not affect.

mod hashing;

use std::borrow::Cow;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::scan::{Class, Own, Scanned, Unfollowable};
use super::term::{DEEPEST, Term};
use crate::ifc::{InstanceId, Model};
use crate::step::Value;

/// How many instances one thread scans at a time.
const PART: usize = 2048;

/// The index of an instance.
pub(super) type Node = u32;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub to: Node,
    pub attribute: u16,
    pub holding: Holding,
}

/// How an attribute holds a reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holding {
    Single,
    Listed,
    /// In a set, where its position means nothing.
    Member,
    /// As OwnerHistory.
    History,
}

pub(crate) struct Graph<'a> {
    pub(super) model: &'a Model,
    classes: Vec<Class>,
    own: Vec<Own>,
    /// Asked for at each edge, and so kept apart from the classes.
    primary: Vec<bool>,
    edges: Rows<Edge>,
    referrers: Rows<Node>,
    /// For each primary node, the hash of what it is paired by.
    identities: FxHashMap<Node, u64>,
    /// The loose hash of all below a node, down to the identities of primary nodes.
    content: Vec<u64>,
    /// Also covers where the node hangs, and so tells equal subtrees apart.
    colours: Vec<u64>,
    /// On or above a cycle, where `content` covers only a few steps.
    cyclic: Vec<bool>,
    /// A primary node, or below one.
    owned: Vec<bool>,
    /// No id above this is defined or referred to.
    pub(super) highest_id: u64,
}

/// A list for each node.
struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Rows<T> {
    fn get(&self, node: Node) -> &[T] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

fn starts(lengths: impl Iterator<Item = u32>) -> Vec<u32> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

impl<'a> Graph<'a> {
    /// Objects are identified by the attribute `key`, else by GlobalId.
    pub fn new(model: &'a Model, key: Option<&str>) -> Result<Self, Unfollowable> {
        if let Some(&twin) = model.file().duplicates().first() {
            let message = format!("#{} is defined twice, so the model cannot be compared", model.id(twin));
            return Err(Unfollowable { line: model.file().line(twin), message });
        }
        let instances: Vec<_> = model.file().all().collect();
        let classes: Vec<_> = model.keywords().map(|keyword| Class::of(model, keyword)).collect();
        let (mut own, mut items) = (Vec::with_capacity(instances.len()), Vec::with_capacity(2 * instances.len()));
        let mut highest_id = instances.last().map_or(0, |&last| model.id(last));
        // A few parts at a time reuse their memory, which is dearer to get than to fill.
        for batch in instances.chunks(64 * PART) {
            for part in batch.par_chunks(PART).map(|part| Scanned::of(model, &classes, part)).collect::<Vec<_>>() {
                let part = part?;
                own.extend(part.own);
                items.extend(part.edges);
                highest_id = highest_id.max(part.highest_missing);
            }
        }
        let edges = Rows { starts: starts(own.iter().map(|own| own.edges)), items };
        let referrers = reversed(&edges);
        let (identities, content, colours, cyclic, owned) = Default::default();
        let primary = instances.iter().map(|&one| classes[model.keyword(one).index()].is_primary).collect();
        let mut graph = Self {
            model,
            classes,
            own,
            primary,
            edges,
            referrers,
            identities,
            content,
            colours,
            cyclic,
            owned,
            highest_id,
        };
        graph.identities = graph.identify(key);
        let order = graph.hash_content();
        (graph.colours, graph.owned) = rayon::join(|| graph.hash_context(&order), || graph.below_primaries());
        Ok(graph)
    }

    pub(super) fn len(&self) -> usize {
        self.own.len()
    }

    pub(super) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.len() as Node
    }

    pub(super) fn primaries(&self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|&node| self.is_primary(node))
    }

    pub(super) fn instance(&self, node: Node) -> InstanceId {
        InstanceId::at(node)
    }

    pub(super) fn class(&self, node: Node) -> &Class {
        &self.classes[self.model.keyword(self.instance(node)).index()]
    }

    pub(super) fn class_name(&self, node: Node) -> &'a str {
        self.model.class_name(self.instance(node))
    }

    /// Two nodes of one kind can be compared attribute by attribute.
    pub(super) fn kind(&self, node: Node) -> (&'a str, u16) {
        (self.class_name(node), self.own(node).arity)
    }

    pub(super) fn own(&self, node: Node) -> &Own {
        &self.own[node as usize]
    }

    pub(super) fn edges(&self, node: Node) -> &[Edge] {
        self.edges.get(node)
    }

    pub(super) fn edges_at(&self, node: Node, attribute: u16) -> &[Edge] {
        let edges = self.edges(node);
        &edges[edges.partition_point(|e| e.attribute < attribute)..edges.partition_point(|e| e.attribute <= attribute)]
    }

    /// The edges of each attribute that has any.
    pub(super) fn edge_groups(&self, node: Node) -> impl Iterator<Item = &[Edge]> {
        self.edges(node).chunk_by(|a, b| a.attribute == b.attribute)
    }

    pub(super) fn children(&self, node: Node) -> impl Iterator<Item = Node> {
        self.edges(node).iter().map(|edge| edge.to)
    }

    pub(super) fn referrers(&self, node: Node) -> &[Node] {
        self.referrers.get(node)
    }

    pub(super) fn is_primary(&self, node: Node) -> bool {
        self.primary[node as usize]
    }

    /// Whether it stands on its own without being primary: a relationship, a style, a layer.
    pub(super) fn is_top(&self, node: Node) -> bool {
        let is_free = self.referrers(node).is_empty() || self.is_cyclic(node) && !self.is_owned(node);
        !self.is_primary(node) && (is_free || self.class(node).is_relationship)
    }

    pub(super) fn is_cyclic(&self, node: Node) -> bool {
        self.cyclic[node as usize]
    }

    pub(super) fn is_owned(&self, node: Node) -> bool {
        self.owned[node as usize]
    }

    pub(super) fn content(&self, node: Node) -> u64 {
        self.content[node as usize]
    }

    pub(super) fn colour(&self, node: Node) -> u64 {
        self.colours[node as usize]
    }

    /// What a reference to the node stands for: the identity of a primary node, the content of any other.
    pub(super) fn mark(&self, node: Node) -> u64 {
        if self.is_primary(node) { self.identities[&node] } else { self.content(node) }
    }

    pub(super) fn global_id(&self, node: Node) -> Option<Cow<'a, str>> {
        self.class(node).is_rooted.then(|| self.model.file().values(self.instance(node)).next()?.text()).flatten()
    }

    pub(super) fn name(&self, node: Node) -> Option<Cow<'a, str>> {
        self.model.name(self.instance(node))
    }

    /// The attribute's name, or its position where the schema has none.
    pub(super) fn attribute_name(&self, node: Node, position: usize) -> Cow<'a, str> {
        let declared = self.model.declared(self.instance(node)).get(position);
        declared.map_or_else(|| position.to_string().into(), |attribute| attribute.name.as_str().into())
    }

    pub(super) fn attribute_named(&self, node: Node, name: &str) -> Option<u16> {
        (0..self.own(node).arity).find(|&position| self.attribute_name(node, position.into()) == name)
    }

    pub(super) fn is_set(&self, node: Node, position: usize) -> bool {
        self.class(node).sets.get(position) == Some(&true)
    }

    pub(super) fn terms(&self, node: Node) -> Vec<Term> {
        let file = self.model.file();
        let reference = |id| Some(file.find(id).map_or(Term::Null, |found| Term::Reference(found.index() as Node)));
        let read = |value: Value<'_>| Term::read(value, &reference, DEEPEST).unwrap_or(Term::Null);
        file.values(self.instance(node)).map(read).collect()
    }

    /// Its values with other numbers for the nodes, and with sorted sets.
    pub(super) fn terms_as(&self, node: Node, mut number: impl FnMut(Node) -> Node) -> Vec<Term> {
        let terms = self.terms(node).into_iter().enumerate();
        terms.map(|(position, term)| term.map_links(&mut number).sorted_if(self.is_set(node, position))).collect()
    }
}

fn reversed(edges: &Rows<Edge>) -> Rows<Node> {
    let mut counts = vec![0; edges.starts.len() - 1];
    edges.items.iter().for_each(|edge| counts[edge.to as usize] += 1);
    let mut rows = Rows { starts: starts(counts.iter().copied()), items: vec![0; edges.items.len()] };
    for node in 0..counts.len() as Node {
        for edge in edges.get(node) {
            let to = edge.to as usize;
            rows.items[(rows.starts[to + 1] - counts[to]) as usize] = node;
            counts[to] -= 1;
        }
    }
    rows
}
