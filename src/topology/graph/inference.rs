//! The part of OWL RL that BOT needs, run to a fixpoint. Each new triple is joined once with those known so far.

use oxigraph::model::{NamedOrBlankNode, Term, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Graph, OWL, RDF, RDFS, iri};
use crate::text::MAX_NESTING;

const AXIOMS: &str = include_str!("../../../schemas/bot-axioms.ttl");

type Id = usize;
type Fact = [Id; 3];

/// Triples of numbered terms, with an index for each way in which rules look them up.
#[derive(Default)]
struct Store {
    terms: Vec<Term>,
    ids: FxHashMap<Term, Id>,
    /// In the order in which they became known.
    facts: Vec<Fact>,
    known: FxHashSet<Fact>,
    objects: FxHashMap<[Id; 2], Vec<Id>>,
    subjects: FxHashMap<[Id; 2], Vec<Id>>,
}

impl Store {
    fn id(&mut self, term: impl Into<Term>) -> Id {
        *self.ids.entry(term.into()).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.terms.len() - 1
        })
    }

    fn add(&mut self, fact @ [subject, predicate, object]: Fact) {
        let is_triple = !self.terms[subject].is_literal() && self.terms[predicate].is_named_node();
        if is_triple && self.known.insert(fact) {
            self.facts.push(fact);
            self.objects.entry([subject, predicate]).or_default().push(object);
            self.subjects.entry([predicate, object]).or_default().push(subject);
        }
    }

    fn add_all(&mut self, triples: Vec<Triple>) {
        for Triple { subject, predicate, object } in triples {
            let fact = [self.id(subject), self.id(predicate), self.id(object)];
            self.add(fact);
        }
    }

    fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + Clone {
        self.objects.get(&[subject, predicate]).into_iter().flatten().copied()
    }

    fn subjects(&self, predicate: Id, object: Id) -> impl Iterator<Item = Id> + Clone {
        self.subjects.get(&[predicate, object]).into_iter().flatten().copied()
    }

    /// What a symmetric predicate links with a term.
    fn either(&self, term: Id, predicate: Id) -> impl Iterator<Item = Id> {
        self.objects(term, predicate).chain(self.subjects(predicate, term))
    }

    fn triple(&self, [subject, predicate, object]: Fact) -> Option<Triple> {
        let subject = NamedOrBlankNode::try_from(self.terms[subject].clone()).ok()?;
        let Term::NamedNode(predicate) = self.terms[predicate].clone() else { return None };
        Some(Triple::new(subject, predicate, self.terms[object].clone()))
    }
}

/// The terms that rules are about.
struct Words {
    kind: Id,
    list: [Id; 2],
    sub_class: Id,
    sub_property: Id,
    domain: Id,
    range: Id,
    same_class: Id,
    same_property: Id,
    inverse: Id,
    symmetric: Id,
    transitive: Id,
    chain: Id,
    on_property: Id,
    has_value: Id,
    disjoint: [Id; 2],
}

impl Words {
    fn new(store: &mut Store) -> Self {
        let mut word = |namespace, name| store.id(iri(namespace, name));
        Self {
            kind: word(RDF, "type"),
            list: [word(RDF, "first"), word(RDF, "rest")],
            sub_class: word(RDFS, "subClassOf"),
            sub_property: word(RDFS, "subPropertyOf"),
            domain: word(RDFS, "domain"),
            range: word(RDFS, "range"),
            same_class: word(OWL, "equivalentClass"),
            same_property: word(OWL, "equivalentProperty"),
            inverse: word(OWL, "inverseOf"),
            symmetric: word(OWL, "SymmetricProperty"),
            transitive: word(OWL, "TransitiveProperty"),
            chain: word(OWL, "propertyChainAxiom"),
            on_property: word(OWL, "onProperty"),
            has_value: word(OWL, "hasValue"),
            disjoint: [word(OWL, "disjointWith"), word(OWL, "propertyDisjointWith")],
        }
    }

    /// Each property with the chain of properties that implies it. A transitive one is implied by itself twice.
    fn chains(&self, store: &Store) -> Vec<(Id, Vec<Id>)> {
        let [first, rest] = self.list;
        let members = |list: Id| {
            let cells = std::iter::successors(Some(list), |&cell| store.objects(cell, rest).next()).take(MAX_NESTING);
            cells.filter_map(|cell| store.objects(cell, first).next()).collect()
        };
        let declared = store
            .facts
            .iter()
            .filter(|fact| fact[1] == self.chain)
            .map(|&[property, _, list]| (property, members(list)));
        declared
            .chain(store.subjects(self.kind, self.transitive).map(|property| (property, vec![property; 2])))
            .collect()
    }

