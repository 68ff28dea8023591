//! What the rules on IFC names share: suggestions, and the wording for a wrong name.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::RuleInput;
use crate::ids::scope::Listed;
use crate::ids::{Constraint, Dialect, Literal, wording};
use crate::ifc::Schema;
use crate::text::{Diagnostic, Edit, Fix, Span, words};
use crate::xml::{self, Pattern};

/// A kind of name that IDS writes in upper case.
pub(super) struct Vocabulary {
    pub code: &'static str,
    pub noun: &'static str,
    pub knows: fn(&Schema, &str) -> bool,
    pub names: fn(&Schema) -> Vec<&str>,
    /// Everyday words, each with the name that IFC has for it, both without "IFC".
    pub synonyms: &'static [(&'static str, &'static str)],
}

/// Remembers the suggestion for each fault, since a file tends to repeat its mistakes.
#[derive(Default)]
pub(super) struct Speller(RefCell<FxHashMap<String, Option<String>>>);

impl Speller {
    pub fn recall(&self, fault: &str, suggest: impl FnOnce() -> Option<String>) -> Option<String> {
        self.0.borrow_mut().entry(fault.to_owned()).or_insert_with(suggest).clone()
    }
}

impl Vocabulary {
    /// The error for a name that no listed version has, or that is not in upper case.
    pub fn check(&self, name: &Literal, listed: Listed, context: &RuleInput) -> Option<Diagnostic> {
        let word = name.value.as_str();
        if listed.iter().any(|schema| (self.knows)(schema, word)) {
            let is_wrong = context.dialect != Dialect::Draft && word.contains(|c: char| c.is_ascii_lowercase());
            return is_wrong.then(|| wrong_case(name, &word.to_ascii_uppercase()));
        }
        let fault = format!("{} is not a {} of {}", shown(word), self.noun, versions(listed.iter(), "or"));
        let others = versions(listed.all().iter().filter(|schema| (self.knows)(schema, word)), "and");
        if !others.is_empty() {
            return Some(Diagnostic::error(
                self.code,
                name.span,
                format!("{fault}, only of {others}; check ifcVersion"),
            ));
        }
        let meant = context.speller.recall(&fault, || self.closest(word.trim(), listed));
        Some(misspelt(self.code, name, fault, meant.as_deref()))
    }

    fn closest(&self, word: &str, listed: Listed) -> Option<String> {
        // All names start with "Ifc": it may have been left out, and says nothing about how near two names are.
        let stem = word.get(..3).filter(|start| start.eq_ignore_ascii_case("ifc")).map_or(word, |_| &word[3..]);
        let upper = stem.to_ascii_uppercase();
        let synonym = self.synonyms.iter().find(|(everyday, _)| *everyday == upper.trim_end_matches("MEASURE"));
        let by_meaning = synonym.map_or_else(|| format!("IFC{upper}MEASURE"), |(_, name)| format!("IFC{name}"));
        let is_known = |name: &str| listed.iter().any(|schema| (self.knows)(schema, name));
        if is_known(&by_meaning) && !is_known(&format!("IFC{upper}")) {
            return Some(by_meaning);
        }
        let stems = listed.iter().flat_map(self.names).filter_map(|name| name.get(3..));
        words::closest(stem, stems).map(|stem| format!("IFC{}", stem.to_ascii_uppercase()))
    }
}

pub(super) fn wrong_case(name: &Literal, right: &str) -> Diagnostic {
    let message = format!("{} must be written {right}", name.value);
    Diagnostic::error("wrong-case", name.span, message).with_fixes([respell(name, right)])
}

pub(super) fn misspelt(code: &'static str, name: &Literal, fault: String, meant: Option<&str>) -> Diagnostic {
    let fix = meant.map(|right| respell(name, right));
    Diagnostic::error(code, name.span, fault + &words::did_you_mean(meant)).with_fixes(fix)
}

pub(super) fn respell(wrong: &Literal, right: &str) -> Fix {
    Fix::respell(&wrong.value, right, vec![Edit::replace(wrong.span, xml::escape(right))])
}

/// A name as it stands in a message: in quotes unless it is one plain word.
pub(super) fn shown(name: &str) -> String {
    if !name.is_empty() && name.chars().all(char::is_alphanumeric) { name.into() } else { words::quoted(name) }
}

pub(super) fn versions<'a>(schemas: impl Iterator<Item = &'a Schema>, conjunction: &str) -> String {
    words::list(schemas.map(|schema| schema.version().name()), conjunction, 3)
}

/// The place and wording of a constraint that has patterns, all of them sound.
pub(super) fn sound_patterns(constraint: &Constraint) -> Option<(Span, String)> {
    let first = constraint.patterns().next()?;
    let are_sound = constraint
        .restrictions()
        .iter()
        .all(|part| part.patterns.iter().all(|pattern| Pattern::check(&pattern.value, part.pattern_limit).is_ok()));
    are_sound.then(|| (first.span, wording::constraint(constraint)))
}
