//! Paths that name a node whatever its number: a GlobalId, then steps of attribute, member and class.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, Holding, Node};
use super::hash::mix;

/// How a node is first reached.
#[derive(Clone, Copy)]
struct Arrival {
    /// The node's place in an order that renumbering does not change.
    rank: u32,
    from: Option<(Node, u16, Holding)>,
    /// The position in a list, or among equal members or equal roots.
    ordinal: u32,
}

pub(super) struct Addresses<'a> {
    graph: &'a Graph<'a>,
    /// None for an id that several nodes have.
    by_id: FxHashMap<Cow<'a, str>, Option<Node>>,
    /// The roots without an id of their own, sorted by content.
    nameless: Vec<Node>,
    ways: Vec<Option<Arrival>>,
    order: Vec<Node>,
    sorted_sets: RefCell<FxHashMap<(Node, u16), Vec<Node>>>,
}

impl<'a> Addresses<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let mut by_id = FxHashMap::default();
        let is_plain = |id: &str| !id.is_empty() && id.bytes().all(|c| c.is_ascii_alphanumeric() || b"_$".contains(&c));
        for (id, node) in
            graph.nodes().filter_map(|node| Some((graph.global_id(node).filter(|id| is_plain(id))?, node)))
        {
            match by_id.entry(id) {
                Entry::Vacant(entry) => *entry.insert(None) = Some(node),
                Entry::Occupied(mut entry) => *entry.get_mut() = None,
            }
        }
        let mut named: Vec<_> =
            by_id.iter().filter_map(|(id, &node)| Some((!graph.is_primary(node?), id.clone(), node?))).collect();
        named.sort_unstable();
        let (nameless, order, sorted_sets) = Default::default();
        let mut this = Self { graph, by_id, nameless, ways: vec![None; graph.len()], order, sorted_sets };
        this.spread(named.into_iter().map(|(.., node)| (node, 0)));

        let is_root =
            |&node: &Node| this.ways[node as usize].is_none() && (graph.is_top(node) || graph.is_primary(node));
        let mut nameless: Vec<_> = graph.nodes().filter(is_root).collect();
        let ranks = |node| graph.children(node).map(|child| mix(0, this.rank(child).into())).fold(0, u64::wrapping_add);
        nameless.sort_by_cached_key(|&node| (graph.content(node), graph.colour(node), ranks(node)));
        this.spread(numbered(graph, &nameless));
        Self { nameless, ..this }
    }

    /// Gives a way to the roots and, breadth first, to all below them.
    fn spread(&mut self, roots: impl Iterator<Item = (Node, u32)>) {
        let (graph, mut next) = (self.graph, self.order.len());
        roots.for_each(|(node, ordinal)| self.reach(node, None, ordinal));
        while let Some(&node) = self.order.get(next) {
            next += 1;
            for edges in graph.edge_groups(node) {
                let from = Some((node, edges[0].attribute, edges[0].holding));
                if edges[0].holding == Holding::Member {
                    numbered(graph, &sorted(graph, edges))
                        .for_each(|(child, ordinal)| self.reach(child, from, ordinal));
                } else {
                    edges.iter().zip(0..).for_each(|(edge, position)| self.reach(edge.to, from, position));
                }
            }
        }
    }

    fn reach(&mut self, node: Node, from: Option<(Node, u16, Holding)>, ordinal: u32) {
        if self.ways[node as usize].is_none() {
            self.ways[node as usize] = Some(Arrival { rank: self.order.len() as u32, from, ordinal });
            self.order.push(node);
        }
    }

    pub fn rank(&self, node: Node) -> u32 {
        self.ways[node as usize].map_or(u32::MAX, |way| way.rank)
    }

    pub fn has_id(&self, id: &str) -> bool {
        self.by_id.contains_key(id)
    }

    pub fn path(&self, mut node: Node) -> String {
        let (graph, mut steps) = (self.graph, Vec::new());
        while let Some(Arrival { from, ordinal, .. }) = self.ways[node as usize] {
            let class = graph.class_name(node);
            let member = || format!("{{{:016x}~{ordinal}}}", graph.content(node));
            let Some((parent, attribute, holding)) = from else {
                let id = graph.global_id(node).filter(|id| self.by_id.get(id) == Some(&Some(node)));
                steps.push(id.map_or_else(|| format!("{}:{class}", member()), Cow::into_owned));
                break;
            };
            let place = match holding {
                Holding::Member => member(),
                Holding::Listed => format!("[{ordinal}]"),
                Holding::Single | Holding::History => String::new(),
            };
            steps.push(format!("{}{place}:{class}", graph.attribute_name(parent, attribute.into())));
            node = parent;
        }
        steps.reverse();
        steps.join("/")
    }

    pub fn resolve(&self, path: &str) -> Option<Node> {
        let (graph, mut steps) = (self.graph, path.split('/'));
        let root = steps.next()?;
        let mut node = match root.split_once(':') {
            None => (*self.by_id.get(root)?)?,
            Some((member, _)) => member_of(graph, &self.nameless, member)?,
        };
        for step in steps {
            let (step, class) = step.split_once(':')?;
            let (name, place) = step.split_at(step.find(['[', '{']).unwrap_or(step.len()));
            let attribute = graph.attribute_named(node, name)?;
            let edges = graph.edges_at(node, attribute);
            node = match place.strip_prefix('[') {
                Some(position) => edges.get(position.strip_suffix(']')?.parse::<usize>().ok()?)?.to,
                None if place.is_empty() => edges.first()?.to,
                None => {
                    let mut sets = self.sorted_sets.borrow_mut();
                    member_of(graph, sets.entry((node, attribute)).or_insert_with(|| sorted(graph, edges)), place)?
                }
            };
            (graph.class_name(node) == class).then_some(())?;
        }
        Some(node)
    }
}

fn sorted(graph: &Graph<'_>, edges: &[Edge]) -> Vec<Node> {
    let mut members: Vec<_> = edges.iter().map(|edge| edge.to).collect();
    members.sort_unstable_by_key(|&node| (graph.content(node), graph.colour(node), node));
    members
}

/// Each of the sorted nodes with its position among those of equal content.
fn numbered(graph: &Graph<'_>, nodes: &[Node]) -> impl Iterator<Item = (Node, u32)> {
    nodes.chunk_by(|&a, &b| graph.content(a) == graph.content(b)).flat_map(|equal| equal.iter().copied().zip(0..))
}

/// The node that `{hash~ordinal}` names.
fn member_of(graph: &Graph<'_>, sorted: &[Node], place: &str) -> Option<Node> {
    let (hash, ordinal) = place.strip_prefix('{')?.strip_suffix('}')?.split_once('~')?;
    let hash = u64::from_str_radix(hash, 16).ok()?;
    let first = sorted.partition_point(|&node| graph.content(node) < hash);
    sorted[first..].get(ordinal.parse::<usize>().ok()?).copied().filter(|&node| graph.content(node) == hash)
}
