//! Room rules: Turtle in our room vocabulary, and the questions that they ask of a model.

mod conflicts;
mod facts;
mod lint;
mod measures;
mod questions;
mod routes;
mod statements;
pub(crate) mod vocabulary;

pub(crate) use questions::{Answer, Assessment, Violation, assess};
pub(crate) use statements::{PlacedTerm, Statement, Token, tokens};

use crate::text::Diagnostic;

/// A file of room rules, read.
pub(crate) struct Rules {
    /// Those that have no error.
    pub statements: Vec<Statement>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Rules {
    pub fn read(text: &str) -> Self {
        let (statements, syntax_error) = statements::read(text);
        match syntax_error {
            // What follows the error is unknown, so names would seem undeclared.
            Some(error) => Self { statements, diagnostics: vec![error] },
            None => lint::lint(statements),
        }
    }

    pub fn asks_for_routes(&self) -> bool {
        self.with("isWithin").next().is_some()
    }

    /// The statements with a property of our vocabulary.
    fn with<'a>(&'a self, property: &'a str) -> impl Iterator<Item = &'a Statement> + Clone {
        self.statements.iter().filter(move |statement| statement.predicate.term() == Some(property))
    }

    /// What is said of a subject with a property of our vocabulary.
    fn said<'a>(&'a self, subject: &'a PlacedTerm, property: &'a str) -> impl Iterator<Item = &'a PlacedTerm> + Clone {
        self.with(property).filter(move |statement| statement.subject == *subject).map(|statement| &statement.object)
    }

    /// What the file declares with a class of our vocabulary.
    pub fn declared<'a>(&'a self, class: &'a str) -> impl Iterator<Item = &'a Statement> {
        self.statements.iter().filter(move |statement| statement.is_typing() && statement.object.term() == Some(class))
    }

    fn is(&self, node: &PlacedTerm, class: &str) -> bool {
        self.declared(class).any(|statement| statement.subject == *node)
    }
}
