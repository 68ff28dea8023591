//! Compares values by what they lead to, whichever instances hold it, and so finds the values that differ.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::Change;
use super::facts::{FactSheet, attributes};
use crate::history::graph::{Graph, Node};
use crate::history::hash;
use crate::history::matching::{Matching, take_pairs};
use crate::history::term::Term;

/// How many changes are listed below one attribute of an element: a mesh can have millions.
const MOST_CHANGES: usize = 50;
/// A longer list is compared member by member, and shown by its length.
const LONGEST_LIST: usize = 6;
/// A longer path loses its middle.
const LONGEST_PATH: usize = 300;

pub(super) struct Descent<'a> {
    old: &'a Graph<'a>,
    new: &'a Graph<'a>,
    matching: &'a Matching,
    /// Pairs that need no further look.
    settled: FxHashSet<(Node, Node)>,
    /// Pairs in which some element has found changes.
    reported: FxHashSet<(Node, Node)>,
    pending: Vec<(String, Term, Term)>,
}

impl<'a> Descent<'a> {
    pub fn new(old: &'a Graph<'a>, new: &'a Graph<'a>, matching: &'a Matching) -> Self {
        Self { old, new, matching, settled: <_>::default(), reported: <_>::default(), pending: Vec::new() }
    }

    pub fn is_same(&self, a: Node, b: Node) -> bool {
        self.old.content(a) == self.new.content(b) && !self.old.is_cyclic(a) || self.settled.contains(&(a, b))
    }

    /// So that a changed solid is not listed again under its layer and its style.
    pub fn leave_out_what_was_seen(&mut self) {
        self.settled.extend(self.reported.drain());
    }

    /// The changes, and whether there are more.
    pub fn compare(&mut self, old: FactSheet, new: FactSheet) -> (Vec<Change>, bool) {
        let (mut changes, mut truncated) = (Vec::new(), false);
        for (path, olds, news) in side_by_side(old, new) {
            self.push_members(&path, olds, news);
            let (mut visited, start) = (FxHashSet::default(), changes.len());
            while let Some((path, x, y)) = self.pending.pop() {
                let Some(change) = self.step(path, x, y, &mut visited) else { continue };
                if changes.len() - start == MOST_CHANGES {
                    truncated = true;
                    self.pending.clear();
                } else {
                    changes.push(change);
                }
            }
            changes[start..]
                .sort_by_cached_key(|change| (change.path.clone(), change.old.to_string(), change.new.to_string()));
            if changes.len() == start { &mut self.settled } else { &mut self.reported }.extend(visited);
        }
        (changes, truncated)
    }

    fn step(&mut self, path: String, x: Term, y: Term, visited: &mut FxHashSet<(Node, Node)>) -> Option<Change> {
        let (old, new) = (self.old, self.new);
        let is_plain = |list: &[Term]| {
            list.len() <= LONGEST_LIST
                && list.iter().all(|term| term.members().is_empty() && term.references().is_empty())
        };
        let ends_here = |a, b| old.is_primary(a) || new.is_primary(b);
        match (&x, &y) {
            (&Term::Reference(a), &Term::Reference(b)) if ends_here(a, b) && old.mark(a) == new.mark(b) => return None,
            (&Term::Reference(a), &Term::Reference(b))
                if !ends_here(a, b) && old.class_name(a) == new.class_name(b) =>
            {
                if !self.is_same(a, b) && visited.insert((a, b)) {
                    for (name, olds, news) in side_by_side(attributes(old, a), attributes(new, b)) {
                        self.push_members(&below(&path, &name), olds, news);
                    }
                }
                return None;
            }
            (Term::Reference(_), _) | (_, Term::Reference(_)) => {}
            (Term::List(xs), Term::List(ys)) if xs.len() == ys.len() && !(is_plain(xs) && is_plain(ys)) => {
                let pairs =
                    xs.iter().zip(ys).enumerate().rev().filter(|(_, (x, y))| x != y || !x.references().is_empty());
                self.pending.extend(pairs.map(|(index, (x, y))| (format!("{path}[{index}]"), x.clone(), y.clone())));
                return None;
            }
            (Term::List(xs), Term::List(ys)) if xs.len() != ys.len() && !x.references().is_empty() => {
                self.push_members(&path, xs.clone(), ys.clone());
                return None;
            }
            (Term::Typed(s, xs), Term::Typed(t, ys)) if s == t && !x.references().is_empty() => {
                self.pending.push((path, Term::List(xs.clone()), Term::List(ys.clone())));
                return None;
            }
            _ if x.is_near(&y) => return None,
            _ => {}
        }
        let (before, after) = (shown(old, &x), shown(new, &y));
        let (before, after) =
            if before == after { (spelled_out(old, &x), spelled_out(new, &y)) } else { (before, after) };
        Some(Change { path, old: before, new: after })
    }

