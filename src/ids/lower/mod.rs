//! Lowering of every dialect to the one typed form. It reads what it can and reports nothing.

mod constraint;
mod facet;
mod part_of;

use std::hash::BuildHasher;

use super::{Cardinality, Constraint, Dialect, Facet, Ids, Literal, Specification};
use crate::ifc::{Derivation, IfcVersion};
use crate::xml::{self, Document, Element, PatternLimit, Value};

/// What the meaning of a text depends on, besides the text.
#[derive(Clone, Copy, Hash)]
pub(super) struct Reading {
    pub dialect: Dialect,
    pub pattern_limit: PatternLimit,
    pub derivation: Derivation,
}

pub(super) fn lower(root: Element, reading: Reading) -> Ids {
    let info = |name| Some(child(child(root, "info")?, name)?.text().value.trim().to_owned());
    let mut specifications = Vec::new();
    find_specifications(root, &mut specifications);
    Ids {
        title: info("title"),
        description: info("description"),
        links: links(root),
        specifications: specifications.into_iter().map(|element| specification(element, reading)).collect(),
    }
}

/// The constraint in the child `name` of a facet that may be half-typed, with the default limit on patterns.
pub(crate) fn constraint_in(facet: Element, name: &str) -> Option<Constraint> {
    constraint::constraint(
        facet,
        name,
        Reading {
            dialect: Dialect::Current,
            pattern_limit: PatternLimit::default(),
            derivation: Derivation::default(),
        },
    )
}

/// One that is wrapped, or outside `<specifications>`, is an XSD error, and must not go unchecked.
fn find_specifications<'a>(parent: Element<'a>, found: &mut Vec<Element<'a>>) {
    for element in parent.children() {
        if is_specification(element) {
            found.push(element);
        } else {
            find_specifications(element, found);
        }
    }
}

/// A misspelt specification is known by its parts.
fn is_specification(element: Element) -> bool {
    is(element, "specification") || child(element, "applicability").is_some()
}

fn links(root: Element) -> Vec<Literal> {
    let document: &Document = root.document();
    let instructions = document.instructions().take_while(|instruction| instruction.span.start < root.span().start);
    let ours = instructions.filter(|instruction| instruction.target == "ids-lsp");
    let pairs = ours.filter_map(|instruction| xml::pseudo_attributes(document.text(), instruction.data)).flatten();
    pairs.filter(|(name, _)| *name == "model").map(|(_, path)| path).collect()
}

fn specification(element: Element, reading: Reading) -> Specification {
    let facets = |part: &str| -> Vec<Facet> {
        let parts = element.children().filter(|child| is(*child, part));
        parts.flat_map(Element::children).map(|child| facet::facet(child, reading, part == "requirements")).collect()
    };
    let source = (element.document().slice(element.span()), reading);
    Specification {
        span: element.span(),
        head: element.head(),
        fingerprint: rustc_hash::FxBuildHasher.hash_one(source),
        name: text_of(element, "name").unwrap_or_default(),
        identifier: element.attribute("identifier").map(owned),
        description: text_of(element, "description"),
        instructions: text_of(element, "instructions"),
        versions: versions(element),
        cardinality: child(element, "applicability").and_then(occurrence).or(occurrence(element)).unwrap_or_default(),
        applicability: facets("applicability"),
        requirements: facets("requirements"),
        invalid: false,
    }
}

fn versions(specification: Element) -> Vec<IfcVersion> {
    let written = text_of(specification, "ifcVersion").unwrap_or_default().to_ascii_uppercase();
    let names = || written.split(|c: char| c.is_whitespace() || c == ',');
    let is_listed = |version: &IfcVersion| match version {
        IfcVersion::Ifc4x3 => names().any(|name| name.starts_with("IFC4X3")),
        _ => names().any(|name| name == version.name()),
    };
    let listed: Vec<_> = IfcVersion::ALL.into_iter().filter(is_listed).collect();
    if listed.is_empty() { IfcVersion::ALL.to_vec() } else { listed }
}

/// What `minOccurs` and `maxOccurs` say, if one is there.
fn occurrence(element: Element) -> Option<Cardinality> {
    let is_zero = |name| element.attribute(name).map(|count| count.value.trim().parse() == Ok(0));
    match (is_zero("minOccurs"), is_zero("maxOccurs")) {
        (None, None) => None,
        (_, Some(true)) => Some(Cardinality::Prohibited),
        (Some(true), _) => Some(Cardinality::Optional),
        _ => Some(Cardinality::Required),
    }
}

/// Wrong case is an XSD error, but leaves the intent clear.
fn is(element: Element, name: &str) -> bool {
    element.name().eq_ignore_ascii_case(name)
}

fn child<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    parent.children().find(|child| is(*child, name))
}

/// What a word stands for in a table, in any case.
fn look_up<T: Clone>(word: &str, table: &[(&str, T)]) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(word.trim())).map(|(_, meaning)| meaning.clone())
}

fn choice_of<T: Clone>(element: Element, attribute: &str, table: &[(&str, T)]) -> Option<T> {
    look_up(&element.attribute(attribute)?.value, table)
}

fn text_of(element: Element, attribute: &str) -> Option<String> {
    Some(element.attribute(attribute)?.value.into_owned())
}

fn owned(value: Value) -> Literal {
    Literal { value: value.value.into_owned(), span: value.span }
}
