//! What changed between two versions, element by element, for people to read.

mod facts;
mod walk;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use self::facts::Facts;
pub(super) use self::facts::role;
use self::walk::Descent;
pub(super) use self::walk::shown;
use super::delta::changed_pairs;
use super::graph::{Graph, Node};
use super::matching::{Matching, take_pairs};
use super::term::Term;
use crate::ifc::{InstanceId, Model};

#[derive(Debug, Serialize)]
pub(crate) struct Diff {
    pub added: Vec<Element>,
    pub removed: Vec<Element>,
    pub changed: Vec<Element>,
    /// What belongs to no element: styles, layers, the properties of materials.
    pub resources: Vec<Resource>,
    pub folded: Folded,
    /// How many objects are in both versions.
    pub paired: usize,
    /// The openings and parts of each element of the new version, with what they are called.
    #[serde(skip)]
    parts: FxHashMap<Node, Vec<(&'static str, Node)>>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Element {
    pub global_id: Option<String>,
    pub class: String,
    pub name: Option<String>,
    pub storey: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
    /// An attribute has more changes than are listed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub truncated: bool,
    /// In the new version, unless it is removed.
    #[serde(skip)]
    pub instance: InstanceId,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Change {
    pub path: String,
    pub old: serde_json::Value,
    pub new: serde_json::Value,
}

#[derive(Debug, Serialize)]
pub(crate) struct Resource {
    /// "added", "removed" or "changed".
    pub status: &'static str,
    #[serde(flatten)]
    pub element: Element,
}

/// Differences that say nothing about the building.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Folded {
    pub regenerated_ids: usize,
    pub owner_history: usize,
    pub noise: usize,
}

impl Diff {
    pub fn new(old: &Graph<'_>, new: &Graph<'_>, matching: &Matching) -> Self {
        let (((mut before, mut after), (old_tops, new_tops)), folded) = rayon::join(
            || rayon::join(|| (Facts::new(old), Facts::new(new)), || differing_tops(old, new, matching)),
            || Folded::new(old, new, matching),
        );
        let mut walk = Descent::new(old, new, matching);
        let pairs: Vec<_> = matching.pairs().filter(|&(a, _)| old.is_primary(a)).collect();
        let touched = |g: &Graph<'_>, tops: &[Node]| -> FxHashSet<Node> {
            let hosts = tops.iter().filter_map(|&top| Some(facts::host(g, top)?.0));
            tops.iter().flat_map(|&top| facts::subjects(g, top)).chain(hosts).collect()
        };
        let (old_touched, new_touched) = (touched(old, &old_tops), touched(new, &new_tops));
        let mut changed = Vec::new();
        for &(a, b) in &pairs {
            if !walk.is_same(a, b) || old_touched.contains(&a) || new_touched.contains(&b) {
                let (changes, truncated) = walk.compare(before.of(a), after.of(b));
                changed.extend((!changes.is_empty()).then(|| Element { changes, truncated, ..after.element(b) }));
            }
        }
        walk.leave_out_what_was_seen();
        let mut resources = Vec::new();
        for a in old_tops.into_iter().filter(|&top| is_resource(old, top)) {
            let Some(b) = matching.new_of(a) else {
                resources.push(Resource { status: "removed", element: before.element(a) });
                continue;
            };
            let (changes, truncated) = walk.compare(before.of(a), after.of(b));
            let element = Element { changes, truncated, ..after.element(b) };
            resources.extend((!element.changes.is_empty()).then_some(Resource { status: "changed", element }));
        }
        let fresh = new_tops.into_iter().filter(|&top| is_resource(new, top) && matching.old_of(top).is_none());
        resources.extend(fresh.map(|top| Resource { status: "added", element: after.element(top) }));
        resources.sort_by(|a, b| (a.status, a.element.order()).cmp(&(b.status, b.element.order())));
        let added = new.primaries().filter(|&b| matching.old_of(b).is_none()).map(|b| after.element(b)).collect();
        let removed = old.primaries().filter(|&a| matching.new_of(a).is_none()).map(|a| before.element(a)).collect();
        let [added, removed, changed] = [added, removed, changed].map(|mut elements: Vec<Element>| {
            elements.sort_by(|a, b| a.order().cmp(&b.order()));
            elements
        });
        Self { added, removed, changed, resources, folded, paired: pairs.len(), parts: after.parts }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty() && self.resources.is_empty()
    }

