//! Turtle as statements with places. The parser gives none, so it is fed token by token, and each term is looked for
//! among the tokens that it has read.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::Read;
use std::sync::LazyLock;

use oxigraph::io::{RdfFormat, RdfParseError, RdfParser};
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{NamedNodeRef, Term};
use regex::Regex;

use super::vocabulary::NAMESPACE;
use crate::text::{Diagnostic, Span};

const BASE: &str = "urn:ids-lsp:rules";

/// A term, and where it is written. Two are equal if their terms are.
#[derive(Clone, Debug)]
pub(crate) struct PlacedTerm {
    pub value: Term,
    pub span: Span,
    /// As it is written.
    pub written: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub subject: PlacedTerm,
    pub predicate: PlacedTerm,
    pub object: PlacedTerm,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl PartialEq for PlacedTerm {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PlacedTerm {
    pub fn iri(&self) -> Option<&str> {
        if let Term::NamedNode(name) = &self.value { Some(name.as_str()) } else { None }
    }

    /// Its name in our vocabulary.
    pub fn term(&self) -> Option<&str> {
        self.iri()?.strip_prefix(NAMESPACE)
    }

    /// A literal's text, or the last part of a name.
    pub fn text(&self) -> &str {
        match &self.value {
            Term::Literal(literal) => literal.value(),
            _ => self.iri().and_then(|iri| iri.rsplit(['#', '/', ':']).next()).unwrap_or_default(),
        }
    }

    /// `string`, `boolean` or `decimal` for a literal.
    pub fn data_type(&self) -> Option<&'static str> {
        let Term::Literal(literal) = &self.value else { return None };
        let is_number = [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE].contains(&literal.datatype())
            && literal.value().parse::<f64>().is_ok();
        Some(if is_number {
            "decimal"
        } else if literal.datatype() == xsd::BOOLEAN {
            "boolean"
        } else {
            "string"
        })
    }

    pub fn number(&self) -> Option<f64> {
        self.text().parse().ok().filter(|_| self.data_type() == Some("decimal"))
    }
}

impl Statement {
    pub fn is_typing(&self) -> bool {
        self.predicate.iri() == Some(rdf::TYPE.as_str())
    }
}

/// Comments, strings, IRIs, names and numbers, and single signs.
pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let strings = r#""""(?s:.*?)"""|'''(?s:.*?)'''|"(?:[^"\\\r\n]|\\.)*"?|'(?:[^'\\\r\n]|\\.)*'?"#;
        Regex::new(&format!(r"#[^\r\n]*|{strings}|<[^>\s]*>|[\w:%@+-]+(?:\.[\w:%+-]+)*|\S"))
            .expect("the pattern is sound")
    });
    TOKEN.find_iter(text).map(|found| Token { text: found.as_str(), span: found.range().into() }).collect()
}

/// Hands out a text up to the end of one token at a time.
struct Feeder<'a> {
    text: &'a [u8],
    tokens: &'a [Token<'a>],
    fed: &'a Cell<usize>,
}

impl Read for Feeder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let next = self.tokens.get(self.tokens.partition_point(|token| token.span.end <= self.fed.get()));
        let count = (&self.text[self.fed.get()..next.map_or(self.text.len(), |token| token.span.end)]).read(buffer)?;
        self.fed.set(self.fed.get() + count);
        Ok(count)
    }
}

/// The statements up to the first syntax error, and that error.
pub(super) fn read(text: &str) -> (Vec<Statement>, Option<Diagnostic>) {
    let (tokens, fed, mut statements) = (tokens(text), Cell::new(0), Vec::new());
    let parser = RdfParser::from_format(RdfFormat::Turtle).with_base_iri(BASE).expect("the base is an IRI");
    let mut parser = parser.for_reader(Feeder { text: text.as_bytes(), tokens: &tokens, fed: &fed });
    while let Some(quad) = parser.next() {
        let quad = match quad {
            Ok(quad) => quad,
            Err(error) => return (statements, Some(syntax_error(text, &error))),
        };
        let prefixes: HashMap<&str, &str> = parser.prefixes().collect();
        let read = &tokens[..tokens.partition_point(|token| token.span.end <= fed.get())];
        let (object, before) = place(quad.object, read, &prefixes);
        let (predicate, before) = place(quad.predicate.into(), before, &prefixes);
        statements.push(Statement { subject: place(quad.subject.into(), before, &prefixes).0, predicate, object });
    }
    (statements, None)
}

/// A term at the last of some tokens that can spell it, and the tokens before that one.
fn place<'a>(value: Term, tokens: &'a [Token<'a>], prefixes: &HashMap<&str, &str>) -> (PlacedTerm, &'a [Token<'a>]) {
    let spells = |token: &Token<'_>| match &value {
        Term::NamedNode(name) => names(token.text, name.as_ref(), prefixes),
        Term::Literal(literal) => token.text == literal.value() || token.text.starts_with(['"', '\'']),
        Term::BlankNode(_) => token.text == "[" || token.text.starts_with("_:"),
    };
    let index = tokens.iter().rposition(spells).unwrap_or(tokens.len().saturating_sub(1));
    let (span, written) = tokens.get(index).map(|token| (token.span, token.text.to_owned())).unwrap_or_default();
    (PlacedTerm { value, span, written }, &tokens[..index])
}

fn names(token: &str, name: NamedNodeRef<'_>, prefixes: &HashMap<&str, &str>) -> bool {
    match (token.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')), token.split_once(':')) {
        (Some(iri), _) => !iri.is_empty() && name.as_str().ends_with(iri),
        (None, Some((prefix, local))) => {
            prefixes.get(prefix).and_then(|namespace| name.as_str().strip_prefix(namespace)) == Some(local)
        }
        (None, None) => token == "a" && name == rdf::TYPE,
    }
}

fn syntax_error(text: &str, error: &RdfParseError) -> Diagnostic {
    let location = if let RdfParseError::Syntax(error) = error { error.location() } else { None };
    let [start, end] =
        location.map_or([0, 0], |at| [at.start, at.end].map(|at| text.floor_char_boundary(at.offset as usize)));
    let message = error.to_string();
    // The parser's message starts with the place, which the diagnostic has already.
    let cause =
        message.split_once(": ").filter(|_| message.starts_with("Parser error")).map_or(&*message, |(_, cause)| cause);
    Diagnostic::error("room-syntax", Span::new(start, end), cause)
}
