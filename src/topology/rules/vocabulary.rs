//! The terms of room rules, read from the file that defines them.

use std::sync::LazyLock;

use super::statements;

pub(crate) const NAMESPACE: &str = "urn:ids-lsp:room#";

#[derive(Debug, Default)]
pub(crate) struct VocabularyWord {
    pub name: String,
    /// `Class`, `Property`, or the class of an individual.
    pub kind: String,
    /// Whether a subject may have only one value of a property.
    pub is_single: bool,
    pub comment: String,
    /// The classes that a property may be said of.
    pub domain: Vec<String>,
    /// The classes and data types of its values.
    pub range: Vec<String>,
}

pub(crate) fn terms() -> &'static [VocabularyWord] {
    static TERMS: LazyLock<Vec<VocabularyWord>> = LazyLock::new(|| {
        let (statements, _) = statements::read(include_str!("../../../schemas/room.ttl"));
        let term = |about: &[statements::Statement]| {
            let all = |predicate| {
                about
                    .iter()
                    .filter(move |one| one.predicate.text() == predicate)
                    .map(|one| one.object.text().to_owned())
            };
            let (domain, range) = (all("domainIncludes").collect(), all("rangeIncludes").collect());
            VocabularyWord {
                name: about[0].subject.text().to_owned(),
                kind: all("type").next().unwrap_or_default(),
                is_single: all("type").any(|class| class == "FunctionalProperty"),
                comment: all("comment").collect(),
                domain,
                range,
            }
        };
        statements.chunk_by(|a, b| a.subject == b.subject).map(term).collect()
    });
    &TERMS
}

pub(crate) fn find(name: &str) -> Option<&'static VocabularyWord> {
    terms().iter().find(|term| term.name == name)
}
