//! A patch on one model: whether it finds there what it expects.

use rustc_hash::FxHashSet;

use super::{Changed, Patch, Whole, has_any};
use crate::history::address::Addresses;
use crate::history::edit::Edit;
use crate::history::graph::{Graph, Node};
use crate::history::term::{Term, minus};

/// A patch whose nodes have been found in a model.
pub(super) struct Target<'a> {
    pub patch: &'a Patch,
    pub graph: &'a Graph<'a>,
    pub addresses: &'a Addresses<'a>,
    pub nodes: Vec<Option<Node>>,
}

impl Target<'_> {
    fn term(&self, text: &str) -> Result<Term, String> {
        let reference = |entry: u64| (*self.nodes.get(usize::try_from(entry).ok()?)?).map(Term::Reference);
        Term::parse(text, &reference).ok_or_else(|| format!("it holds a malformed value: {text}"))
    }

    pub fn instance(&self, whole: &Whole) -> Result<Term, String> {
        let is_instance = |term: &Term| matches!(term, Term::Typed(class, _) if !class.is_empty());
        Some(self.term(&whole.instance)?)
            .filter(is_instance)
            .ok_or_else(|| format!("{} is no instance", whole.instance))
    }

    fn existing(&self, entry: u32) -> Result<(Node, &str), String> {
        let found = || self.nodes.get(entry as usize).copied()?.zip(self.patch.nodes[entry as usize].old.as_deref());
        found().ok_or_else(|| format!("node {entry} has no path"))
    }

    /// The node itself or, for one that is to be inserted, what the model has at its path.
    pub fn in_model(&self, node: Node) -> Option<Node> {
        let Some(index) = (node as usize).checked_sub(self.graph.len()) else { return Some(node) };
        self.addresses.resolve(self.patch.nodes[self.patch.inserted[index].node as usize].new.as_deref()?)
    }

    pub fn removable(&self, whole: &Whole) -> Result<Node, String> {
        let ((node, path), expected) = (self.existing(whole.node)?, self.instance(whole)?);
        let terms =
            expected.members().iter().enumerate().map(|(at, term)| term.clone().sorted_if(self.graph.is_set(node, at)));
        let is_same = terms.map(Term::without_gaps).eq(self
            .graph
            .terms_as(node, |node| node)
            .into_iter()
            .map(Term::without_gaps));
        let is_same = is_same
            && matches!(&expected, Term::Typed(class, _) if class.eq_ignore_ascii_case(self.graph.class_name(node)));
        is_same.then_some(node).ok_or_else(|| format!("{path} is to be removed, but has other values than expected"))
    }

    pub fn changed(&self, change: &Changed) -> Result<(Node, usize, Term), String> {
        let (graph, (node, path), attribute) = (self.graph, self.existing(change.node)?, &change.attribute);
        let position =
            graph.attribute_named(node, attribute).ok_or_else(|| format!("{path} has no {attribute}"))?.into();
        let is_set = graph.is_set(node, position);
        let found = graph.terms(node).swap_remove(position).sorted_if(is_set);
        let (old, new) = (self.term(&change.old)?.sorted_if(is_set), self.term(&change.new)?);
        // A reference to a missing instance is not written, so the model may lack one that the patch knows.
        let (found, old) = (found.without_gaps(), old.without_gaps());
        if change.members && minus(old.members(), found.members()).iter().all(|member| *member == Term::Null) {
            let kept = minus(found.members(), old.members());
            if has_any(&kept, new.members(), &|node| self.in_model(node)) {
                return Err(format!("{path}/{attribute} already has a member that is to be added"));
            }
            return Ok((node, position, Term::List([&kept, new.members()].concat())));
        }
        if !change.members && found == old {
            return Ok((node, position, new));
        }
        Err(match found.references().is_empty() && old.references().is_empty() {
            true => format!("{path}/{attribute} is {}, but {} is expected", found.to_step(&u64::from), change.old),
            false => format!("{path}/{attribute} refers to other instances than expected"),
        })
    }
}

pub(super) fn require_no_dangling(edit: &Edit, graph: &Graph<'_>, addresses: &Addresses<'_>) -> Result<(), String> {
    let referrers: FxHashSet<_> = edit.removed.iter().flat_map(|&node| graph.referrers(node)).collect();
    let kept = referrers.into_iter().filter(|node| !edit.removed.contains(node)).flat_map(|node| {
        let is_kept = move |at: u16| edit.changed.get(node).is_none_or(|terms| !terms.contains_key(&at.into()));
        graph.edges(*node).iter().filter(move |edge| is_kept(edge.attribute)).map(|edge| edge.to)
    });
    let written =
        edit.changed.values().flat_map(|terms| terms.values()).chain(&edit.inserted).flat_map(Term::references);
    let mut needed = kept.chain(written).chain(edit.changed.keys().copied()).filter(|node| edit.removed.contains(node));
    needed.next().map_or(Ok(()), |node| Err(format!("{} is to be removed, but is still in use", addresses.path(node))))
}

/// A patch may repeat an id where its new version does; such a node has no path that is its id.
pub(super) fn require_unique_ids(
    edit: &Edit,
    graph: &Graph<'_>,
    addresses: &Addresses<'_>,
    patch: &Patch,
) -> Result<(), String> {
    let renamed = edit.changed.iter().filter(|(_, terms)| terms.contains_key(&0)).map(|(node, _)| node);
    let freed: FxHashSet<_> = edit.removed.iter().chain(renamed).filter_map(|&node| graph.global_id(node)).collect();
    let mut new_ids = patch.nodes.iter().filter(|paths| paths.old.is_none()).filter_map(|paths| paths.new.as_deref());
    let taken = new_ids.find(|&id| addresses.has_id(id) && !freed.contains(id));
    taken.map_or(Ok(()), |id| Err(format!("{id} is to be inserted, but the model has it already")))
}
