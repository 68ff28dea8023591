//! Relations that are no relationship class.

use super::RuleInput;
use super::spelling::Vocabulary;
use crate::ids::scope::relationship_classes;
use crate::ids::{FacetKind, Literal, Relation};
use crate::text::Diagnostic;

const RELATIONS: Vocabulary = Vocabulary {
    code: "unknown-relation",
    noun: "relationship class",
    knows: |schema, name| schema.class(name).is_some_and(|class| relationship_classes(schema).any(|c| c == class)),
    names: |schema| relationship_classes(schema).map(|class| schema.name(class)).collect(),
    synonyms: &[],
};

pub(super) fn check(context: &RuleInput, found: &mut Vec<Diagnostic>) {
    for site in &context.sites {
        if let FacetKind::PartOf(part_of) = &site.facet.kind
            && let Relation::Other(_) = part_of.relation
        {
            let span = part_of.relation_span;
            let name = Literal { value: context.root.document().slice(span).into(), span };
            found.extend(RELATIONS.check(&name, site.listed, context));
        }
    }
}
