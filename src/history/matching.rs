//! Pairs the nodes of two versions. A poor pairing makes a patch larger, but never wrong.

use super::graph::{Edge, Graph, Holding, Node};
use super::hash::{self, mix};
use crate::ifc::InstanceId;

const NONE: Node = Node::MAX;
/// So many keys are worth a second thread.
const MANY: usize = 4096;

/// For each node of one version, its partner in the other.
pub(crate) struct Matching {
    forward: Vec<Node>,
    backward: Vec<Node>,
}

impl Matching {
    pub fn new(old: &Graph<'_>, new: &Graph<'_>) -> Self {
        let pairs = Self { forward: vec![NONE; old.len()], backward: vec![NONE; new.len()] };
        let mut matcher = Matcher { old, new, pairs, fresh: Vec::new(), doubtful: Vec::new() };
        matcher.pair_rooted();
        matcher.pair_tops();
        matcher.pair_idle();
        matcher.pairs
    }

    pub(super) fn new_of(&self, old: Node) -> Option<Node> {
        Some(self.forward[old as usize]).filter(|&node| node != NONE)
    }

    pub(super) fn old_of(&self, new: Node) -> Option<Node> {
        Some(self.backward[new as usize]).filter(|&node| node != NONE)
    }

    pub fn in_new(&self, old: InstanceId) -> Option<InstanceId> {
        self.new_of(old.index() as Node).map(InstanceId::at)
    }

