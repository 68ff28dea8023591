//! A model and facets in; who passes, and why the others fail, out.

mod attributes;
mod damage;
mod diagnoses;
mod extended;
mod objects;
mod properties;
mod shapes;
mod specifications;
mod values;

use std::fmt::Write;

use expect_test::Expect;

use super::*;
use crate::control::{Cancelled, Control};
use crate::ids::fixture::{self, entity};
use crate::ids::{Specification, analyze_text};
use crate::ifc::fixture::model;
use crate::ifc::{InstanceId, Model};

fn read(text: &str) -> Specification {
    analyze_text(text).ids.specifications.remove(0)
}

fn outcome(model: &Model, specification: &Specification) -> Outcome {
    run(model, &[specification], &Control::default()).unwrap().remove(0)
}

fn ids<'a>(model: &Model, objects: impl IntoIterator<Item = &'a InstanceId>) -> Vec<u64> {
    objects.into_iter().map(|&object| model.id(object)).collect()
}

fn applicable(model: &Model, applicability: &str) -> Vec<u64> {
    ids(model, &outcome(model, &read(&fixture::specification(applicability, ""))).applicable)
}

/// The objects of a class that meet a requirement.
fn passing(model: &Model, class: &str, requirement: &str) -> Vec<u64> {
    let outcome = outcome(model, &read(&fixture::specification(&entity(class), requirement)));
    let fails = |object| outcome.failures.iter().any(|failure| failure.instance == object);
    ids(model, outcome.applicable.iter().filter(|&&object| !fails(object)))
}

/// Shows the reasons of the objects of a class that fail each requirement in turn.
fn check(model: &Model, class: &str, requirements: &[&str], expected: Expect) {
    let mut report = String::new();
    for requirement in requirements {
        let specification = read(&fixture::specification(&entity(class), requirement));
        let explainer = Explainer::new(model, &specification);
        writeln!(report, "pass {:?}", passing(model, class, requirement)).unwrap();
        for failure in outcome(model, &specification).failures {
            for Objection { code, message, related, .. } in explainer.reasons(&failure) {
                let related = if related.is_empty() { String::new() } else { format!(" {:?}", ids(model, &related)) };
                writeln!(report, "  #{} {code}: {message}{related}", model.id(failure.instance)).unwrap();
            }
        }
    }
    expected.assert_eq(&report);
}

/// `kind=value` pairs, between spaces, as a restriction; anything else as a simple value.
fn constraint(text: &str) -> String {
    let parts = text.split(' ').filter_map(|part| part.split_once('='));
    match parts.map(|(kind, value)| format!("<xs:{kind} value='{value}'/>")).collect::<String>().as_str() {
        "" => format!("{{{text}}}"),
        parts => format!("<xs:restriction>{parts}</xs:restriction>"),
    }
}

/// An element with a constraint in it, unless that is empty.
fn parameter(element: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<{element}>{}</{element}>", constraint(text)) }
}

fn property(options: &str, set: &str, name: &str, value: &str) -> String {
    let parts = [("propertySet", set), ("baseName", name), ("value", value)].map(|(tag, text)| parameter(tag, text));
    format!("<property {options}>{}</property>", parts.concat())
}

fn attribute(options: &str, name: &str, value: &str) -> String {
    format!("<attribute {options}>{}{}</attribute>", parameter("name", name), parameter("value", value))
}

fn part_of(options: &str, class: &str, nested: &str) -> String {
    format!("<partOf {options}>{}{nested}</partOf>", entity(class))
}

/// The instances that give `#object` a set, with ids from `first` on.
fn set(first: u64, object: u64, name: &str, properties: &[&str]) -> String {
    let numbered = || (first + 2..).zip(properties);
    let members = numbered().map(|(id, _)| format!("#{id}")).collect::<Vec<_>>().join(",");
    let relationship = format!("#{}=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#{object}),#{first});", first + 1);
    let properties: String = numbered().map(|(id, property)| format!("#{id}=IFCPROPERTY{property};")).collect();
    format!("#{first}=IFCPROPERTYSET($,$,'{name}',$,({members}));{relationship}{properties}\n")
}

fn single(name: &str, value: &str) -> String {
    format!("SINGLEVALUE('{name}',$,{value},$)")
}

const OPTIONAL: &str = "cardinality='optional'";
const PROHIBITED: &str = "cardinality='prohibited'";
