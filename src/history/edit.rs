//! Changes to a model's text that leave every other byte as it is.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Graph, Node};
use super::term::Term;

/// A reference past the graph's last node leads to an inserted one.
#[derive(Default)]
pub(super) struct Edit {
    pub removed: BTreeSet<Node>,
    /// New values by node and attribute.
    pub changed: BTreeMap<Node, BTreeMap<usize, Term>>,
    /// Instances that get another class, each as `Term::Typed`.
    pub replaced: BTreeMap<Node, Term>,
    /// Each as `Term::Typed`.
    pub inserted: Vec<Term>,
}

impl Edit {
    /// The number after a node's `#` in the result.
    pub fn id(graph: &Graph<'_>, node: Node) -> u64 {
        match node.checked_sub(graph.len() as Node) {
            Some(inserted) => graph.highest_id.wrapping_add(1 + u64::from(inserted)),
            None => graph.model.id(graph.instance(node)),
        }
    }

    pub fn inserted_nodes(&self, graph: &Graph<'_>) -> std::ops::Range<Node> {
        graph.len() as Node..(graph.len() + self.inserted.len()) as Node
    }

    pub fn write(&self, graph: &Graph<'_>) -> Vec<u8> {
        let (file, count) = (graph.model.file(), graph.len() as Node);
        let (bytes, id) = (file.bytes(), |node| Self::id(graph, node));
        let text = |term: &Term| term.clone().without_gaps().to_step(&id);
        let statement = |node, instance: &Term| format!("#{}={};", id(node), text(instance));
        let place = |node| file.statement(graph.instance(node)).range();
        let with_line_end = |range: std::ops::Range<usize>| {
            let line_end = [&b"\r\n"[..], b"\n"].into_iter().find(|end| bytes[range.end..].starts_with(end));
            range.start..range.end + line_end.map_or(0, <[u8]>::len)
        };

        let mut splices: Vec<_> =
            self.removed.iter().map(|&node| (with_line_end(place(node)), String::new())).collect();
        splices.extend(self.replaced.iter().map(|(&node, instance)| (place(node), statement(node, instance))));
        for (&node, terms) in &self.changed {
            let values = file.placed_values(graph.instance(node)).enumerate();
            splices.extend(values.filter_map(|(at, (_, span))| Some((span.range(), text(terms.get(&at)?)))));
        }
        let last = graph.nodes().max_by_key(|&node| file.offset(graph.instance(node)));
        let end_of_data = || memchr::memmem::rfind(bytes, b"ENDSEC").unwrap_or(bytes.len());
        let end = last.map_or_else(end_of_data, |node| with_line_end(place(node)).end);
        let line_end = if bytes[..end].ends_with(b"\r\n") { "\r\n" } else { "\n" };
        let inserted = self.inserted.iter().zip(count..).map(|(instance, node)| statement(node, instance) + line_end);
        splices.push((end..end, inserted.collect()));
        splices.sort_by_key(|(range, _)| range.start);

        let (mut out, mut done) = (Vec::with_capacity(bytes.len()), 0);
        for (range, text) in splices {
            out.extend_from_slice(&bytes[done..range.start]);
            out.extend_from_slice(text.as_bytes());
            done = range.end;
        }
        out.extend_from_slice(&bytes[done..]);
        out
    }
}

/// An instance as it is written after its `=`.
pub(super) fn instance(class: &str, terms: Vec<Term>) -> Term {
    Term::Typed(class.to_ascii_uppercase(), terms)
}
