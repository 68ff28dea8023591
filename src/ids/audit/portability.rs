//! The one notice that a file uses extended IDS.

use super::{AuditedFile, RuleInput};
use crate::ids::scope::Site;
use crate::ids::{FacetKind, Relation};
use crate::text::{Diagnostic, LineIndex, Severity, Span, words};

/// Marks each use with the name of the extension, for `summarize`.
pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    let severity = if context.options.strict { Severity::Error } else { Severity::Info };
    let uses = context.sites.iter().flat_map(|site| extensions(site, context));
    found.extend(uses.map(|(span, what)| Diagnostic::new(severity, "extended-ids", span, what)));
}

pub(super) fn summarize(file: &AuditedFile, found: &mut Vec<Diagnostic>) {
    let mut uses: Vec<_> = found.extract_if(.., |one| one.code == "extended-ids").collect();
    uses.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    let Some(first) = uses.first() else { return };
    let lines = LineIndex::new(file.root.document().text().clone());
    let mut seen = rustc_hash::FxHashSet::default();
    let kinds = uses.iter().filter(|one| seen.insert(&one.message));
    let kinds = kinds.map(|one| format!("{} (line {})", one.message, lines.line_of(one.span.start) + 1));
    let message = format!("standard IDS tools will reject this file, since it uses {}", words::list(kinds, "and", 6));
    found.push(Diagnostic { message, ..first.clone() });
}

/// The place and name of each extension in a facet itself.
fn extensions<'a>(site: &Site, context: &RuleInput<'a>) -> Vec<(Span, &'a str)> {
    let mut uses = Vec::new();
    let is_alternative =
        site.outer.is_some_and(|outer| matches!(outer.kind, FacetKind::AnyOf(_) | FacetKind::Route(_)));
    if site.outer.is_some() && !is_alternative && site.facet.is_readable() {
        uses.push((site.facet.head, "nested facets"));
    }
    let part_of = match &site.facet.kind {
        FacetKind::PartOf(part_of) => Some(part_of),
        FacetKind::Attribute(_) | FacetKind::Property(_) | FacetKind::Entity(_) => None,
        FacetKind::Measure(_) | FacetKind::Route(_) | FacetKind::AnyOf(_) => {
            uses.push((site.facet.head, context.element(site.facet).name()));
            None
        }
        _ => return uses,
    };
    let element = context.element(site.facet);
    let is_condition = element.parent().is_some_and(|parent| parent.name() == "applicability");
    let of_entity =
        element.child("entity").filter(|_| part_of.is_some()).into_iter().flat_map(|entity| entity.attributes());
    uses.extend(element.attributes().chain(of_entity).filter_map(|attribute| match attribute.name() {
        name @ ("direction" | "minCount" | "maxCount" | "rank" | "compare" | "unique" | "subtypes") => {
            Some((attribute.head(), name))
        }
        "cardinality" if is_condition && part_of.is_some() => {
            Some((attribute.head(), "cardinality in an applicability"))
        }
        _ => None,
    }));
    let children = element.children().map(|child| (child.head(), child.name()));
    uses.extend(
        children.filter(|child| matches!(child.1, "total" | "multiElementProcessing" | "multiObjectProcessing")),
    );
    // An unknown relation reaches nothing; it is a mistake, not an extension.
    let is_extended = |relation: &Relation| matches!(relation, Relation::SpaceBoundary | Relation::Other(_));
    if let Some(part_of) = part_of.filter(|part_of| is_extended(&part_of.relation) && !site.reach.is_empty()) {
        uses.push((part_of.relation_span, element.document().slice(part_of.relation_span)));
    }
    uses
}
