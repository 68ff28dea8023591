//! Specifications and their parts in plain English.

mod constraint;
mod facet;
mod part_of;
#[cfg(test)]
mod tests;

pub(crate) use constraint::constraint;
pub(crate) use facet::{Mood, facet};

use super::{Cardinality, Specification};
use crate::ifc::{Schema, Schemas};

/// A line of English, and the lines that complete it. The text is plain: a format must escape it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Clause {
    pub text: String,
    pub parts: Vec<Clause>,
}

impl Clause {
    /// On one line.
    pub fn flat(&self) -> String {
        let parts: Vec<String> = self.parts.iter().map(Self::flat).collect();
        if parts.is_empty() { self.text.clone() } else { format!("{} ({})", self.text, parts.join("; ")) }
    }

    /// Ends the text with a colon if any parts follow.
    fn new(text: impl Into<String>, parts: Vec<Self>) -> Self {
        Self { text: text.into() + if parts.is_empty() { "" } else { ":" }, parts }
    }
}

/// What a specification applies to, what it requires, and whether anything must match.
pub(crate) fn specification(specification: &Specification, schemas: &Schemas) -> Vec<Clause> {
    let schema = spelling_schema(specification, schemas);
    let worded = |facets: &[super::Facet], mood| facets.iter().map(|one| facet(one, mood, schema)).collect();
    let selection = worded(&specification.applicability, Mood::Describing);
    if specification.cardinality == Cardinality::Prohibited {
        return vec![Clause::new("The model must hold no object that", selection)];
    }
    let mut clauses = vec![Clause::new("Applies to every object that", selection)];
    if !specification.requirements.is_empty() {
        clauses.push(Clause::new("Each of them", worded(&specification.requirements, Mood::Demanding)));
    } else {
        clauses[0].text = "Looks for an object that:".into();
    }
    let presence = match specification.cardinality {
        Cardinality::Required => "The model must hold at least one such object.",
        _ => "The model need not hold any such object.",
    };
    clauses.push(Clause::new(presence, Vec::new()));
    clauses
}

/// The schema by which the names in a specification are spelt.
pub(crate) fn spelling_schema<'a>(specification: &Specification, schemas: &'a Schemas) -> &'a Schema {
    schemas.get(specification.versions.iter().copied().max().unwrap_or(crate::ifc::IfcVersion::Ifc4))
}

/// "building storey" for `IfcBuildingStorey`.
pub(crate) fn class_noun(class: &str) -> String {
    let stem = class.trim_start_matches("Ifc").trim_end_matches("StandardCase").trim_end_matches("ElementedCase");
    let mut noun = String::new();
    for (at, c) in stem.char_indices() {
        if c.is_uppercase() && stem[..at].ends_with(char::is_lowercase) {
            noun.push(' ');
        }
        noun.push(c.to_ascii_lowercase());
    }
    noun
}
