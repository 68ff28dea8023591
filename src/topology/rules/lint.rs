//! Finds the statements that could not be checked as their author means them, and takes them out.

use oxigraph::model::Term;
use rustc_hash::FxHashMap;

use super::conflicts::Conflicts;
use super::{PlacedTerm, Rules, Statement, vocabulary};
use crate::text::{Diagnostic, Edit, Fix, words};
use crate::xml::Pattern;

/// Properties of other vocabularies that may annotate anything.
const ANNOTATIONS: [&str; 2] =
    ["http://www.w3.org/2000/01/rdf-schema#label", "http://www.w3.org/2000/01/rdf-schema#comment"];
const CATEGORIES: [&str; 2] = ["RoomType", "Function"];

struct Linter<'a> {
    statements: &'a [Statement],
    /// The class of each name that the file declares, and of each pair of square brackets.
    classes: FxHashMap<&'a Term, (&'static str, &'a PlacedTerm)>,
}

type Linted<T = ()> = Result<T, Diagnostic>;

pub(super) fn lint(statements: Vec<Statement>) -> Rules {
    let (linter, conflicts) = (Linter::new(&statements), Conflicts::new(&statements));
    let (mut sound, mut diagnostics) = (Vec::new(), Vec::new());
    for statement in &statements {
        match linter.statement(statement).and_then(|()| conflicts.check(statement)) {
            Ok(()) => sound.push(statement.clone()),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span);
    Rules { statements: sound, diagnostics }
}

pub(super) fn misuse(node: &PlacedTerm, message: String) -> Diagnostic {
    Diagnostic::error("room-misused-term", node.span, message)
}

fn unknown<'a>(node: &PlacedTerm, cause: String, candidates: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let prefix = node.written.strip_suffix(node.text()).unwrap_or_default();
    let similar = words::closest(node.text(), candidates)
        .filter(|name| *name != node.text())
        .map(|name| format!("{prefix}{name}"));
    let fix = |name: &String| Fix {
        title: format!("Change to {name}"),
        edits: vec![Edit::replace(node.span, name)],
        safe: false,
    };
    let fixes = similar.as_ref().filter(|_| !prefix.is_empty()).map(fix);
    Diagnostic::error("room-unknown-term", node.span, cause + &words::did_you_mean(similar)).with_fixes(fixes)
}

fn term(node: &PlacedTerm) -> Linted<&'static vocabulary::VocabularyWord> {
    let names = || vocabulary::terms().iter().map(|term| term.name.as_str());
    match node.term() {
        Some(name) => vocabulary::find(name)
            .ok_or_else(|| unknown(node, format!("the room vocabulary has no term {name}"), names())),
        None => Err(unknown(
            node,
            format!("{} is not in the room vocabulary, <{}>", node.written, vocabulary::NAMESPACE),
            names(),
        )),
    }
}

impl<'a> Linter<'a> {
    fn new(statements: &'a [Statement]) -> Self {
        let mut classes = FxHashMap::default();
        for Statement { subject, predicate, object } in statements {
            let of_brackets =
                term(predicate).ok().and_then(|term| term.range.first()).filter(|_| object.value.is_blank_node());
            classes.extend(of_brackets.map(|class| (&object.value, (class.as_str(), object))));
            // A misspelt class has its own error, and its subject counts as the class that was meant.
            let meant = words::closest(
                object.text(),
                vocabulary::terms().iter().filter(|term| term.kind == "Class").map(|term| term.name.as_str()),
            );
            if let Some(class) = meant.filter(|_| predicate.text() == "type" && object.term().is_some()) {
                classes.entry(&subject.value).or_insert((class, subject));
            }
        }
        Self { statements, classes }
    }

