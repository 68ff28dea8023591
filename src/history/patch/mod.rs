//! Exact, reversible patches, which apply to any renumbering of their base.

mod fit;
mod target;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use self::fit::Likeness;
use self::target::{Target, require_no_dangling, require_unique_ids};
use super::address::Addresses;
use super::delta::changed_pairs;
use super::edit::{self, Edit};
use super::graph::{Graph, Node};
use super::matching::Matching;
use super::term::{Term, minus};

const FORMAT: &str = "ids-lsp-patch";
const VERSION: u32 = 1;

/// Values are in STEP syntax, in which `#3` is the entry 3 of `nodes`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Patch {
    format: String,
    version: u32,
    schema: String,
    /// The old version and the new one. A patch need not have them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    models: Option<[Likeness; 2]>,
    nodes: Vec<Paths>,
    changed: Vec<Changed>,
    removed: Vec<Whole>,
    inserted: Vec<Whole>,
}

/// Where a node is in each version that has it.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Paths {
    old: Option<String>,
    new: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Changed {
    node: u32,
    attribute: String,
    /// `old` and `new` are the members that a set loses and gains.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    members: bool,
    old: String,
    new: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Whole {
    node: u32,
    instance: String,
}

impl Patch {
    pub fn new(old: &Graph<'_>, new: &Graph<'_>) -> Self {
        let (mut matching, (before, after)) =
            rayon::join(|| Matching::new(old, new), || (Addresses::new(old), Addresses::new(new)));
        let recast: Vec<_> = matching.pairs().filter(|&(a, b)| old.kind(a) != new.kind(b)).collect();
        recast.into_iter().for_each(|(a, _)| matching.separate(a));

        // One numbering for both versions, by rank, so that the text does not depend on the ids in the files.
        let count = old.len() as Node;
        let of_old = |a| before.rank(a);
        let of_new = |b| matching.old_of(b).map_or_else(|| count + after.rank(b), of_old);
        let mut sides = vec![(None, None); old.len() + new.len()];
        old.nodes().for_each(|a| sides[of_old(a) as usize].0 = Some(a));
        new.nodes().for_each(|b| sides[of_new(b) as usize].1 = Some(b));

        let (mut nodes, mut numbers, mut entries) = (Vec::new(), FxHashMap::default(), Vec::new());
        let mut entry = |node: Node| {
            *numbers.entry(node).or_insert_with(|| {
                let (a, b) = sides[node as usize];
                entries.push((a, b));
                nodes.push(Paths { old: a.map(|a| before.path(a)), new: b.map(|b| after.path(b)) });
                nodes.len() as u32 - 1
            })
        };
        // What the other version has at the path of a node that it lacks.
        let counterpart = |node: Node| match sides[node as usize] {
            (None, Some(b)) => before.resolve(&after.path(b)).map(of_old),
            (Some(a), None) => after.resolve(&before.path(a)).map(of_new),
            _ => Some(node),
        };
        let differing: FxHashSet<_> = changed_pairs(old, new, &matching).into_iter().collect();
        let (mut changed, mut removed, mut inserted) = (Vec::new(), Vec::new(), Vec::new());
        let [mut olds, mut news] = [Vec::new(), Vec::new()];
        for (node, &pair) in (0..).zip(&sides) {
            olds.extend(pair.0.filter(|_| pair.1.is_none()).map(|a| (a, None)));
            news.extend(pair.1.filter(|_| pair.0.is_none()).map(|b| (b, None)));
            let mut whole =
                |class, terms| Whole { node: entry(node), instance: text(edit::instance(class, terms), &mut entry) };
            match pair {
                (Some(a), None) => removed.push(whole(old.class_name(a), old.terms_as(a, of_old))),
                (None, Some(b)) => inserted.push(whole(new.class_name(b), new.terms_as(b, of_new))),
                (Some(a), Some(b)) if differing.contains(&(a, b)) => {
                    let terms = old.terms_as(a, of_old).into_iter().zip(new.terms_as(b, of_new)).enumerate();
                    for (position, (x, y)) in terms.filter(|(_, (x, y))| x != y) {
                        olds.push((a, Some(position)));
                        news.push((b, Some(position)));
                        let exchange = old.is_set(a, position).then(|| exchange(&x, &y, &counterpart)).flatten();
                        let (members, (x, y)) = (exchange.is_some(), exchange.unwrap_or((x, y)));
                        let (node, attribute) = (entry(node), old.attribute_name(a, position).into_owned());
                        changed.push(Changed {
                            node,
                            attribute,
                            members,
                            old: text(x, &mut entry),
                            new: text(y, &mut entry),
                        });
                    }
                }
                _ => {}
            }
        }
        let schema = old.model.schema().edition().to_owned();
        let patch =
            Self { format: FORMAT.into(), version: VERSION, schema, models: None, nodes, changed, removed, inserted };
        let (in_old, in_new): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let models = [
            Likeness::of(old, olds.into_iter(), &patch.anchors(&in_old)),
            Likeness::of(new, news.into_iter(), &patch.anchors(&in_new)),
        ];
        Self { models: Some(models), ..patch }
    }

    /// The nodes that it mentions and that both versions have, each with whether it is changed.
    /// `found` has the entries' nodes in one version.
    fn anchors(&self, found: &[Option<Node>]) -> Vec<(Node, bool)> {
        let changed: FxHashSet<_> = self.changed.iter().map(|change| change.node).collect();
        let shared = (0..).zip(found).zip(&self.nodes).filter(|(_, paths)| paths.old.is_some() && paths.new.is_some());
        shared.filter_map(|((entry, node), _)| Some(((*node)?, changed.contains(&entry)))).collect()
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        super::read_json(bytes, FORMAT, VERSION)
    }

    /// How many values it changes, and how many instances it removes and inserts.
    pub fn size(&self) -> [usize; 3] {
        [self.changed.len(), self.removed.len(), self.inserted.len()]
    }

    pub fn reversed(mut self) -> Self {
        self.nodes.iter_mut().for_each(|paths| std::mem::swap(&mut paths.old, &mut paths.new));
        self.changed.iter_mut().for_each(|change| std::mem::swap(&mut change.old, &mut change.new));
        self.models.iter_mut().for_each(|models| models.reverse());
        Self { removed: self.inserted, inserted: self.removed, ..self }
    }

    /// The text of the patched model, or why the patch does not fit. With `is_trusted`, it need not make sense.
    pub fn apply(&self, graph: &Graph<'_>, is_trusted: bool) -> Result<Vec<u8>, String> {
        let edition = graph.model.schema().edition();
        // A saved patch may name IFC4X1 or IFC4X2 by the version that they stand for.
        if ![edition, graph.model.version().name()].contains(&self.schema.as_str()) {
            return Err(format!("it is for {}, but the model is {edition}", self.schema));
        }
        let [is_old, is_new] = [0, 1].map(|at| self.models.as_ref().is_some_and(|models| models[at].is(graph)));
        if is_new && !is_old {
            return Err("the model is its new version already".into());
        }
        let addresses = Addresses::new(graph);
        let resolve = |paths: &Paths| {
            let found =
                |path: &String| addresses.resolve(path).ok_or_else(|| format!("{path} is missing or has other values"));
            paths.old.as_ref().map(found).transpose()
        };
        let mut nodes: Vec<_> = self.nodes.iter().map(resolve).collect::<Result<_, _>>()?;
        for (whole, node) in self.inserted.iter().zip(graph.len() as Node..) {
            let vacant = nodes.get_mut(whole.node as usize).filter(|entry| entry.is_none());
            *vacant.ok_or_else(|| format!("node {} cannot be inserted", whole.node))? = Some(node);
        }
        let target = Target { patch: self, graph, addresses: &addresses, nodes };
        let mut edit = Edit::default();
        for whole in &self.removed {
            edit.removed.insert(target.removable(whole)?);
        }
        for change in &self.changed {
            let (node, position, term) = target.changed(change)?;
            edit.changed.entry(node).or_default().insert(position, term);
        }
        edit.inserted = self.inserted.iter().map(|whole| target.instance(whole)).collect::<Result<_, _>>()?;
        require_no_dangling(&edit, graph, &addresses)?;
        require_unique_ids(&edit, graph, &addresses, self)?;
        if !is_old && !is_trusted {
            let way_out = |cause| format!("{cause} (--force applies it all the same)");
            fit::require_no_twin(graph, &edit, &|node| target.in_model(node).is_some()).map_err(way_out)?;
            if let Some([old, new]) = &self.models {
                let paths = self.nodes.iter().flat_map(|paths| [&paths.old, &paths.new]).flatten();
                if paths.into_iter().any(|path| path.contains(":IfcLocalPlacement")) {
                    old.require_map(graph, new).map_err(way_out)?;
                }
                old.require_frames(graph, &self.anchors(&target.nodes)).map_err(way_out)?;
            }
            fit::require_sense(graph, &edit, self.models.as_ref().map(|[_, new]| new)).map_err(way_out)?;
        }
        Ok(edit.write(graph))
    }
}

/// What a set loses and gains. None if a kept member is like one of those, so that `apply` would refuse it.
fn exchange(old: &Term, new: &Term, counterpart: &impl Fn(Node) -> Option<Node>) -> Option<(Term, Term)> {
    let (Term::List(old), Term::List(new)) = (old, new) else { return None };
    let (lost, gained) = (minus(old, new), minus(new, old));
    let kept = minus(old, &lost);
    (!has_any(&kept, &gained, counterpart) && !has_any(&kept, &lost, counterpart))
        .then_some((Term::List(lost), Term::List(gained)))
}

/// Whether the sorted `members` have one of the `gained` ones, whose references `find` looks up.
fn has_any(members: &[Term], gained: &[Term], find: &impl Fn(Node) -> Option<Node>) -> bool {
    let found =
        |member: &Term| member.reference().map_or_else(|| Some(member.clone()), |node| find(node).map(Term::Reference));
    gained.iter().filter_map(found).any(|member| member != Term::Null && members.binary_search(&member).is_ok())
}

fn text(term: Term, entry: &mut impl FnMut(Node) -> u32) -> String {
    term.map_links(entry).to_step(&u64::from)
}