    /// Pairs the values of one path. What finds no partner is compared with nothing.
    fn push_members(&mut self, path: &str, mut olds: Vec<Term>, mut news: Vec<Term>) {
        let (old, new, matching) = (self.old, self.new, self.matching);
        let reference = Term::reference;
        let mut pairs = Vec::new();
        if olds.len() > 1 || news.len() > 1 {
            let mark = |g: &Graph<'_>, term: &Term| {
                Some(
                    reference(term)
                        .map_or_else(|| hash::text(&term.to_step(&|node| g.mark(node))), |node| g.mark(node)),
                )
            };
            let label = |g: &Graph<'_>, term: &Term| {
                reference(term).filter(|&node| !g.is_primary(node)).map(|node| g.own(node).label)
            };
            pairs = take_pairs((&mut olds, &mut news), |x| mark(old, x), |y| mark(new, y));
            pairs.extend(take_pairs(
                (&mut olds, &mut news),
                |x| Some(matching.new_of(reference(x)?)?.into()),
                |y| reference(y).map(u64::from),
            ));
            pairs.extend(take_pairs((&mut olds, &mut news), |x| label(old, x), |y| label(new, y)));
        }
        if olds.len() == 1 && news.len() == 1 {
            pairs.extend(olds.pop().zip(news.pop()));
        }
        pairs.extend(olds.into_iter().map(|x| (x, Term::Null)).chain(news.into_iter().map(|y| (Term::Null, y))));
        self.pending.extend(pairs.into_iter().map(|(x, y)| (path.to_owned(), x, y)));
    }
}

fn side_by_side(mut old: FactSheet, mut new: FactSheet) -> impl Iterator<Item = (String, Vec<Term>, Vec<Term>)> {
    let paths: BTreeSet<_> = old.keys().chain(new.keys()).cloned().collect();
    paths.into_iter().map(move |path| {
        let (olds, news) = (old.remove(&path).unwrap_or_default(), new.remove(&path).unwrap_or_default());
        (path, olds, news)
    })
}

fn below(path: &str, name: &str) -> String {
    if path.len() > LONGEST_PATH {
        format!("{}….{name}", &path[..path.floor_char_boundary(LONGEST_PATH)])
    } else {
        format!("{path}.{name}")
    }
}

/// A value as a reader wants it: without its data type, and with a name for an instance.
pub(in crate::history) fn shown(graph: &Graph<'_>, term: &Term) -> Value {
    match term {
        Term::Null => Value::Null,
        Term::Word(word) if word == ".T." || word == ".F." => json!(word == ".T."),
        Term::Word(word) => json!(word.trim_matches('.')),
        Term::Integer(number) => json!(number),
        Term::Real(bits) => json!(f64::from_bits(*bits)),
        Term::Text(text) => json!(text),
        Term::Reference(node) => {
            let name = graph.name(*node).map(|name| format!(" {name}")).unwrap_or_default();
            json!(format!("{}{name}", graph.class_name(*node)))
        }
        Term::Typed(_, inner) if inner.len() == 1 => shown(graph, &inner[0]),
        _ if term.members().len() > LONGEST_LIST => json!(format!("a list of {}", term.members().len())),
        _ => term.members().iter().map(|member| shown(graph, member)).collect(),
    }
}

/// For values that would be shown alike: with the GlobalId or the data type.
fn spelled_out(graph: &Graph<'_>, term: &Term) -> Value {
    match *term {
        Term::Reference(node) => {
            json!(format!("{} {}", graph.class_name(node), graph.global_id(node).unwrap_or_default()))
        }
        _ => json!(term.to_step(&|node| graph.model.id(graph.instance(node)))),
    }
}
