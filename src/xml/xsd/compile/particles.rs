//! Sequences, choices and the like, compiled to an automaton.

use roxmltree::Node;

use super::{Compiler, Result, fail, kind, parts, target_namespace, unsupported};
use crate::xml::xsd::automaton::{Automaton, MAX_STATES, Sketch};
use crate::xml::xsd::{Term, Wildcard};

/// An `xs:all` needs a state for each subset of its elements.
const MAX_ALL: usize = 12;

#[derive(Default)]
struct ContentModel {
    terms: Vec<Term>,
    sketch: Sketch,
}

// Each method adds the paths of one construct from the state `from`, and returns the state where they end.
impl<'a> Compiler<'a> {
    pub(super) fn content_model(&mut self, owner: Node, particles: &[Node<'a, 'a>]) -> Result<(Vec<Term>, Automaton)> {
        let mut model = ContentModel::default();
        let start = model.sketch.state();
        let end = particles.iter().try_fold(start, |from, &particle| self.repeated(particle, from, &mut model))?;
        model.sketch.finish(end).map_or_else(|| too_large(owner), |order| Ok((model.terms, order)))
    }

    fn repeated(&mut self, node: Node<'a, 'a>, from: usize, model: &mut ContentModel) -> Result<usize> {
        let min = occurs(node, "minOccurs")?;
        let mut state = (0..min).try_fold(from, |state, _| self.once(node, state, model))?;
        if node.attribute("maxOccurs") == Some("unbounded") {
            let hub = model.sketch.after(state, None);
            let end = self.once(node, hub, model)?;
            model.sketch.connect(end, None, hub);
            return Ok(model.sketch.after(hub, None));
        }
        let end = model.sketch.after(state, None);
        for _ in min..occurs(node, "maxOccurs")? {
            state = self.once(node, state, model)?;
            model.sketch.connect(state, None, end);
        }
        Ok(end)
    }

    fn once(&mut self, node: Node<'a, 'a>, from: usize, model: &mut ContentModel) -> Result<usize> {
        if model.sketch.is_too_large() {
            return too_large(node);
        }
        self.nested(node, |compiler| match kind(node) {
            "element" | "any" => {
                let term = compiler.term(node, model)?;
                Ok(model.sketch.after(from, Some(term)))
            }
            "sequence" | "group" => {
                parts(compiler.referent(node)?).try_fold(from, |at, part| compiler.repeated(part, at, model))
            }
            "choice" => {
                let end = model.sketch.state();
                for part in parts(node) {
                    let state = compiler.repeated(part, from, model)?;
                    model.sketch.connect(state, None, end);
                }
                Ok(end)
            }
            "all" => compiler.all(node, from, model),
            _ => unsupported(node),
        })
    }

    fn all(&mut self, node: Node<'a, 'a>, from: usize, model: &mut ContentModel) -> Result<usize> {
        let members = parts(node).map(|part| Ok((self.term(part, model)?, occurs(part, "minOccurs")? > 0)));
        let members: Vec<(usize, bool)> = members.collect::<Result<_>>()?;
        if members.len() > MAX_ALL {
            return fail(node, format!("an xs:all with more than {MAX_ALL} elements is not supported"));
        }
        let states: Vec<usize> = (0..1 << members.len()).map(|_| model.sketch.state()).collect();
        model.sketch.connect(from, None, states[0]);
        let end = model.sketch.state();
        for (seen, &state) in states.iter().enumerate() {
            let mut unseen = members.iter().enumerate().filter(|(bit, _)| seen & (1 << bit) == 0);
            for (bit, &(term, _)) in unseen.clone() {
                model.sketch.connect(state, Some(term), states[seen | (1 << bit)]);
            }
            if !unseen.any(|(_, &(_, required))| required) {
                model.sketch.connect(state, None, end);
            }
        }
        Ok(end)
    }

    /// XSD demands that elements of one name in one type are alike, so they share a term.
    fn term(&mut self, node: Node<'a, 'a>, model: &mut ContentModel) -> Result<usize> {
        let term = if kind(node) == "any" { Term::Any(wildcard(node)) } else { Term::Element(self.element(node)?) };
        let known = model.terms.iter().position(|other| match (other, &term) {
            (Term::Element(a), Term::Element(b)) => a.name == b.name && a.namespace == b.namespace,
            (Term::Any(a), Term::Any(b)) => a == b,
            _ => false,
        });
        Ok(known.unwrap_or_else(|| {
            model.terms.push(term);
            model.terms.len() - 1
        }))
    }
}

fn wildcard(node: Node) -> Wildcard {
    let (listed, negated) = match node.attribute("namespace").unwrap_or("##any") {
        "##any" => ("", true),
        "##other" => ("##targetNamespace ##local", true),
        listed => (listed, false),
    };
    let namespaces = listed.split_whitespace().map(|namespace| match namespace {
        "##targetNamespace" => target_namespace(node).into(),
        "##local" => String::new(),
        _ => namespace.into(),
    });
    Wildcard { namespaces: namespaces.collect(), negated, skip: node.attribute("processContents") == Some("skip") }
}

fn occurs(node: Node, name: &str) -> Result<usize> {
    let written = node.attribute(name).unwrap_or("1");
    written.trim().parse().or_else(|_| fail(node, format!("{name} cannot be \"{written}\"; expected a whole number")))
}

fn too_large<T>(node: Node) -> Result<T> {
    fail(node, format!("the content needs more than {MAX_STATES} states; use unbounded for a large maxOccurs"))
}