    pub fn in_old(&self, new: InstanceId) -> Option<InstanceId> {
        self.old_of(new.index() as Node).map(InstanceId::at)
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (Node, Node)> {
        (0..).zip(self.forward.iter().copied()).filter(|&(_, new)| new != NONE)
    }

    pub(super) fn separate(&mut self, old: Node) {
        if let Some(new) = self.new_of(old) {
            (self.forward[old as usize], self.backward[new as usize]) = (NONE, NONE);
        }
    }
}

/// Takes the items with equal keys out of both lists, pairing them in their order.
pub(super) fn take_pairs<T: Sync>(
    (olds, news): (&mut Vec<T>, &mut Vec<T>),
    old_key: impl Fn(&T) -> Option<u64> + Sync,
    new_key: impl Fn(&T) -> Option<u64> + Sync,
) -> Vec<(T, T)> {
    if olds.is_empty() || news.is_empty() {
        return Vec::new();
    }
    fn keyed<T>(items: &[T], key: impl Fn(&T) -> Option<u64>) -> Vec<(u64, usize)> {
        let mut keys: Vec<_> = items.iter().enumerate().filter_map(|(index, item)| Some((key(item)?, index))).collect();
        keys.sort_unstable();
        keys
    }
    let (of_olds, of_news) = (|| keyed(olds, &old_key), || keyed(news, &new_key));
    let (own, others) = if olds.len() > MANY { rayon::join(of_olds, of_news) } else { (of_olds(), of_news()) };
    let mut others = others.into_iter().peekable();
    let partner = |(key, old): (u64, usize)| {
        while others.next_if(|other| other.0 < key).is_some() {}
        others.next_if(|other| other.0 == key).map(|(_, new)| (old, new))
    };
    let mut places: Vec<_> = own.into_iter().filter_map(partner).collect();
    places.sort_unstable();
    let [mut a, mut b] = [&mut *olds, &mut *news].map(|items| items.drain(..).map(Some).collect::<Vec<_>>());
    let pairs = places.into_iter().filter_map(|(old, new)| a[old].take().zip(b[new].take())).collect();
    olds.extend(a.into_iter().flatten());
    news.extend(b.into_iter().flatten());
    pairs
}

type Key = fn(&Graph<'_>, Node) -> u64;

const COLOUR: Key = |g, node| g.colour(node);
const CONTENT: Key = |g, node| g.content(node);
const LABEL: Key = |g, node| g.own(node).label;
const CLASS: Key = |g, node| hash::text(g.class_name(node));
/// Tells equal items apart by their styles. What has many referrers or edges is shared, and tells nothing.
const STYLED: Key = |g, node| {
    let referrers = Some(g.referrers(node)).filter(|referrers| referrers.len() <= 8).unwrap_or_default();
    let styles = referrers.iter().filter(|&&top| g.is_top(top) && g.edges(top).len() <= 8);
    styles.map(|&top| g.content(top)).fold(g.content(node), u64::wrapping_add)
};

struct Matcher<'a> {
    old: &'a Graph<'a>,
    new: &'a Graph<'a>,
    pairs: Matching,
    /// Pairs whose children have not been looked at.
    fresh: Vec<(Node, Node)>,
    /// Children that differ. They wait for the equal ones, so that a shared point stays with its equal.
    doubtful: Vec<(Node, Node)>,
}

impl Matcher<'_> {
    fn pair_rooted(&mut self) {
        let (old, new) = (self.old, self.new);
        let rooted = |g: &Graph<'_>| g.nodes().filter(|&node| g.class(node).is_rooted).collect::<Vec<_>>();
        let id = |g: &Graph<'_>, node| match g.is_primary(node) {
            true => Some(g.mark(node)),
            false => Some(mix(hash::text(&g.global_id(node)?), hash::text(g.class_name(node)))),
        };
        let (mut olds, mut news) = rayon::join(|| rooted(old), || rooted(new));
        // Likeness only decides among nodes that wrongly share an id.
        for likeness in [COLOUR, CONTENT, |_, _| 0] {
            let key = |g: &Graph<'_>, node| Some(mix(id(g, node)?, likeness(g, node)));
            take_pairs((&mut olds, &mut news), |&a| key(old, a), |&b| key(new, b))
                .into_iter()
                .for_each(|pair| self.pair(pair));
        }
        self.descend();
    }

    fn pair_tops(&mut self) {
        let (old, new) = (self.old, self.new);
        let tops = |g: &Graph<'_>| g.nodes().filter(|&node| g.is_top(node)).collect::<Vec<_>>();
        let (mut olds, mut news) = rayon::join(|| tops(old), || tops(new));
        // From the surest sign to the weakest: what is compared, whether that is all of it, whether members count.
        let passes = [
            (COLOUR, true, true),
            (CONTENT, true, true),
            (LABEL, false, true),
            (LABEL, false, false),
            (CLASS, false, true),
        ];
        for (likeness, is_equal, with_members) in passes {
            olds.retain(|&node| self.pairs.new_of(node).is_none());
            news.retain(|&node| self.pairs.old_of(node).is_none());
            let key = |g: &Graph<'_>, node, partner: &dyn Fn(Node) -> Option<Node>| {
                let (neighbours, is_anchored) = neighbours(g, node, partner, with_members)?;
                let is_named = || !g.class(node).is_relationship && g.name(node).is_some();
                (is_equal || is_anchored || !with_members && is_named()).then(|| mix(likeness(g, node), neighbours))
            };
            let found = take_pairs(
                (&mut olds, &mut news),
                |&a| key(old, a, &|child| self.pairs.new_of(child)),
                |&b| key(new, b, &|child| self.pairs.old_of(child).map(|_| child)),
            );
            found.into_iter().for_each(|pair| self.pair(pair));
            self.descend();
        }
    }

    /// A material that one version uses and the other only lists is still one material.
    fn pair_idle(&mut self) {
        let (old, new) = (self.old, self.new);
        let named =
            |g: &Graph<'_>, node| g.class(node).is_common && !g.class(node).is_clerical && g.name(node).is_some();
        let mut olds = old.nodes().filter(|&a| self.pairs.new_of(a).is_none() && named(old, a)).collect();
        let mut news = new.nodes().filter(|&b| self.pairs.old_of(b).is_none() && named(new, b)).collect();
        let found = take_pairs((&mut olds, &mut news), |&a| Some(old.content(a)), |&b| Some(new.content(b)));
        found.into_iter().for_each(|pair| self.pair(pair));
        self.descend();
    }

    fn pair(&mut self, (a, b): (Node, Node)) {
        if self.pairs.new_of(a).is_none() && self.pairs.old_of(b).is_none() {
            (self.pairs.forward[a as usize], self.pairs.backward[b as usize]) = (b, a);
            self.fresh.push((a, b));
        }
    }

    fn descend(&mut self) {
        let (old, new) = (self.old, self.new);
        while !self.fresh.is_empty() {
            while let Some((a, b)) = self.fresh.pop() {
                for olds in old.edge_groups(a) {
                    self.pair_children((a, b), olds, new.edges_at(b, olds[0].attribute));
                }
            }
            std::mem::take(&mut self.doubtful).into_iter().for_each(|pair| self.pair(pair));
        }
    }

    fn pair_children(&mut self, (a, b): (Node, Node), olds: &[Edge], news: &[Edge]) {
        let (old, new) = (self.old, self.new);
        // What an object owns is paired through that object, not through a layer or style that mentions it.
        let is_open = |g: &Graph<'_>, parent, child| !g.is_primary(child) && (g.is_owned(parent) || !g.is_owned(child));
        let is_same_list = olds[0].holding == Holding::Listed && old.content(a) == new.content(b);
        if olds.len() == 1 && news.len() == 1 || is_same_list {
            let open = olds.iter().zip(news).filter(|(x, y)| is_open(old, a, x.to) && is_open(new, b, y.to));
            return open.for_each(|(x, y)| self.offer((x.to, y.to)));
        }
        let mut olds =
            olds.iter().map(|e| e.to).filter(|&x| is_open(old, a, x) && self.pairs.new_of(x).is_none()).collect();
        let mut news =
            news.iter().map(|e| e.to).filter(|&y| is_open(new, b, y) && self.pairs.old_of(y).is_none()).collect();
        for key in [COLOUR, STYLED, CONTENT, LABEL] {
            let found = take_pairs((&mut olds, &mut news), |&x| Some(key(old, x)), |&y| Some(key(new, y)));
            found.into_iter().for_each(|pair| self.offer(pair));
        }
    }

    fn offer(&mut self, (a, b): (Node, Node)) {
        if self.old.content(a) == self.new.content(b) {
            self.pair((a, b));
        } else if self.old.own(a).label == self.new.own(b).label {
            self.doubtful.push((a, b));
        }
    }
}

/// A hash of what a node refers to, and whether any of that is paired. None if it hangs on an object that is not.
fn neighbours(
    g: &Graph<'_>,
    node: Node,
    partner: &dyn Fn(Node) -> Option<Node>,
    with_members: bool,
) -> Option<(u64, bool)> {
    let (mut sum, mut is_anchored) = (0_u64, false);
    for edge in
        g.edges(node).iter().filter(|e| e.holding == Holding::Single || with_members && e.holding != Holding::History)
    {
        let hash = match partner(edge.to) {
            Some(partner) => {
                is_anchored = true;
                partner.into()
            }
            None if !g.is_owned(edge.to) => g.own(edge.to).label,
            None if edge.holding == Holding::Single => return None,
            None => g.mark(edge.to),
        };
        sum = sum.wrapping_add(mix(hash, edge.attribute.into()));
    }
    Some((sum, is_anchored))
}
