//! The orders in which children may come, as a finite automaton over the terms of a type.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

/// The most states that the content of one type may need.
pub(super) const MAX_STATES: usize = 5000;

/// A deterministic automaton that starts in state 0.
#[derive(Debug)]
pub(super) struct Automaton {
    states: Vec<State>,
}

#[derive(Debug)]
struct State {
    accepting: bool,
    /// A term, and the state that it leads to.
    edges: Vec<(usize, usize)>,
}

/// What is wrong in a sequence of terms; `at` is a place in it.
#[derive(Debug)]
pub(super) enum Mismatch {
    /// One of `choices` must be put in.
    Missing {
        at: usize,
        choices: Vec<usize>,
    },
    Surplus {
        at: usize,
    },
}

/// Accepts no children.
impl Default for Automaton {
    fn default() -> Self {
        Self { states: vec![State { accepting: true, edges: Vec::new() }] }
    }
}

impl Automaton {
    pub fn step(&self, state: usize, term: usize) -> Option<usize> {
        self.states[state].edges.iter().find(|edge| edge.0 == term).map(|edge| edge.1)
    }

    pub fn accepts(&self, terms: impl IntoIterator<Item = usize>) -> bool {
        terms
            .into_iter()
            .try_fold(0, |state, term| self.step(state, term))
            .is_some_and(|end| self.states[end].accepting)
    }

    pub fn faults(&self, terms: &[usize]) -> Vec<Mismatch> {
        let mut faults = Vec::new();
        let mut state = 0;
        for (at, &term) in terms.iter().enumerate() {
            let ready = self.fill(state, |state| self.step(state, term).is_some(), at, &mut faults);
            match ready.and_then(|ready| self.step(ready, term)) {
                Some(next) => state = next,
                None => faults.push(Mismatch::Surplus { at }),
            }
        }
        self.fill(state, |state| self.states[state].accepting, terms.len(), &mut faults);
        faults
    }

    /// Goes to the nearest state that is a `goal`, with a fault for each term that this takes.
    fn fill(&self, from: usize, goal: impl Fn(usize) -> bool, at: usize, faults: &mut Vec<Mismatch>) -> Option<usize> {
        let mut state = from;
        for left in (0..self.distance(from, &goal)?).rev() {
            let edges = self.states[state].edges.iter().filter(|edge| self.distance(edge.1, &goal) == Some(left));
            let (choices, targets): (Vec<_>, Vec<_>) = edges.copied().unzip();
            state = *targets.first()?;
            faults.push(Mismatch::Missing { at, choices });
        }
        Some(state)
    }

    fn distance(&self, from: usize, goal: &impl Fn(usize) -> bool) -> Option<usize> {
        if goal(from) {
            return Some(0);
        }
        let mut seen = vec![false; self.states.len()];
        let mut queue = VecDeque::from([(from, 0)]);
        while let Some((state, distance)) = queue.pop_front() {
            if goal(state) {
                return Some(distance);
            }
            let unseen = self.states[state].edges.iter().filter(|edge| !std::mem::replace(&mut seen[edge.1], true));
            queue.extend(unseen.map(|edge| (edge.1, distance + 1)));
        }
        None
    }
}

/// A nondeterministic automaton under construction. An edge without a term is free.
#[derive(Default)]
pub(super) struct Sketch {
    edges: Vec<Vec<(Option<usize>, usize)>>,
}

impl Sketch {
    pub fn is_too_large(&self) -> bool {
        self.edges.len() > MAX_STATES
    }

    pub fn state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    pub fn connect(&mut self, from: usize, term: Option<usize>, to: usize) {
        self.edges[from].push((term, to));
    }

    /// A new state that `term` leads to.
    pub fn after(&mut self, from: usize, term: Option<usize>) -> usize {
        let to = self.state();
        self.connect(from, term, to);
        to
    }

    /// The subset construction, from state 0 to `end`. Gives nothing past [`MAX_STATES`].
    pub fn finish(&self, end: usize) -> Option<Automaton> {
        let mut subsets = vec![self.closure(vec![0])];
        let mut numbers = FxHashMap::default();
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()).filter(|_| subsets.len() <= MAX_STATES) {
            let accepting = subset.contains(&end);
            let mut targets = BTreeMap::<usize, Vec<usize>>::new();
            for (term, to) in subset.iter().flat_map(|&state| &self.edges[state]).filter_map(|e| Some((e.0?, e.1))) {
                targets.entry(term).or_default().push(to);
            }
            let mut number = |subset| {
                *numbers.entry(subset).or_insert_with_key(|subset: &BTreeSet<usize>| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                })
            };
            let edges = targets.into_iter().map(|(term, to)| (term, number(self.closure(to)))).collect();
            states.push(State { accepting, edges });
        }
        (states.len() == subsets.len()).then_some(Automaton { states })
    }

    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(self.edges[state].iter().filter(|edge| edge.0.is_none()).map(|edge| edge.1));
            }
        }
        reached
    }
}
