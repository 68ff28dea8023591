//! Editor features for room rules: completion and hover from the vocabulary, and the answers at their rules.

use std::path::Path;

use super::ids::labelled;
use super::{Completion, CompletionKind, Hover, Lens, Marker, Related};
use crate::ifc::{Model, ModelFault};
use crate::text::markdown::escape;
use crate::text::{Diagnostic, Severity, Span};
use crate::topology::rules::vocabulary::{self, NAMESPACE, VocabularyWord};
use crate::topology::rules::{Answer, Assessment, Token, Violation, tokens};

/// How many failing rooms of a rule become related locations.
const LISTED: usize = 20;

/// The prefix, with its colon, that a file gives our vocabulary.
fn prefix<'a>(tokens: &[Token<'a>]) -> &'a str {
    tokens.windows(2).find(|pair| pair[1].text == format!("<{NAMESPACE}>")).map_or("room:", |pair| pair[0].text)
}

fn is_name(token: &Token<'_>) -> bool {
    token.text.starts_with(|c: char| c.is_alphabetic() || c == ':')
}

/// What the tokens so far want next.
enum Wanted<'a> {
    Subject,
    Property,
    ValueOf(&'a str),
}

fn wanted<'a>(before: &[Token<'a>]) -> Wanted<'a> {
    let mut outer = Vec::new();
    let mut wanted = Wanted::Subject;
    for token in before {
        wanted = match (token.text, wanted) {
            (".", _) => Wanted::Subject,
            ("[", wanted) => {
                outer.push(wanted);
                Wanted::Property
            }
            ("]", wanted) => outer.pop().unwrap_or(wanted),
            (";", _) | (_, Wanted::Subject) => Wanted::Property,
            (property, Wanted::Property) => Wanted::ValueOf(property),
            (_, value) => value,
        };
    }
    wanted
}

/// It goes by tokens, since the statement at the cursor does not parse yet.
pub(crate) fn complete(text: &str, offset: usize) -> Vec<Completion> {
    let mut tokens = tokens(text);
    let is_quiet = |token: &Token<'_>| {
        token.span.start < offset && offset <= token.span.end && token.text.starts_with(['#', '"', '\'', '<'])
    };
    if tokens.iter().any(is_quiet) {
        return Vec::new();
    }
    tokens.retain(|token| !token.text.starts_with('#'));
    let span = tokens
        .iter()
        .find(|token| is_name(token) && token.span.touches(offset))
        .map_or(Span::at(offset), |token| token.span);
    let prefix = prefix(&tokens);
    let term = |term: &VocabularyWord| {
        let kind = if term.kind == "Property" { CompletionKind::Field } else { CompletionKind::Class };
        Completion {
            documentation: Some(escape(&term.comment)),
            ..Completion::new(kind, format!("{prefix}{}", term.name), span)
        }
    };
    let terms = |fits: &dyn Fn(&VocabularyWord) -> bool| {
        vocabulary::terms().iter().filter(|one| fits(one)).map(term).collect::<Vec<_>>()
    };
    // The names that the file declares with `name a class`.
    let declared = |fits: &dyn Fn(&str) -> bool| {
        let typings = tokens.windows(3).filter(|three| three[1].text == "a" && is_name(&three[0]));
        let fitting = typings.filter(|three| three[2].text.strip_prefix(prefix).is_some_and(fits));
        fitting.map(|three| Completion::new(CompletionKind::Variable, three[0].text, span)).collect::<Vec<_>>()
    };
    match wanted(&tokens[..tokens.partition_point(|token| token.span.start < span.start)]) {
        Wanted::Subject => [declared(&|_| true), terms(&|term| term.kind == "Function")].concat(),
        Wanted::Property => terms(&|term| term.kind == "Property"),
        Wanted::ValueOf("a") => [terms(&|term| term.kind == "Class"), declared(&|class| class == "RoomType")].concat(),
        Wanted::ValueOf(property) => {
            let range =
                property.strip_prefix(prefix).and_then(vocabulary::find).map_or(&[][..], |property| &property.range);
            [declared(&|class| range.iter().any(|wanted| wanted == class)), terms(&|term| range.contains(&term.kind))]
                .concat()
        }
    }
}

