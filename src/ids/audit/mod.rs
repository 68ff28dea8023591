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
mod early_uris;
mod everyday_units;
mod facet_owners;
mod identifiers;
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
mod shapes;
mod shorthands;
mod spelling;
mod standard_sets;
mod subtypes;
mod successors;
mod values;

pub(super) use early_uris::is_about_early_uri;

use super::scope::{self, Site};
use super::{Dialect, Facet, Ids, Options, Specification};
use crate::text::{Diagnostic, Severity};
use crate::xml::{Element, Memo};

/// It reads one specification and nothing beside it, so its findings hold until that one is edited.
type Rule = fn(&RuleInput, &mut Vec<Diagnostic>);
/// It reads the whole file, and the findings in its specifications.
type FileRule = fn(&AuditedFile, &mut Vec<Diagnostic>);

/// Of two equally grave findings on one place, the earlier rule's is kept, so the rules on IFC names come first.
const RULES: &[Rule] = &[
    attribute_names::check,
    class_conflicts::check,
    class_names::check,
    combinations::check,
    data_types::check,
    occurrence::check,
    portability::check,
    predefined_types::check,
    relations::check,
    restrictions::check,
    shapes::check,
    values::check,
    standard_sets::check,
    contradictions::check,
    bases::check,
    blanks::check,
    cardinalities::check,
    duplicates::check,
    early_uris::check,
    everyday_units::check,
    facet_owners::check,
    millimetres::check,
    missing_data_types::check,
    partial_names::check,
    patterns::check,
    ranges::check,
    shorthands::check,
    subtypes::check,
];

const FILE_RULES: &[FileRule] = &[
    identifiers::check,
    links::check,
    older_version::check,
    portability::summarize,
    schema_location::check,
    subtypes::hint_once,
];

struct AuditedFile<'a> {
    root: Element<'a>,
    ids: &'a Ids,
    dialect: Dialect,
    options: &'a Options,
}

/// What a rule can read.
struct RuleInput<'a> {
    root: Element<'a>,
    specification: &'a Specification,
    dialect: Dialect,
    options: &'a Options,
    /// Every facet of the specification, nested ones too.
    sites: Vec<Site<'a>>,
    speller: &'a spelling::Speller,
}

pub(super) fn audit(root: Element, ids: &Ids, dialect: Dialect, options: &Options, memo: &mut Memo) -> Vec<Diagnostic> {
    let (document, speller) = (root.document(), &spelling::Speller::default());
    let mut diagnostics = Vec::new();
    for specification in &ids.specifications {
        diagnostics.extend(memo.recall(document.element_at(specification.head.start).unwrap_or(root), || {
            let sites = scope::sites(specification, &options.schemas);
            let (context, mut found) =
                (RuleInput { root, specification, dialect, options, sites, speller }, Vec::new());
            RULES.iter().for_each(|rule| rule(&context, &mut found));
            successors::offer(&context, &mut found);
            found
        }));
    }
    FILE_RULES.iter().for_each(|rule| rule(&AuditedFile { root, ids, dialect, options }, &mut diagnostics));
    // What is half-typed already has its syntax error.
    diagnostics.retain(|found| !document.element_at(found.span.start).is_some_and(Element::is_broken));
    merging::one_for_each_habit(merging::one_for_each_place(diagnostics))
}

impl<'a> RuleInput<'a> {
    /// The element that holds a place, for what the typed form does not keep.
    fn element_at(&self, offset: usize) -> Element<'a> {
        self.root.document().element_at(offset).unwrap_or(self.root)
    }

    fn element(&self, facet: &Facet) -> Element<'a> {
        self.element_at(facet.head.start)
    }

    fn officially_rejected(&self) -> Severity {
        self.options.officially_rejected()
    }
}

impl Options {
    /// The severity of what does no harm here, but is rejected by buildingSMART's audit.
    fn officially_rejected(&self) -> Severity {
        if self.strict { Severity::Error } else { Severity::Warning }
    }
}

#[cfg(test)]
mod tests;
