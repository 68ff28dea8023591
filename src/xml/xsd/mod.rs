//! XML Schema: a compiled XSD file, which validates documents and says what may stand where.

mod automaton;
mod builtin;
mod children;
mod compile;
mod simple;
mod validate;

use std::sync::Arc;

pub(crate) use builtin::Builtin;
pub(crate) use simple::SimpleType;

use super::{Document, Element, Memo};
use crate::text::Diagnostic;
use automaton::{Automaton, Mismatch};

/// The namespace of XSD itself, and so of `xs:restriction`.
pub(crate) const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

#[derive(Debug)]
pub(crate) struct Xsd {
    target_namespace: String,
    globals: Vec<ElementDeclaration>,
    types: Vec<ElementType>,
}

/// Why an XSD file cannot be used. The line counts from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub(crate) struct XsdError {
    pub line: usize,
    pub message: String,
}

#[derive(Clone, Debug)]
pub(crate) struct ElementDeclaration {
    pub name: String,
    pub namespace: String,
    pub documentation: Option<String>,
    /// An index into `Xsd::types`.
    ty: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct AttributeDeclaration {
    pub name: String,
    pub required: bool,
    pub documentation: Option<String>,
    pub ty: Arc<SimpleType>,
}

/// What an element may hold.
#[derive(Debug, Default)]
pub(crate) struct ElementType {
    pub attributes: Vec<AttributeDeclaration>,
    /// The type of its text; without one it may hold none.
    pub text: Option<Arc<SimpleType>>,
    any_attribute: bool,
    /// The children that it may have, in the order of their declaration. `order` knows them by index.
    terms: Vec<Term>,
    order: Automaton,
}

#[derive(Clone, Debug)]
enum Term {
    Element(ElementDeclaration),
    Any(Wildcard),
}

/// An `xs:any`: it admits the listed namespaces, or all but those.
#[derive(Clone, Debug, PartialEq)]
struct Wildcard {
    namespaces: Vec<String>,
    negated: bool,
    skip: bool,
}

impl Xsd {
    /// Compiles an XSD that stands in one file. `xs:restriction` and `xs:occurs` are known without an import.
    pub fn compile(text: &str) -> Result<Self, XsdError> {
        compile::compile(text)
    }

    /// What is invalid in a document, but for the echoes of its syntax errors.
    pub fn validate(&self, document: &Document) -> Vec<Diagnostic> {
        self.revalidate(document, &mut Memo::default())
    }

    /// The same, without going into the root's grandchildren that `memo` knows from this XSD and an earlier version.
    pub fn revalidate(&self, document: &Document, memo: &mut Memo) -> Vec<Diagnostic> {
        validate::validate(self, document, memo)
    }

    /// The elements that can be a document's root.
    pub fn roots(&self) -> impl Iterator<Item = &ElementDeclaration> {
        self.globals.iter().filter(|global| global.namespace == self.target_namespace)
    }

    pub fn declared_type(&self, declaration: &ElementDeclaration) -> &ElementType {
        &self.types[declaration.ty]
    }

    /// The type that an element has by its place.
    pub fn type_of(&self, element: Element) -> Option<&ElementType> {
        let declaration = match element.parent() {
            None => self.roots().find(|root| root.name == element.name()),
            Some(parent) => {
                let outer = self.type_of(parent)?;
                self.declaration(&outer.terms[outer.term_for(element)?], element)
            }
        };
        Some(self.declared_type(declaration?))
    }

    fn declaration<'a>(&'a self, term: &'a Term, element: Element) -> Option<&'a ElementDeclaration> {
        match term {
            Term::Element(declaration) => Some(declaration),
            Term::Any(wildcard) => self.globals.iter().find(|global| !wildcard.skip && global.declares(element)),
        }
    }
}

impl ElementDeclaration {
    fn declares(&self, element: Element) -> bool {
        self.name == element.name() && self.namespace == element.namespace()
    }
}

impl Term {
    fn declaration(&self) -> Option<&ElementDeclaration> {
        match self {
            Self::Element(declaration) => Some(declaration),
            Self::Any(_) => None,
        }
    }
}

impl ElementType {
    pub fn attribute(&self, name: &str) -> Option<&AttributeDeclaration> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// The children that it may have anywhere.
    pub fn children(&self) -> impl Iterator<Item = &ElementDeclaration> {
        self.terms.iter().filter_map(Term::declaration)
    }

    /// The fewest children that it can have, with the first of each choice.
    pub fn required_children(&self) -> Vec<&ElementDeclaration> {
        let first_choices = self.order.faults(&[]).into_iter().filter_map(|fault| match fault {
            Mismatch::Missing { choices, .. } => choices.first().copied(),
            Mismatch::Surplus { .. } => None,
        });
        first_choices.filter_map(|term| self.terms[term].declaration()).collect()
    }

    /// The children that may be added between those `before` and `after` a place.
    pub fn insertable(&self, before: &[Element], after: &[Element]) -> Vec<&ElementDeclaration> {
        let [before, after] =
            [before, after].map(|side| side.iter().filter_map(|&child| self.term_for(child)).collect::<Vec<_>>());
        let surplus = |added: &[usize]| {
            let faults = self.order.faults(&[&before, added, &after].concat());
            faults.iter().filter(|fault| matches!(fault, Mismatch::Surplus { .. })).count()
        };
        let already = surplus(&[]);
        let fitting = self.terms.iter().enumerate().filter(|(term, _)| surplus(&[*term]) <= already);
        fitting.filter_map(|(_, term)| term.declaration()).collect()
    }

    /// A declared name is recognised in any namespace, so that a wrong namespace is one error.
    fn term_for(&self, child: Element) -> Option<usize> {
        let name = child.name();
        let named = |term: &Term| term.declaration().is_some_and(|declaration| declaration.name == name);
        let admits = |term: &Term| match term {
            Term::Element(declaration) => declaration.name == name && declaration.namespace == child.namespace(),
            Term::Any(any) => any.namespaces.iter().any(|namespace| namespace == child.namespace()) != any.negated,
        };
        self.terms.iter().position(admits).or_else(|| self.terms.iter().position(named))
    }
}

#[cfg(test)]
mod tests;