    /// Whether a fact says something about classes or properties, and so can make old facts imply more.
    fn is_axiom(&self, [_, predicate, object]: Fact) -> bool {
        let Self {
            sub_class,
            sub_property,
            domain,
            range,
            same_class,
            same_property,
            inverse,
            chain,
            on_property,
            has_value,
            ..
        } = *self;
        [sub_class, sub_property, domain, range, same_class, same_property, inverse, chain, on_property, has_value]
            .contains(&predicate)
            || predicate == self.kind && [self.symmetric, self.transitive].contains(&object)
    }

    fn consequences(&self, store: &Store, chains: &[(Id, Vec<Id>)], [s, p, o]: Fact) -> Vec<Fact> {
        let mut new = Vec::new();
        new.extend(
            store.objects(p, self.sub_property).chain(store.either(p, self.same_property)).map(|wider| [s, wider, o]),
        );
        new.extend(store.objects(p, self.domain).map(|class| [s, self.kind, class]));
        new.extend(store.objects(p, self.range).map(|class| [o, self.kind, class]));
        new.extend(store.either(p, self.inverse).map(|inverse| [o, inverse, s]));
        new.extend(store.known.contains(&[p, self.kind, self.symmetric]).then_some([o, p, s]));
        let restrictions =
            store.subjects(self.has_value, o).filter(|&class| store.known.contains(&[class, self.on_property, p]));
        new.extend(restrictions.map(|class| [s, self.kind, class]));
        if p == self.kind {
            new.extend(
                store.objects(o, self.sub_class).chain(store.either(o, self.same_class)).map(|wider| [s, p, wider]),
            );
            new.extend(
                store
                    .objects(o, self.on_property)
                    .flat_map(|on| store.objects(o, self.has_value).map(move |value| [s, on, value])),
            );
        }
        for (implied, chain) in chains {
            for position in (0..chain.len()).filter(|&position| chain[position] == p) {
                let starts = chain[..position]
                    .iter()
                    .rev()
                    .fold(vec![s], |ends, &step| spread(ends, |end| store.subjects(step, end)));
                let ends = chain[position + 1..]
                    .iter()
                    .fold(vec![o], |ends, &step| spread(ends, |end| store.objects(end, step)));
                new.extend(starts.iter().flat_map(|&start| ends.iter().map(move |&end| [start, *implied, end])));
            }
        }
        new
    }

    fn clashes(&self, store: &Store) -> Vec<String> {
        let ([classes, properties], term) = (self.disjoint, |id: Id| &store.terms[id]);
        let mut clashes = Vec::new();
        for &[s, p, o] in &store.facts {
            let other_classes = store
                .either(o, classes)
                .filter(|&other| p == self.kind && o < other && store.known.contains(&[s, p, other]));
            clashes
                .extend(other_classes.map(|other| format!("{} is both a {} and a {}", term(s), term(o), term(other))));
            let others = store.either(p, properties).filter(|&other| p < other && store.known.contains(&[s, other, o]));
            clashes.extend(
                others.map(|other| format!("{} has {} by both {} and {}", term(s), term(o), term(p), term(other))),
            );
        }
        clashes.sort();
        clashes.dedup();
        clashes
    }
}

/// One step from each of some terms.
fn spread<I: Iterator<Item = Id>>(from: Vec<Id>, step: impl Fn(Id) -> I) -> Vec<Id> {
    let mut reached: Vec<Id> = from.into_iter().flat_map(step).collect();
    reached.sort_unstable();
    reached.dedup();
    reached
}

impl Graph {
    /// Adds all that follows from the graph and BOT's axioms. Returns what contradicts a disjointness.
    pub fn infer(&mut self) -> Vec<String> {
        let (mut store, mut axioms) = (Store::default(), Self::default());
        axioms.add_turtle(AXIOMS).expect("the built-in axioms are sound Turtle");
        let words = Words::new(&mut store);
        store.add_all(axioms.0);
        let built_in = store.facts.len();
        store.add_all(std::mem::take(&mut self.0));
        // An axiom that is itself inferred needs another pass over all facts, which is rare.
        loop {
            let (chains, given, mut next) = (words.chains(&store), store.facts.len(), 0);
            while let Some(&fact) = store.facts.get(next) {
                words.consequences(&store, &chains, fact).into_iter().for_each(|implied| store.add(implied));
                next += 1;
            }
            if !store.facts[given..].iter().any(|&fact| words.is_axiom(fact)) {
                break;
            }
        }
        self.0 = store.facts[built_in..].iter().filter_map(|&fact| store.triple(fact)).collect();
        words.clashes(&store)
    }
}