pub(crate) fn hover(text: &str, offset: usize) -> Option<Hover> {
    let tokens = tokens(text);
    let token = tokens.iter().find(|token| is_name(token) && token.span.touches(offset))?;
    let term = vocabulary::find(token.text.strip_prefix(prefix(&tokens))?)?;
    let paragraphs = [
        Some(escape(&term.comment)),
        super::cards::listed("Said of", &term.domain),
        super::cards::listed("Takes", &term.range),
    ];
    Some(Hover { span: token.span, markdown: super::cards::joined(paragraphs) })
}

/// A warning on each rule that fails, which points at the rooms and at what blocks their routes.
pub(crate) fn markers(assessment: &Assessment, model: &Model, path: &Path) -> Vec<Marker> {
    let related = |failure: &Violation| {
        let (line, culprit) = labelled(model, failure.instance);
        let others = failure
            .related
            .iter()
            .map(|&other| labelled(model, other))
            .map(|(line, other)| (line, format!("{other}, related to {culprit}")));
        let places = std::iter::once((line, format!("{culprit}: {}", failure.message))).chain(others);
        places.map(|(line, message)| Related { path: path.to_owned(), line, message }).collect::<Vec<_>>()
    };
    let marker = |answer: &Answer| {
        let first = answer.failures.first();
        let example =
            first.map(|one| format!("; {}: {}", model.describe(one.instance).name.unwrap_or_default(), one.message));
        let message = format!("{}: {}{}", answer.title, answer.summary(), example.unwrap_or_default());
        let diagnostic =
            Diagnostic::warning(first.map_or(answer.question.code(), |failure| failure.code), answer.span, message);
        Marker { diagnostic, related: answer.failures.iter().take(LISTED).flat_map(related).collect() }
    };
    let failing = assessment.answers.iter().filter(|answer| !answer.holds()).map(marker);
    let doubt = assessment.gap.map(|gap| {
        let ModelFault { message, line, .. } = model.cause(gap);
        let diagnostic = Diagnostic::warning("unreadable", Span::at(0), format!("the answers are in doubt: {message}"));
        Marker { diagnostic, related: vec![Related { path: path.to_owned(), line: line.unwrap_or(1), message }] }
    });
    assessment.errors.iter().cloned().map(Marker::from).chain(doubt).chain(failing).collect()
}

/// The text of a new file.
pub(crate) fn template() -> &'static str {
    include_str!("template.rooms.ttl")
}

/// What the answers rest on, each at its rule.
pub(crate) fn notes(assessment: &Assessment) -> impl Iterator<Item = Marker> {
    let answers = assessment.answers.iter();
    answers.flat_map(|answer| {
        answer.notes.iter().map(|note| Diagnostic::new(Severity::Info, "result-note", answer.span, note).into())
    })
}

pub(crate) fn lenses(assessment: &Assessment) -> impl Iterator<Item = Lens> {
    let mark = |answer: &Answer| match (answer.holds(), assessment.gap) {
        (false, _) if answer.gap.is_none() => '✗',
        (false, _) | (true, Some(_)) => '⚠',
        (true, None) if answer.matched_nothing() => '○',
        (true, None) => '✓',
    };
    let lens =
        move |answer: &Answer| Lens { span: answer.span, title: format!("{} {}", mark(answer), answer.summary()) };
    assessment.answers.iter().map(lens)
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(marked: &str, expected: &[&str]) {
        let text = format!(
            "@prefix r: <urn:ids-lsp:room#> . :Water a r:PhysicalResource . :Bath a r:RoomType . # :X a r:Group\n{marked}"
        );
        let completions = super::complete(&text.replace('|', ""), text.find('|').unwrap());
        assert_eq!(completions.iter().take(3).map(|item| &item.label).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn completion_follows_the_place_and_the_range() {
        check(":Bath r:ne|", &["r:identifiedBy", "r:matchesName", "r:matchesProperty"]);
        check(":Bath r:allowsPassingOf |", &[":Water", "r:Everything", "r:Nothing"]);
        check(":Bath r:hasProperty [ r:minimum 2.5 ; r:size r:| ]", &["r:Height", "r:Area", "r:Volume"]);
        check(":Bath r:hasCount [ r:minimum 1 ] ; r:isAbove :Bath, :|", &[":Bath", "r:AnyRoom"]);
        check(":Bath r:accessibleFor |", &["r:Nobody"]);
        check(":Bath r:matchesName \"r:|\"", &[]);
    }
}
