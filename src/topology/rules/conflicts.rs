//! Finds the statements that are sound alone, but would be without effect beside another.

use oxigraph::model::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lint::misuse;
use super::{PlacedTerm, Statement, vocabulary};
use crate::text::Diagnostic;

/// Values that say all that there is to say.
const ABSOLUTES: [&str; 3] = ["Nobody", "Nothing", "Everything"];

pub(super) struct Conflicts<'a> {
    by_subject: FxHashMap<&'a Term, Vec<&'a Statement>>,
    /// The square brackets that state a value of one space.
    facts: FxHashSet<&'a Term>,
}

impl<'a> Conflicts<'a> {
    pub fn new(statements: &'a [Statement]) -> Self {
        let mut conflicts = Self { by_subject: FxHashMap::default(), facts: FxHashSet::default() };
        statements.iter().for_each(|one| conflicts.by_subject.entry(&one.subject.value).or_default().push(one));
        let spaces = statements.iter().filter(|one| one.is_typing() && one.object.term() == Some("Space"));
        conflicts.facts =
            spaces.flat_map(|one| conflicts.values(&one.subject, "hasProperty")).map(|fact| &fact.value).collect();
        conflicts
    }

    /// In the order of the file.
    fn values(&self, subject: &PlacedTerm, property: &str) -> Vec<&'a PlacedTerm> {
        let about = self.by_subject.get(&subject.value).into_iter().flatten();
        about.filter(|one| one.predicate.term() == Some(property)).map(|one| &one.object).collect()
    }

    /// Of two values that conflict, the later one has the error.
    pub fn check(&self, Statement { subject, predicate, object }: &Statement) -> Result<(), Diagnostic> {
        let Some(term) = predicate.term().and_then(vocabulary::find) else { return Ok(()) };
        let (property, written) = (term.name.as_str(), &predicate.written);
        let is_in_fact = self.facts.contains(&subject.value);
        let mut earlier = self.values(subject, property).into_iter().take_while(|other| *other != object);
        let is_absolute = |node: &PlacedTerm| node.term().is_some_and(|name| ABSOLUTES.contains(&name));
        let cause = match property {
            "minimum" | "maximum" if is_in_fact => {
                let message =
                    format!("what is said of a space is a fact, which has no {written}; require it of a room type");
                return Err(misuse(predicate, message));
            }
            "set" if !self.values(subject, "size").is_empty() && self.values(subject, "property").is_empty() => {
                return Err(misuse(predicate, format!("{written} goes with room:property; a size has no set")));
            }
            _ if term.is_single || property == "value" && is_in_fact => {
                earlier.next().map(|first| format!("{written} takes one value here, and has {} already", first.written))
            }
            "hasProperty" if self.facts.contains(&object.value) => {
                let topic = |fact: &PlacedTerm| ["size", "property", "set"].map(|part| self.values(fact, part));
                let is_repeated = earlier.any(|other| topic(other) == topic(object));
                is_repeated.then(|| format!("{} has a fact about this already; keep one of them", subject.written))
            }
            "barsPassingOf" if self.values(subject, "allowsPassingOf").contains(&object) => {
                Some(format!("{} both allows and bars {}; keep one of them", subject.written, object.written))
            }
            "isNotNextTo" if self.values(subject, "isNextTo").contains(&object) => {
                Some(format!("{} both is and is not next to {}; keep one of them", subject.written, object.written))
            }
            _ => earlier
                .find(|other| is_absolute(other) || is_absolute(object))
                .map(|other| format!("{} contradicts {}; keep one of them", object.written, other.written)),
        };
        cause.map_or(Ok(()), |cause| Err(misuse(object, cause)))
    }
}