    fn class_of(&self, node: &PlacedTerm) -> Linted<&'static str> {
        if let Some(class) = node.data_type().or_else(|| self.classes.get(&node.value).map(|(class, _)| *class)) {
            return Ok(class);
        }
        if node.term().is_some() {
            return term(node).map(|term| term.kind.as_str());
        }
        let declared = self.classes.values().map(|(_, declared)| declared.text());
        Err(unknown(node, format!("{0} is not declared, as in `{0} a room:RoomType .`", node.written), declared))
    }

    fn require(&self, node: &PlacedTerm, classes: &[impl AsRef<str>], role: &str) -> Linted<&'static str> {
        let class = self.class_of(node)?;
        let wanted = words::list(classes.iter().map(AsRef::as_ref), "or", 4);
        let is_wanted = classes.iter().any(|wanted| wanted.as_ref() == class);
        is_wanted
            .then_some(class)
            .ok_or_else(|| misuse(node, format!("{role} a {wanted}, but {} is a {class}", node.written)))
    }

    fn statement(&self, statement: &Statement) -> Linted {
        let Statement { subject, predicate, object } = statement;
        if predicate.iri().is_some_and(|iri| ANNOTATIONS.contains(&iri)) {
            return Ok(());
        }
        if statement.is_typing() {
            return self.typing(subject, object);
        }
        let property = term(predicate).and_then(|term| {
            (term.kind == "Property")
                .then_some(term)
                .ok_or_else(|| misuse(predicate, format!("{} is no property", predicate.written)))
        })?;
        // What stands in the brackets of a misspelt property has no error of its own.
        if subject.value.is_blank_node() && !self.classes.contains_key(&subject.value) {
            return Ok(());
        }
        let subject_class = self.require(subject, &property.domain, &format!("{} is said of", predicate.written))?;
        let object_class = self.require(object, &property.range, &format!("{} takes", predicate.written))?;
        let has = |property: &str| {
            self.statements.iter().any(|one| one.subject == *object && one.predicate.term() == Some(property))
        };
        let cause = match (property.name.as_str(), object_class) {
            ("matchesName", _) => Pattern::new(object.text()).err().map(|error| error.to_string()),
            ("perArea", _) => (object.number() <= Some(0.0)).then(|| "the area must be more than 0".into()),
            (_, "Condition") if has("size") == has("property") => {
                Some("a condition needs either room:size or room:property".into())
            }
            ("hasProperty", _) if subject_class == "Space" && !has("value") => {
                Some("a fact about a space needs a room:value".into())
            }
            (_, "Count") if !has("minimum") && !has("maximum") => {
                Some("a count needs room:minimum or room:maximum".into())
            }
            (_, "Count") if has("of") && !has("perArea") => Some("room:of goes with room:perArea in a count".into()),
            (_, "Distance") if !has("maximum") || !has("of") => {
                Some("a distance needs room:maximum and room:of".into())
            }
            ("of", "Destination") if subject_class == "Count" => Some(format!("{} has no area", object.written)),
            ("belongsTo", _) if [subject, object].iter().any(|group| group.term() == Some("Nobody")) => {
                Some("room:Nobody is no group that can hold another, or belong to one".into())
            }
            ("isNextTo" | "isAbove" | "isUnder" | "hasAccessTo", _)
                if subject_class == "Space" && object_class != "Space" =>
            {
                Some(format!("a fact about a space names another space, but {} is a {object_class}", object.written))
            }
            _ => None,
        };
        cause.map_or(Ok(()), |cause| Err(misuse(object, cause)))
    }

    fn typing(&self, subject: &PlacedTerm, class: &PlacedTerm) -> Linted {
        if class.term().is_none() || class.term() == Some("AnyRoom") {
            self.require(class, &CATEGORIES, "a space is of")?;
            return self.require(subject, &["Space"], "what has a room type is").map(drop);
        }
        if term(class)?.kind != "Class" || self.class_of(subject)? != class.text() {
            return Err(misuse(class, format!("{} cannot be a {}", subject.written, class.written)));
        }
        let is_identified = || {
            self.statements
                .iter()
                .any(|one| one.subject == *subject && words::closest(one.predicate.text(), ["identifiedBy"]).is_some())
        };
        if class.text() == "Space" && !is_identified() {
            return Err(misuse(
                subject,
                format!("{} needs room:identifiedBy, with the Name or GlobalId of its IfcSpace", subject.written),
            ));
        }
        Ok(())
    }
}
