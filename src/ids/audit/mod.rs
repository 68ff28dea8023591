//! The audit: what is wrong with specifications beyond their XML structure. Each rule is one file.

mod attribute_names;
mod bases;
mod blanks;
mod cardinalities;
mod class_conflicts;
mod class_names;
mod combinations;
mod contradictions;
mod data_types;
mod duplicates;
mod facet_owners;
mod links;
mod merging;
mod millimetres;
mod missing_data_types;
mod occurrence;
mod older_version;
mod partial_names;
mod patterns;
mod portability;
mod predefined_types;
mod ranges;
mod relations;
mod restrictions;
mod schema_location;
mod spelling;
mod standard_sets;
mod subtypes;
mod successors;
mod values;

use super::scope::{self, Site};
use super::{Dialect, Facet, Ids, Options};
use crate::text::{Diagnostic, Severity};
use crate::xml::Element;

type Rule = fn(&Context, &mut Vec<Diagnostic>);

/// Of two equally grave findings on one place, the earlier rule's is kept, so the rules on IFC names come first.
const RULES: &[Rule] = &[
    attribute_names::check,
    class_conflicts::check,
    class_names::check,
    combinations::check,
    data_types::check,
    links::check,
    occurrence::check,
    older_version::check,
    portability::check,
    predefined_types::check,
    relations::check,
    restrictions::check,
    values::check,
    standard_sets::check,
    contradictions::check,
    bases::check,
    blanks::check,
    cardinalities::check,
    duplicates::check,
    facet_owners::check,
    millimetres::check,
    missing_data_types::check,
    partial_names::check,
    patterns::check,
    ranges::check,
    schema_location::check,
    subtypes::check,
];

/// What every rule can read.
struct Context<'a> {
    root: Element<'a>,
    ids: &'a Ids,
    dialect: Dialect,
    options: &'a Options,
    /// Every facet of the file, nested ones too.
    sites: Vec<Site<'a>>,
    speller: spelling::Speller,
}

pub(super) fn audit(root: Element, ids: &Ids, dialect: Dialect, options: &Options) -> Vec<Diagnostic> {
    let sites = ids.specifications.iter().flat_map(|specification| scope::sites(specification, &options.schemas));
    let context =
        Context { root, ids, dialect, options, sites: sites.collect(), speller: spelling::Speller::default() };
    let mut diagnostics = Vec::new();
    RULES.iter().for_each(|rule| rule(&context, &mut diagnostics));
    successors::offer(&context, &mut diagnostics);
    // What is half-typed already has its syntax error.
    diagnostics.retain(|found| !root.document().element_at(found.span.start).is_some_and(Element::is_broken));
    merging::one_for_each_habit(merging::one_for_each_place(diagnostics))
}

impl<'a> Context<'a> {
    /// The element that holds a place, for what the typed form does not keep.
    fn element_at(&self, offset: usize) -> Element<'a> {
        self.root.document().element_at(offset).unwrap_or(self.root)
    }

    fn element(&self, facet: &Facet) -> Element<'a> {
        self.element_at(facet.head.start)
    }

    /// The severity of what does no harm here, but is rejected by buildingSMART's audit.
    fn officially_rejected(&self) -> Severity {
        if self.options.strict { Severity::Error } else { Severity::Warning }
    }
}

#[cfg(test)]
mod tests;