    /// Whether half the objects or more of both versions found no partner, as when an exporter makes new GlobalIds.
    pub fn pairs_few(&self) -> bool {
        self.added.len().min(self.removed.len()) >= self.paired.max(1)
    }

    /// Looks up the changes of an object of the new version, followed by those of its type, its openings and its parts.
    pub fn causes<'a>(&'a self, new: &'a Model) -> impl Fn(InstanceId) -> Vec<Change> + 'a {
        let by_instance: FxHashMap<_, _> =
            self.changed.iter().map(|element| (element.instance, &element.changes)).collect();
        let with_type = move |instance| {
            let of = |instance: Option<InstanceId>| {
                instance.and_then(|one| by_instance.get(&one).copied()).into_iter().flatten().cloned()
            };
            let inherited =
                of(new.type_of(instance)).map(|change| Change { path: format!("Type.{}", change.path), ..change });
            of(Some(instance)).chain(inherited).collect::<Vec<_>>()
        };
        move |instance| {
            let (mut changes, whole) = (with_type(instance), instance.index() as Node);
            let (mut stack, mut seen) = (vec![whole], FxHashSet::from_iter([whole]));
            while let Some(host) = stack.pop() {
                for &(role, node) in self.parts.get(&host).into_iter().flatten().filter(|(_, node)| seen.insert(*node))
                {
                    let part = InstanceId::at(node);
                    let name = new.name(part).unwrap_or(new.class_name(part).into());
                    // That a part moved with its whole has been said.
                    let own = with_type(part).into_iter().filter(|change| !change.path.contains("PlacementRelTo."));
                    changes
                        .extend(own.map(|change| Change { path: format!("{role}.{name}.{}", change.path), ..change }));
                    stack.push(node);
                }
            }
            changes
        }
    }
}

impl Element {
    pub(super) fn of(model: &Model, instance: InstanceId) -> Self {
        Self {
            global_id: model.text(instance, "GlobalId").map(Cow::into_owned),
            class: model.class_name(instance).to_owned(),
            name: model.name(instance).map(Cow::into_owned),
            storey: None,
            changes: Vec::new(),
            truncated: false,
            instance,
        }
    }

    fn order(&self) -> impl Ord {
        (&self.storey, &self.class, &self.name, &self.global_id)
    }
}

/// The tops of each version that have no equal in the other.
fn differing_tops(old: &Graph<'_>, new: &Graph<'_>, matching: &Matching) -> (Vec<Node>, Vec<Node>) {
    let is_same = |a, b| old.content(a) == new.content(b) && !old.is_cyclic(a);
    let mut olds =
        old.nodes().filter(|&a| old.is_top(a) && !matching.new_of(a).is_some_and(|b| is_same(a, b))).collect();
    let mut news =
        new.nodes().filter(|&b| new.is_top(b) && !matching.old_of(b).is_some_and(|a| is_same(a, b))).collect();
    // The style of an item that two elements now share, or no longer share, has moved but not changed.
    let stray =
        |g: &Graph<'_>, top, partner: Option<Node>| (partner.is_none() && !g.is_cyclic(top)).then(|| g.content(top));
    take_pairs((&mut olds, &mut news), |&a| stray(old, a, matching.new_of(a)), |&b| stray(new, b, matching.old_of(b)));
    (olds, news)
}

fn is_resource(graph: &Graph<'_>, top: Node) -> bool {
    !graph.class(top).is_clerical && facts::subjects(graph, top).is_empty()
}

impl Folded {
    fn new(old: &Graph<'_>, new: &Graph<'_>, matching: &Matching) -> Self {
        let mut folded = Self::default();
        for (a, b) in changed_pairs(old, new, matching) {
            let class = old.class(a);
            let terms =
                old.terms_as(a, |a| matching.new_of(a).unwrap_or(Node::MAX)).into_iter().zip(new.terms_as(b, |b| b));
            for (position, (x, y)) in terms.enumerate().filter(|(_, (x, y)): &(usize, (Term, Term))| x != y) {
                match position {
                    0 if class.is_rooted => folded.regenerated_ids += 1,
                    _ if class.is_clerical || class.is_rooted && position == 1 => folded.owner_history += 1,
                    _ => folded.noise += usize::from(x.is_near(&y)),
                }
            }
        }
        folded
    }
}
